import { EventEmitter } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readConnectionFile } from "../../../kernel/jupyter/connection.ts";
import { JupyterKernel } from "../../../kernel/jupyter/kernel.ts";
import { newClient } from "./client.ts";

/** A kernel in this process, over an interpreter that has only these methods. */
async function kernelOver(methods) {
  const client = newClient();
  const interpreter = Promise.resolve(Object.assign(new EventEmitter(), methods));
  const kernel = await JupyterKernel.start(readConnectionFile(join(client.folder, "connection.json")), interpreter);
  onTestFinished(async () => {
    kernel.close();
    await client.stop();
  });
  return client;
}

test.each([
  ["complete", { matches: [], cursor_start: 2, cursor_end: 2 }],
  ["inspect", { found: false }],
])("%s gives way to a cell when its answer does not come", async (name, nothing) => {
  const client = await kernelOver({ [name]: () => new Promise(() => {}), execute: async () => ({ status: "ok" }) });
  const question = await client.send(`${name}_request`, { code: "a.", cursor_pos: 2 });
  expect((await client.execute("1")).reply.status).toBe("ok");
  expect((await client.outcome(question)).reply).toMatchObject({ status: "ok", ...nothing });
});

test("progress is one display that is updated, then emptied; its label stays text", async () => {
  const client = await kernelOver({
    async execute() {
      for (const done of [0, 1, 4])
        this.emit("progress", { id: "1", label: "<b>", done, total: 4, finished: done === 4 });
      return { status: "ok" };
    },
  });
  const { outputs } = await client.execute("");
  expect(outputs.map(({ type }) => type)).toEqual(["display_data", "update_display_data", "update_display_data"]);
  expect(new Set(outputs.map(({ transient }) => transient.display_id)).size).toBe(1);
  expect(outputs[1].data["text/html"]).toContain("25% &#60;b&#62;");
  expect(outputs[2].data).toEqual({ "text/plain": "" });
});
