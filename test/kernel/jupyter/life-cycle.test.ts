import { spawn, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../support/scratch.ts";
import { CLI, startKernel } from "./client.ts";

function started(options) {
  const kernel = startKernel(options);
  onTestFinished(() => kernel.stop());
  return kernel;
}

async function expectShutdown(kernel, channel, restart) {
  expect(await kernel.request("shutdown_request", { restart }, channel)).toEqual({ status: "ok", restart });
  expect(await kernel.exit).toEqual([0, null]);
}

test("a shutdown on the control channel ends a busy kernel", async () => {
  const kernel = started();
  await kernel.waitFor(await kernel.begin("console.log(1); for (;;);"), "stream");
  await expectShutdown(kernel, "control", true);
});

test.skipIf(process.platform === "win32")("an empty key works, and the kernel ends with its parent", async () => {
  const parent = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const kernel = started({ key: "", env: { JPY_PARENT_PID: String(parent.pid) } });
  expect((await kernel.execute("6 * 7")).result).toBe("42");
  await kernel.waitFor(await kernel.begin("console.log(1); for (;;);"), "stream");
  parent.kill();
  expect(await kernel.exit).toEqual([0, null]);
});

const advice = (flag) => `run "gluepad install ${flag}" in a terminal and restart the kernel`;

test("the time limit comes from the command line", async () => {
  const { reply } = await started({ flags: ["--timeout", "0.05"] }).execute("for (;;);");
  expect(reply.traceback.at(-1)).toContain(advice("--timeout SECONDS"));
});

test("so do memory and permissions, and a shutdown on the shell channel works", async () => {
  const kernel = started({ flags: ["--memory", "32", "--allow-write=."] });
  const run = async (code) => (await kernel.execute(code, { allow_stdin: false })).reply;
  expect((await run("Matrix.zeros(3000, 3000)")).evalue).toContain(advice("--memory MB"));
  expect((await run('readText("../a.txt")')).evalue).toContain(advice("--allow-read=../a.txt"));
  expect((await run('writeMatrix("a.csv", [[1]])')).status).toBe("ok");
  await run("setInterval(() => {}, 1000)");
  await expectShutdown(kernel, "shell", false);
});

test.each([
  ["today's flags replace those before --spec", ["kernel", "{connection_file}", "--memory=48"], [], 48],
  ["flags after --spec win", ["kernel", "{connection_file}", "--memory=48"], ["--memory=40"], 40],
  ["a kernelspec that is gone leaves the flags as they are", undefined, [], 32],
])("%s", async (_, argv, later, megabytes) => {
  const folder = scratchFolder();
  if (argv) writeFileSync(join(folder, "kernel.json"), JSON.stringify({ argv: ["node", CLI, ...argv] }));
  const kernel = started({ flags: ["--memory=32", "--allow-write=.", `--spec=${folder}`, ...later] });
  const run = async (code) => (await kernel.execute(code, { allow_stdin: false })).reply;
  expect((await run("Matrix.zeros(3000, 3000)")).evalue).toContain(`The limit is ${megabytes} MB`);
  expect((await run('writeMatrix("a.csv", [[1]])')).ename).toBe(argv ? "PermissionError" : undefined);
});

test("a plugin that cannot be loaded is reported in the cell, where the user looks", async () => {
  const plugin = join(scratchFolder(), "broken.mjs");
  writeFileSync(plugin, 'export const one = 1; throw new Error("no licence file")');
  const kernel = started({ flags: ["--plugin", plugin] });
  expect((await kernel.execute("1")).reply.evalue).toContain("no licence file");
});

test.each([
  [undefined, "there is no such file"],
  ['{"key": "secret', "it is not JSON"],
  ['\ufeff{"ip": "127.0.0.1", "key": "secret"}', "shell_port must be a port number"],
])("the connection file %j is refused", (content, cause) => {
  const path = join(scratchFolder(), "connection.json");
  if (content) writeFileSync(path, content);
  const { status, stderr } = spawnSync(process.execPath, [CLI, "kernel", path], { encoding: "utf8" });
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(stderr).not.toContain("secret");
});
