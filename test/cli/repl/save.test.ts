import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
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

test("a file is overwritten only with -f, and a failure leaves nothing behind", async () => {
  const cwd = folderWith({ "a.ts": "mine", "b.ts": "mine" });
  const { stderr } = await gluepad([], { cwd, input: "1\n.save a.ts\n.save -f b.ts\n.save no/c.ts\n.save" });
  expect(stderr).toMatch(/exists already.*\n.*folder does not exist\nUsage/);
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["mine", "1;\n"]);
});
