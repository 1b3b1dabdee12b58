// Lua through each command, as a user meets it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { printLuaAnnotations } from "../../bindings/declarations/print-lua.ts";
import { glue, t } from "../../bindings/index.ts";
import { parseCommandLine } from "../../cli/arguments/parse.ts";
import { languageOf } from "../../cli/arguments/sandbox-options.ts";
import { chooseDialect } from "../../cli/repl/editor/dialect.ts";
import { highlight } from "../../cli/repl/editor/highlight.ts";
import { EMPTY_PROMPT, press } from "../../cli/repl/editor/prompt.ts";
import { KeyDecoder } from "../../cli/terminal/keys.ts";
import { withLuaBuiltins } from "../../kernel/lua/builtins-map.ts";
import { newParser } from "../../kernel/lua/syntax/parser.ts";
import { compiledEngine } from "../../kernel/session/compiled-engine.ts";
import { startKernel } from "../kernel/jupyter/client.ts";
import { folderWith, gluepad } from "../support/cli.ts";
import { Repl } from "../support/repl.ts";
import { CLI, hasPty } from "../support/terminal.ts";

const parse = newParser(compiledEngine("lua"));

test.each([
  ["run a.lua", "lua"],
  ["-i a.LUA", "lua"],
  ["run --language lua -e 1 script", "lua"],
  ["run a.ts", "typescript"],
  ["run program --language fr", "typescript"],
  ["run a.lua b.ts", /"b.ts" is not Lua/],
  ["run --language typescript a.lua", /"a.lua" is not TypeScript/],
  ["--language ruby", /typescript or lua, not "ruby"/],
])("gluepad %s", (line, expected) => {
  const language = () => languageOf(parseCommandLine(line.split(" "), (path) => path === "program"));
  if (typeof expected === "string") expect(language()).toBe(expected);
  else expect(language).toThrow(expected);
});

test("run gives a script its arguments and modules, and a failure has its file and line", async () => {
  const cwd = folderWith({
    "main.lua":
      '#!/usr/bin/env gluepad\nprint(args({ n = { default = 1 } }).n, arg[0], ...)\nrequire("tools").invert(0)\n',
    "tools.lua": "return { invert = function(x)\n  return 1 * mat({{x}}):inv()\nend }",
  });
  const { stdout, stderr, status } = await gluepad(["run", "main.lua", "--", "-n", "3"], { cwd });
  expect([stdout, status]).toEqual(["3\tmain.lua\t-n\t3\n", 1]);
  expect(stderr).toMatch(/^SingularMatrixError.*\n.*\n> 2 .*\n {4}at invert \(tools.lua:2\)\n {4}at main.lua:3\n$/);
});

test("the examples of the manual and of the built-ins run, and print what they say", async () => {
  const page = [...readFileSync("docs/lua.md", "utf8").matchAll(/^```lua\n(.*?)^```/gms)].map(([, code]) => code);
  const docs = [...withLuaBuiltins(glue.map({})).entries.values()].map((entry) => entry.signatures?.[0].doc ?? "");
  const examples = docs.flatMap((doc) => doc.split("@example\n").slice(1));
  expect([page.length, examples.length]).toEqual([4, 7]);
  const flags = [...page, ...examples].flatMap((code) => ["-e", code]);
  const { stdout, stderr, status } = await gluepad(["run", "--language=lua", ...flags]);
  expect([stderr, status]).toEqual(["", 0]);
  const promised = [...page.join("").matchAll(/--> (.*\n)/g)].map(([, line]) => line).join("");
  expect(stdout.slice(0, promised.length)).toBe(promised);
});

test("piped cells continue over lines, and are saved as a script that does the same", async () => {
  const cells = [
    "-- a note",
    "local function total(v) return v:sum() + offset end",
    "local offset = 1",
    "for i = 1, 2 do\n  offset = offset * 2\nend",
    "vec(1, 2)\n  :mul(2)",
    "error('no')",
    "(print)(total(_))",
    "return 5",
    "%who",
    "print(Out[4].x + _)",
    ".save saved.lua",
    ".save saved.ipynb",
  ];
  const cwd = folderWith();
  const { stdout } = await gluepad(["--language", "lua"], { cwd, input: cells.join("\n") });
  expect(stdout).toMatch(/^Vector2 \[2, 4\]\n10.0\n5\n(.*\n)*7.0\n/);
  expect(await gluepad(["run", "saved.lua"], { cwd })).toEqual({ stdout: "10.0\n7.0\n", stderr: "", status: 0 });
  expect(JSON.parse(readFileSync(join(cwd, "saved.ipynb"), "utf8")).metadata.kernelspec.name).toBe("gluepad-lua");
});

