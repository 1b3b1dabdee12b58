import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { folderWith, gluepad, started } from "../../support/cli.ts";
import { CLI } from "../../support/terminal.ts";

const PROGRAM = `// A comment
const A = mat([[4, 1],
  [2, 3]])
A.solve(vec(1, 2))
  .toArray()
  .map((x) => Math.round(10 * x))
if (A.rows > 2) {
  console.log("no")
}
else console.log("é")
.exit
console.log("never")`;

test.each([
  ["UTF-8", Buffer.from(PROGRAM)],
  ["UTF-16 with CRLF", Buffer.from(`\ufeff${PROGRAM.replaceAll("\n", "\r\n")}`, "utf16le")],
])("piped %s is evaluated a statement at a time, with no banner or prompts", async (_, input) => {
  expect(await gluepad([], { input })).toEqual({ stdout: "[ 1, 6 ]\né\n", stderr: "", status: 0 });
});

test("an error gives 1, and the statements after it still run", async () => {
  const { stdout, stderr, status } = await gluepad([], { input: "null.x\n2\n[3," });
  expect([stdout, status]).toEqual(["2\n", 1]);
  expect(stderr).toMatch(/TypeError[\s\S]*SyntaxError/);
});

test("timers run out before it ends", async () => {
  const { stdout, status } = await gluepad([], { input: "void setTimeout(() => console.log('late'), 300)" });
  expect([stdout, status]).toEqual(["late\n", 0]);
});

test("text that is not Unicode is refused", async () => {
  const { stderr, status } = await gluepad([], { input: Buffer.from("'é'\n", "latin1") });
  expect([stderr, status]).toEqual([expect.stringContaining("not UTF-8"), 1]);
});

test("-i runs a file first; a pipe answers prompt(), but grants no file", async () => {
  const cwd = folderWith({ "a.ts": "const n: number = 6", "a.txt": "7" });
  const input = "n * readText('a.txt') + prompt('Unit?')\ncm\nwriteText('b.txt', '')\ny\n";
  const { stdout, stderr } = await gluepad(["-i", "a.ts"], { cwd, input });
  expect(stdout).toBe("'42cm'\n");
  expect(stderr).toContain("--allow-write");
});

test("a program can converse with it, and a closed pipe ends it quietly", async () => {
  const child = started(CLI);
  child.stdin.write("6 * 7\n");
  expect(String(await once(child.stdout, "data"))).toBe("42\n");
  child.stdout.destroy();
  child.stdin.write("1\n");
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});

test("Ctrl-C gives 130", async () => {
  const child = started(CLI);
  child.stdin.write("1\nfor (;;);\n");
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
});

test.each([
  "function f()\n{\n  return 2\n}\nf()",
  "async function f(\n  o?: { a: 1 },\n): Promise<number>\n{ return 2 }\nawait f()",
  "class C\n{\n  n = 2\n}\nnew C().n",
])("a body may start on the line after its head: %j", async (input) => {
  expect(await gluepad([], { input })).toEqual({ stdout: "2\n", stderr: "", status: 0 });
});

test("a setting lets a semicolon hide a result, which is still kept", async () => {
  const input = "1;\n_ + 1; // hidden\n_ + ';'";
  expect((await gluepad([], { input, env: { GLUEPAD_SEMICOLON: "hide" } })).stdout).toBe("'2;'\n");
  expect((await gluepad([], { input })).stdout).toBe("1\n2\n'2;'\n");
});

test("IPython's commands on files work within what may be read", async () => {
  const cwd = folderWith({ "b.txt": "outer", ".hidden": "", "two\nlines.txt": "" });
  mkdirSync(join(cwd, "my data"));
  writeFileSync(join(cwd, "my data/b.txt"), "inner");
  writeFileSync(join(cwd, "my data/fit.ts"), "const { n, _: words } = args({ n: { default: 1 } }); 5");
  const steps = [
    ["%ls", "b.txt          my data/       two\ufffdlines.txt"],
    ["%ls my data/*.ts", "fit.ts"],
    ["%cd my data", join(cwd, "my data")],
    ["readText('b.txt')", "'inner'"],
    [`%run fit.ts -n 3 "a b" ''\nconsole.log(n, words)`, "3 [ 'a b', '' ]"],
    ["args({ n: { default: 1 } }).n", "1"],
    ["%cd ../..\n%ls /\n%cd b.txt\n%run fit.ts --m 1\n%run 'fit.ts\n%pwd", join(cwd, "my data")],
    ["%cd -", cwd],
    ["const plot = mat([[1]]), myBlur = 1\n*yblu*?", "myBlur"],
    ["plot.*INV?", "plot.inv   plot.pinv"],
    ["Matrix.rand*?", "Matrix.random        Matrix.randomNormal"],
  ];
  const input = `${steps.map(([line]) => line).join("\n")}\n%who\n%run "my data/fit.ts" --help`;
  const { stdout, stderr } = await gluepad([], { cwd, input });
  expect(stdout.split("\n").slice(0, steps.length)).toEqual(steps.map(([, printed]) => printed));
  expect(stdout).toMatch(/hide names of the library until %reset: plot\nUsage/);
  expect(stderr).toMatch(
    /not read "..\/..".*not read "\/".*no folder "b.txt".*no option --m.*quote that is not closed/s,
  );
});
