import { once } from "node:events";
import { linkSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Sandbox } from "../../kernel/session/sandbox.ts";
import { finished, folderWith, started } from "../support/cli.ts";
import { CLI } from "../support/terminal.ts";

/** Far more text than a test waits for. */
const slowSave = (path) => `writeMatrix(${JSON.stringify(path)}, Matrix.random(4000, 4000))`;
const draftAppears = (folder) => vi.waitUntil(() => readdirSync(folder).length > 1, { timeout: 25_000, interval: 10 });
const contentsOf = (folder) => readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8").slice(0, 9));

test.each([
  ["run", "SIGTERM", [null, "SIGTERM"]],
  ["run", "SIGHUP", [null, "SIGHUP"]],
  ["run", "SIGINT", [130, null]],
  ["repl", "SIGTERM", [null, "SIGTERM"]],
])("%s leaves the old file and no draft after %s", async (command, signal, ending) => {
  const cwd = folderWith({ "a.csv": "old" });
  const script = command === "run" ? ["-e", slowSave("a.csv")] : [];
  const child = started([...CLI, command, "--allow-write=.", ...script], { cwd });
  child.stdin.write(`${slowSave("a.csv")}\n`);
  await draftAppears(cwd);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual(ending);
  expect(contentsOf(cwd)).toEqual(["old"]);
});

test("a sandbox that is disposed of leaves no draft, and listens for no signal", async () => {
  const folder = folderWith({ "a.csv": "old" });
  const listeners = () => ["SIGTERM", "SIGHUP", "SIGINT"].map((signal) => process.listenerCount(signal));
  const before = listeners();
  const sandbox = await Sandbox.create({ allowWrite: [folder] });
  const saving = sandbox.execute(slowSave(join(folder, "a.csv"))).catch(() => {});
  await draftAppears(folder);
  expect(listeners()).toEqual(before);
  await Promise.all([sandbox.dispose(), saving]);
  expect(contentsOf(folder)).toEqual(["old"]);
});

test("a program that exits during a sandbox's save leaves no draft", async () => {
  const cwd = folderWith({ "a.csv": "old" });
  const program = `
    const { Sandbox } = await import(${JSON.stringify(new URL("../../dist/index.js", import.meta.url))});
    process.on("SIGTERM", () => process.exit(7));
    await (await Sandbox.create({ allowWrite: ["."] })).evaluate(${JSON.stringify(slowSave("a.csv"))});`;
  const child = started([process.execPath, "--input-type=module", "-e", program], { cwd });
  await draftAppears(cwd);
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([7, null]);
  expect(contentsOf(cwd)).toEqual(["old"]);
});

test.each([
  [["run", "--allow-write=.", "-e", 'writeText("a.txt", "x".repeat(1e5))'], ""],
  [["types", "--out", "a.txt"], ""],
  [[], `"${"x".repeat(1e5)}".length\n.save -f a.txt`],
])("a limit on the size of files gives a sentence, and loses nothing: %j", async (args, input) => {
  const cwd = folderWith({ "a.txt": "old" });
  linkSync(join(cwd, "a.txt"), join(cwd, "b.txt"));
  const { stderr } = await finished(["sh", "-c", 'ulimit -f 8; exec "$@"', "sh", ...CLI, ...args], { cwd, input });
  expect(stderr).toContain('Cannot write "a.txt": the file would be larger than the system allows');
  expect(contentsOf(cwd)).toEqual(["old", "old"]);
});
