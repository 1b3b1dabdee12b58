import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { notebookOf } from "../../../cli/repl/save/notebook.ts";
import { renderRich } from "../../../kernel/display/rich.ts";
import { Channel, plot } from "../../../stdlib/index.ts";
import { folderWith, gluepad } from "../../support/cli.ts";
import { pythonWith } from "../../support/python.ts";

const python = pythonWith("nbformat");

test("a saved script prints what the cells printed", async () => {
  const cwd = folderWith({ "lib.ts": "#!/usr/bin/env -S gluepad run\nconst base: number = 100" });
  const cells = [
    ".load lib.ts",
    "let k = 1; const f = () => k; class C { v = 1 }; function g() { return 1 }",
    "const k = 2; class C { v = 2 }; function g() { return 2 }",
    "null.x",
    "{ a: 1 }",
    "[1, 2].length // a comment",
    "vec?",
    "console.log('=', base, f(), new C().v, g(), _, Out[5], (vec(1, 2) * await 3)[1])",
  ];
  const expected = "= 100 2 2 2 2 { a: 1 } 6\n";
  const { stdout } = await gluepad([], { cwd, input: [...cells, ".save s.ts"].join("\n") });
  expect(stdout).toContain(`${expected}Saved 8 cells to s.ts; 1 that failed is commented out.`);
  expect(await gluepad(["run", "s.ts"], { cwd })).toEqual({ stdout: expected, stderr: "", status: 0 });
});

test.each([
  ["an import that was repeated", ['import { a } from "./m.ts"', 'import { a, a as b } from "./m.ts"'], "a + b", "2"],
  ["repeated default and namespace imports", Array(2).fill('import d, * as m from "./m.ts"'), "d + m.a", "6"],
  [
    "repeated type imports",
    Array(2).fill('import type { T } from "./m.ts"; import { type T as U, a } from "./m.ts"'),
    "a",
    "1",
  ],
  ["an import that a variable replaced", ['import { a } from "./m.ts"', "const b = a", "const a = 7"], "a + b", "8"],
  ["a variable of a cell that failed", ["const x = 1; function f() { return 2 } nope"], "x + f()", "3"],
  ["a new value from a cell that failed", ["const x = 1", "const x = 2; nope"], "x", "2"],
  ["an import of a cell that failed", ['import "./m.ts"; import { a } from "./m.ts"; nope'], "a", "1"],
  ["an export of a cell that failed", ["export {}; export const x = 1; nope"], "x", "1"],
  ["one failed cell that builds on another", ["const x = 1; nope", "const y = x + 1; nope"], "y", "2"],
  ["a name like that of a failed declaration", ["const x = nope; x"], "[1].map((x) => x)[0]", "1"],
])("a saved script runs with %s", async (_case, cells, expression, value) => {
  const cwd = folderWith({ "m.ts": "export const a = 1; export default 5; export type T = 1" });
  const input = [...cells, `console.log("=", ${expression})`, ".save s.ts"].join("\n");
  expect((await gluepad([], { cwd, input })).stdout).toContain(`= ${value}\n`);
  expect(await gluepad(["run", "s.ts"], { cwd })).toEqual({ stdout: `= ${value}\n`, stderr: "", status: 0 });
});

test("a failed cell that was run again is only a comment", async () => {
  const cwd = folderWith();
  await gluepad([], { cwd, input: "const x = 1; nope\nconst x = 1; x\nx\n.save s.ts" });
  expect(readFileSync(join(cwd, "s.ts"), "utf8")).toBe("// Failed: const x = 1; nope\nconst x = 1; x;\nx;\n");
});

test.skipIf(!python)("a saved notebook is valid, and has the outputs", async () => {
  const cwd = folderWith();
  await gluepad([], { cwd, input: "console.log('a'); display(1); 2\nnull.x\n.save n.ipynb" });
  const outputs = python(
    `import json, sys, nbformat
notebook = nbformat.read(json.load(sys.stdin), 4)
nbformat.validate(notebook)
print(json.dumps([cell.outputs for cell in notebook.cells]))`,
    join(cwd, "n.ipynb"),
  );
  expect(outputs).toMatchObject([
    [{ text: "a\n" }, { output_type: "display_data" }, { data: { "text/plain": "2" }, execution_count: 1 }],
    [{ ename: "TypeError" }],
  ]);
});

test("a saved notebook has no half of a character, which Jupyter could not save again", async () => {
  const cwd = folderWith();
  await gluepad([], {
    cwd,
    input: 'const s = "😀"[0]; console.log(s); display(html(s)); throw Error(s)\n.save n.ipynb',
  });
  const text = readFileSync(join(cwd, "n.ipynb"), "utf8");
  expect(text).not.toContain("\\ud83d");
  expect(JSON.parse(text).cells[0].outputs).toMatchObject([{ text: ["\ufffd\n"] }, {}, { evalue: "\ufffd" }]);
});

test.each([true, false])(
  "a saved notebook names the kernel as Jupyter does, and has no terminal art (graphics: %s)",
  (graphics) => {
    const target = { kind: "terminal", columns: 80, rows: 24, colorLevel: 3, graphics };
    const values = [Channel.random(9, 9, { seed: 1 }), plot([1, 3, 2])].map((value) => renderRich(value, target));
    const outputs = [...values, { data: { "text/plain": "\x1b[33m2\x1b[39m" }, metadata: {} }];
    const { metadata, cells } = JSON.parse(notebookOf([{ count: 1, code: "", outputs }]));
    const [picture, figure, number] = cells[0].outputs.map(({ data }) => data["text/plain"]);
    expect(metadata.kernelspec.display_name).toBe("Gluepad (TypeScript)");
    expect([picture, number]).toEqual([expect.stringMatching(/^Channel 9×9 px.*$/), "2"]);
    expect(figure).not.toContain("\x1b");
    expect("image/png" in cells[0].outputs[0].data).toBe(graphics);
  },
);

test("a file is overwritten only with -f, and a failure leaves nothing behind", async () => {
  const cwd = folderWith({ "a.ts": "mine", "b.ts": "mine" });
  const { stderr } = await gluepad([], { cwd, input: "1\n.save a.ts\n.save -f b.ts\n.save no/c.ts\n.save" });
  expect(stderr).toMatch(/exists already.*\n.*folder does not exist\nUsage/);
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["mine", "1;\n"]);
});
