import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { finished, folderWith, gluepad, started } from "../../support/cli.ts";
import { CLI, hasPty, TerminalSession } from "../../support/terminal.ts";

const run = (code, flags = [], options = {}) => gluepad(["run", ...flags, "-e", code], options);

test("files and code share a context, and only what they print is printed", async () => {
  const cwd = folderWith({
    "a.ts": "const A: Matrix = mat([[4, 1], [2, 3]])",
    "b.js": "console.log(x.map(Math.round)); 5",
  });
  const args = ["run", "a.ts", "-e", "const x = (A.solve(vec(1, 2)) * 10).toArray(); console.error('e')", "b.js"];
  expect(await gluepad(args, { cwd })).toEqual({ stdout: "[ 1, 6 ]\n", stderr: "e\n", status: 0 });
});

test("a pipe gets all of the output, exactly, timers included", async () => {
  const { stdout } = await run(
    "setTimeout(() => { for (let i = 0; i < 2e4; i++) console.log('\\x1b[5m\\r' + i) }, 20)",
  );
  expect(stdout).toBe(Array.from({ length: 2e4 }, (_, i) => `\x1b[5m\r${i}\n`).join(""));
});

test("a failure gives 1 and the place, and stops later files", async () => {
  const cwd = folderWith({ "a.ts": "console.log(1)\nnull.x", "b.ts": "console.log(2)" });
  const { stdout, stderr, status } = await gluepad(["run", "a.ts", "b.ts"], { cwd });
  expect([stdout, status]).toEqual(["1\n", 1]);
  expect(stderr).toMatch(/TypeError[\s\S]*a\.ts:2/);
});

test.each([
  [["--timeout", "0.2"], "for (;;);", /time/i],
  [["--memory", "32"], "Matrix.zeros(3000, 3000)", /memory/i],
  [[], "readText('a.txt')", /--allow-read/],
  [["--allow-read"], "writeText('b.txt', readText('a.txt'))", /--allow-write/],
])("with %j, %s gives 1", async (flags, code, message) => {
  const cwd = folderWith({ "a.txt": "a" });
  const { stderr, status } = await run(code, flags, { cwd, input: "y\ny\n" });
  expect([stderr, status]).toEqual([expect.stringMatching(message), 1]);
  expect(existsSync(join(cwd, "b.txt"))).toBe(false);
});

test("granted files can be read and written", async () => {
  const cwd = folderWith({ "a.txt": "a" });
  await run("writeText('b.txt', readText('a.txt'))", ["--allow-read=a.txt", "--allow-write=."], { cwd });
  expect(readFileSync(join(cwd, "b.txt"), "utf8")).toBe("a");
});

test("what is loaded on first use also loads where require() takes no ES module, as in Node 21 to 22.11", async () => {
  const cwd = folderWith({
    "a.webp": Buffer.from(
      "UklGRj4AAABXRUJQVlA4TDIAAAAvA8AAAH9AkG2z7f7cV1AIIAAKGoUAAqCgmf+U7j0QBEAsaNGiRYsWLVp0RPQ/QDndAQ==",
      "base64",
    ),
  });
  const code = 'console.log(readImage("a.webp").width, heatmap([[1, 2]]).toSVG().slice(0, 4))';
  const command = [CLI[0], "--no-experimental-require-module", CLI[1], "run", "--allow-read", "-e", code];
  expect(await finished(command, { cwd })).toEqual({ stdout: "4 <svg\n", stderr: "", status: 0 });
});

test("wrong usage gives 2 before anything runs", async () => {
  const { stdout, stderr, status } = await gluepad(["run", "-e", "console.log(1)", "absent.ts"]);
  expect([stdout, stderr, status]).toEqual(["", expect.stringContaining('"absent.ts": there is no such file'), 2]);
});

test("--version and --help go to standard output", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await gluepad(["--version"])).toEqual({ stdout: `${version}\n`, stderr: "", status: 0 });
  expect(await gluepad(["run", "--help"])).toEqual({
    stdout: expect.stringContaining("--eval"),
    stderr: "",
    status: 0,
  });
});

test.skipIf(process.platform === "win32")("a script with a shebang gets its own arguments", async () => {
  const cwd = folderWith({ tool: "#!/usr/bin/env -S gluepad run\nconsole.log(args({ n: { default: 1 } }).n)" });
  chmodSync(join(cwd, "tool"), 0o755);
  symlinkSync(CLI[1], join(cwd, "gluepad"));
  const options = { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } };
  expect(await finished(["./tool", "-n", "3"], options)).toEqual({ stdout: "3\n", stderr: "", status: 0 });
  expect(await finished(["./tool", "--frob"], options)).toMatchObject({
    stderr: expect.stringContaining("frob"),
    status: 2,
  });
});

test.skipIf(process.platform === "win32")("a script can come through a pipe", async () => {
  const command = ["sh", "-c", 'echo "console.log(4)" | "$@" run /dev/stdin', "sh", ...CLI];
  expect(await finished(command)).toEqual({ stdout: "4\n", stderr: "", status: 0 });
});

test("prompt() reads lines from standard input until it ends", async () => {
  const { stdout, stderr, status } = await run("for (;;) console.log(prompt('Next?'))", [], { input: "a\r\né" });
  expect([stdout, status]).toEqual(["a\né\n", 1]);
  expect(stderr).toMatch(/^(Next\?\n){3}.*Error/);
});

test("a closed pipe ends it quietly", async () => {
  const child = started([...CLI, "run", "-e", "for (;;) console.log(1)"]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});

test("a reader that has stopped holds the script back, and Ctrl-C still gives 130", async () => {
  const cwd = folderWith();
  const code = "for (let i = 0; i < 2000; i++) console.log('x'.repeat(1e4)); writeText('end', '')";
  const child = started([...CLI, "run", "--allow-write", "-e", code], { cwd });
  await once(child.stdout, "readable");
  await delay(500);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(existsSync(join(cwd, "end"))).toBe(false);
});

describe.skipIf(!hasPty)("on a terminal", () => {
  test("controls are spelled out, plots are drawn, prompt() asks and Ctrl-C gives 130", async () => {
    const code =
      "console.log('\\x1b]0;title\\x07'); display(plot([1, 3, 2])); console.log(prompt('Name?') + '!'); for (;;);";
    const session = new TerminalSession([...CLI, "run", "-e", code], { cwd: folderWith() });
    await session.until("Name?");
    session.type("me\r");
    await session.until("Name? me\nme!");
    session.type("\x03");
    expect(await session.exited).toBe(130);
    expect(session.text).toMatch(/^\\x1b\]0;title\\x07\n[\s\S]*[\u2801-\u28ff]/);
  });
});

test("--watch runs again when an import is saved, after an error and in the middle of a loop", async () => {
  const cwd = folderWith({ "a.ts": 'import { n } from "./b"; console.log(n); while (n === 2);' });
  const child = started([...CLI, "run", "--watch", "a.ts"], { cwd });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed += chunk));
  const until = (pattern) => vi.waitFor(() => expect(printed).toMatch(pattern), { timeout: 50_000 });
  await until(/Cannot import.*Waiting/s);
  for (const n of [2, 3]) {
    // As editors save.
    writeFileSync(join(cwd, "draft"), `export const n = ${n}`);
    renameSync(join(cwd, "draft"), join(cwd, "b.ts"));
    await until(new RegExp(`^${n}$`, "m"));
  }
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(130);
});
