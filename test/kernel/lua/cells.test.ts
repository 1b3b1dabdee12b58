import { describe, expect, test } from "vitest";
import { sharedSession } from "../../support/sandbox.ts";

const shared = sharedSession({ language: "lua", display: { kind: "notebook", controls: true } });

test.each([
  ["1 + 1", "2"],
  ["x = 2\nx * 3 -- six", "6"],
  ["x = 1\n{ x, 'a', b = { 0.5 } }", '{ 1, "a", b = { 0.5 } }'],
  ["for i = 1, 2 do x = i end x, nil", "2\tnil"],
  ["x = 4; (x)", "4"],
  ["return 1.0", "1.0"],
  ["x = 3", undefined],
  ["local count, other <const> = 0, 5\nlocal function step() count = count + other end", undefined],
  ["step() step() count", "10"],
  ["local count\ncount == nil", "true"],
  ["do local inner = 1 end\nlocal text = 'local a' -- local b\ninner, text", 'nil\t"local a"'],
  ["t = {} t.t = t t", "{ t = <cycle> }"],
  ["setmetatable({}, { __tostring = function() return 'mine' end })", "mine"],
  ["7", "7"],
  ["_ + Out[1]", "9"],
  ["%time 1 + 1", "2"],
])("%j shows %s", async (code, text) => {
  expect(await shared.shown(code)).toBe(text);
});

test("%run gives a script its arguments, and keeps its locals", async () => {
  await shared.sandbox.evaluate("1", { files: { "job.lua": "local given = ... .. #arg" } });
  expect((await shared.execute("%run job.lua a b")).status).toBe("ok");
  expect(await shared.shown("given")).toBe('"a2"');
});

test("the locals of an evaluation end with it", async () => {
  await shared.evaluate("local brief = 1");
  expect(await shared.evaluate("brief")).toBeUndefined();
});

test.each([
  [
    "function half(v)\n  return v:div({}) + 1\nend\nhalf(vec(1, 2))",
    /> 2 \| {3}return v.*\n {4}at half \(In\[\d+\]:2\)\n {4}at In\[\d+\]:4$/,
  ],
  ["vec(1, 2):map(function()\n  error('inner')\nend)", /:2: inner\n.*\n> 2 /],
  ["A = mat({{1}}) A:slove(1)", /Did you mean solve\?/],
  ["Matrx.identity(1)", /Did you mean Matrix\?/],
  ["os.time()", /The sandbox has no os/],
  ["x = 1\n1 +* 2", /^\S*SyntaxError.*:2: unexpected symbol near '\*'/],
  ["error({ code = 1 })", /{ code = 1 }/],
])("%j is explained", async (code, pattern) => {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a notebook's traceback has colours
  expect((await shared.shown(code)).replace(/\x1b\[\d+m/g, "")).toMatch(pattern);
});

test.each([
  ["complete", ["1 + 1", "x = 1", "f()", "-- note", "", "for i = 1, 2 do end", "A?", "%who"]],
  [
    "incomplete",
    [
      "1 +",
      "x =",
      "if x then",
      "for i = 1, 2",
      "function f()\n  return 1",
      "t = {",
      "f(1,",
      "s = [[a",
      "--[[",
      "repeat",
      "%time f(",
    ],
  ],
  ["invalid", ["1 +* 2", "end", "x = }", "for 1"]],
])("isComplete finds code %s", async (status, cells) => {
  for (const code of cells) expect(await shared.sandbox.isComplete(code), code).toBe(status);
});

test("pictures, tables and a table's own forms are shown", async () => {
  const forms = async (code) => Object.keys((await shared.execute(code)).value.data);
  expect(await forms("Channel8.zeros(9, 9)")).toContain("image/png");
  expect(await forms("Matrix.identity(2)")).toContain("text/html");
  expect(await forms("markdown('*a*')")).toContain("text/markdown");
  const shown = [];
  const listener = ({ data, id, update }) => void shown.push([data["text/plain"], id, update]);
  shared.sandbox.on("display", listener);
  expect(await shared.shown("local handle = display('a'); handle:update('b'); handle")).toBeUndefined();
  shared.sandbox.off("display", listener);
  expect(shown).toEqual([
    ["a", shown[0][1], false],
    ["b", shown[0][1], true],
  ]);
});

test("interact calls its function when the controls move", async () => {
  const offered = new Promise((resolve) => shared.sandbox.on("controls", resolve));
  await shared.execute(
    "interact({ size = { 1, 5 }, name = { 'a', 'b' } }, function(values) print(values.name .. values.size) end)",
  );
  const { id, controls } = await offered;
  expect(controls.map(({ name }) => name)).toEqual(["name", "size"]);
  expect(JSON.stringify((await shared.sandbox.adjust(id, ["b", 4])).shown)).toContain("b4\\n");
});

describe("from live values", () => {
  const SETUP = `M = mat({{1}}); config = { depth = 1, inner = { v = vec(1, 2) } }; word = "a"
    Base = { greet = print }; object = setmetatable({ own = 1 }, { __index = Base })
    trap = setmetatable({}, { __index = function() sprung = true end, __tostring = function() sprung = true end })`;

  test.each([
    ["M:solveT", ["solveTriangular"]],
    ["M.ro", expect.arrayContaining(["rows"])],
    ["M:rows", []],
    ["config.", ["depth", "inner"]],
    ["config.inner.v:normali", ["normalize"]],
    ["object.", ["greet", "own"]],
    ["word:up", ["upper"]],
    ["Matrix.ide", ["identity"]],
    ["Kernel1D.ne", ["new"]],
    ["x = conf", ["config"]],
    ["string.for", ["format"]],
    ["Matrix.random(1, 1, { se", ["seed"]],
    ["setTime", []],
    ["-- conf", []],
    ["trap.anything.", []],
  ])("%s completes", async (code, names) => {
    await shared.evaluate(SETUP);
    expect((await shared.sandbox.complete(code, code.length)).items.map(({ text }) => text)).toEqual(names);
    expect((await shared.sandbox.variables()).map(({ name }) => name)).not.toContain("sprung");
  });

  test.each([
    ["M:solve?", "Matrix.solve(b: VectorLike"],
    ["M?", "M: Matrix"],
    ["Kernel1D.new?", "new Kernel1D("],
    ["display?", "__display"],
    ["console?", "There is no help"],
  ])("%s helps", async (code, text) => {
    expect((await shared.execute(code)).page["text/plain"]).toContain(text);
  });

  test("a call has a hint, and help takes a value", async () => {
    expect((await shared.sandbox.signatureHint("M:get(0, ", 9)).signature).toBe(
      "get(row: number, col: number): number",
    );
    const page = new Promise((resolve) => shared.sandbox.on("display", resolve));
    await shared.execute("help(M.det)");
    expect((await page).data["text/plain"]).toContain("Matrix.det()");
  });
});