describe("the editor", () => {
  beforeEach(() => chooseDialect("lua"));
  afterEach(() => chooseDialect("typescript"));

  test("indents blocks, and puts their ends under their starts", () => {
    const lines = [
      "for i = 1, 2 do",
      "  if i then",
      "    f('do') -- do",
      "  elseif x then",
      "    repeat",
      "    until y",
      "  else",
      "    t = {",
      "    }",
      "  end",
      "end",
    ];
    const keys = [...lines.map((line) => line.trim()).join("\n")].flatMap((unit) =>
      new KeyDecoder().decode(unit === "\n" ? "\x1b\r" : unit),
    );
    const { editor } = keys.reduce((prompt, key) => press(prompt, key, { history: [], suggestion: "" }), EMPTY_PROMPT);
    expect(editor.text).toBe(lines.join("\n"));
  });

  test("colours Lua, and not TypeScript", () => {
    const code = "local const = nil // 2 .. [=[]] end]=] -- if";
    const styles = ["local", "const", "nil", "//", "2", "end", "if"].map((word) => highlight(code)(code.indexOf(word)));
    expect(styles).toEqual(["keyword", undefined, "constant", undefined, "constant", "string", "comment"]);
  });
});

test.skipIf(!hasPty)("the REPL completes, and keeps a history of its own", async () => {
  const cwd = folderWith();
  const repl = new Repl({ cwd, command: [...CLI, "--language", "lua"], env: { XDG_STATE_HOME: cwd } });
  onTestFinished(() => repl.close());
  await repl.until(() => repl.emptyPrompt);
  expect(repl.text).toContain("Lua for linear algebra");
  await repl.enter("if true then\rA = Matrix.identity(2)\rend");
  await repl.expectInput("A:trac\t", /^A:trace/);
  expect(await repl.enter("()")).toMatch(/Out\[2\]: 2.0$/);
  expect(readFileSync(join(cwd, "gluepad/history-lua.jsonl"), "utf8")).toContain("A:trace()");
});

test("install adds a kernel of its own", async () => {
  const cwd = folderWith();
  expect((await gluepad(["install", "--prefix", ".", "--language", "lua"], { cwd })).stdout).toContain('"gluepad-lua"');
  const spec = JSON.parse(readFileSync(join(cwd, "share/jupyter/kernels/gluepad-lua/kernel.json"), "utf8"));
  expect(spec).toMatchObject({
    language: "lua",
    display_name: "Gluepad (Lua)",
    argv: expect.arrayContaining(["--language=lua"]),
  });
});

test("the kernel says that it speaks Lua, and does", async () => {
  const kernel = startKernel({ flags: ["--language=lua"] });
  onTestFinished(() => kernel.stop());
  expect((await kernel.request("kernel_info_request", {})).language_info).toMatchObject({
    name: "lua",
    file_extension: ".lua",
  });
  expect(await kernel.request("is_complete_request", { code: "if x then" })).toEqual({
    status: "incomplete",
    indent: "  ",
  });
  expect((await kernel.execute("#vec(1, 2) // 2")).result).toBe("1");
});

test("types prints Lua, with the library and the built-ins", async () => {
  const { stdout } = await gluepad(["types", "--language", "lua"]);
  expect(parse(stdout)).toBeUndefined();
  for (const line of [
    "---@meta",
    "---@class Vector2: Vector",
    "function Matrix.identity(",
    "function instance:solve(b, options) end",
    "function Kernel1D.new(",
    "function display(",
  ])
    expect(stdout).toContain(line);
  expect(stdout).not.toContain("setTimeout");
});

test("a plugin's names and text stay text in annotations", () => {
  const odd = 'a"\\\n]]\x1b';
  const fn = glue.function({ parameters: [["end", t.literal(odd)]], doc: `one\r@x\u2028${odd} os.exit()` }, () => {});
  const text = printLuaAnnotations(glue.map({ space: glue.map({ [odd]: fn, until: fn }), end: fn }));
  expect(parse(text)).toBeUndefined();
  expect(text).not.toMatch(/^(?!--).*os\.exit|^---\s*@x/m);
  expect(text).not.toContain("\x1b");
});
