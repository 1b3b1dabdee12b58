import fc from "fast-check";
import { expect, test } from "vitest";
import { live, Sandbox } from "../../../kernel/index.ts";
import { sharedSession } from "../../support/sandbox.ts";

const globals = {
  small: 3,
  order: live({ number: 7, lines: [{ price: 2 }], total: () => 14, each: (visit) => visit(1) }),
  large: 4e9,
  holes: [1, null, 3, null],
  soon: async (value) => value,
  tools: {
    base: 1,
    add(value) {
      return this.base + value;
    },
  },
};
const shared = sharedSession({ language: "lua", globals });

test.each([
  [
    "math.type(vec(3, 4)[0]), math.type(vec(3, 4):norm()), math.type(vec(3, 4):toArray()[1])",
    ["float", "float", "float"],
  ],
  ["local A = Matrix.zeros(2, 3); A.rows .. 'x' .. A.shape[2] .. ' ' .. vec(1, 5):argmax()", "2x3 1"],
  ["vec(3e6, 0):map(function(x) return x * x * x end).x", 2.7e19],
  [
    "order.number .. ' ' .. order.lines[1].price .. ' ' .. order:total() .. ' ' .. order:each(tostring):await()",
    "7 2 14 1",
  ],
  [
    "local t = Table.new({ size = {3e6} }); local _, row = pairs(t)(); math.type(t:row(0).size), math.type(row.size)",
    ["float", "float"],
  ],
  ["local at = mat({{1, 5}}):argmax(); at.row .. ',' .. at.col", "0,1"],
  ["findRoot(function(x) return x * x * x - 1e18 end, 0, 3e6)", expect.closeTo(1e6)],
  ["small .. '', large * large", ["3", 1.6e19]],
  ["1 << 53, (1 << 53) - 1, 2.0 ^ 63, vec(1 << 60, 0).x", [2n ** 53n, 2 ** 53 - 1, 2 ** 63, 2 ** 60]],
  [
    "local seen = 0; for _ in ipairs(holes) do seen = seen + 1 end; #holes, seen, holes",
    [4, 4, [1, undefined, 3, undefined]],
  ],
  ["{ 1, nil, 3 }, table.pack(1, nil), { n = 2 }", [[1, undefined, 3], [1, undefined], { n: 2 }]],
  ["nil, nil", [undefined, undefined]],
  [
    "{ [0] = 'a', 'b' }",
    new Map([
      [0, "a"],
      [1, "b"],
    ]),
  ],
  ["{ [1000000] = 1 }", new Map([[1_000_000, 1]])],
  ["Vector.from(setmetatable({ 1, 2 }, {})).y", 2],
  ["Table.new({ e = {1}, b = {2}, d = {3}, a = {4}, c = {5} }).names", [..."abcde"]],
  ["tools.add(1), tools:add(2)", [2, 3]],
  ["local a, b = soon(1), soon(2); b:await() + a:await()", 3],
  ["local _, e = pcall(vec, 'x'); e:match('^<code>:1: (%a+)'), #('' .. e) > 0", ["TypeError", true]],
  ["function Vector:twice() return 2 * self end; vec(1, 2):twice().y", 4],
  ["local image = Channel8.from({{1, 200}}); readImage(encodeImage(image, { format = 'png' })).width", 2],
])("%s", async (code, value) => {
  expect(await shared.evaluate(code)).toEqual(value);
});

test.each([
  ["Vector.from({ [0] = 1, 2 })", "a table whose keys are neither 1, 2, 3… nor names"],
  ["Vector.from({ 1, 2, x = 3 })", "a table whose keys are neither"],
  ["Vector.from({ '1' })", "must be number"],
  ["for _ in ipairs(vec(1, 2)) do end", "ipairs counts from 1"],
  ["table.unpack(vec(1, 2))", "out of range"],
  ["vec(1, 2) > 1", "x:gt(0)"],
  ["vec(1, 2)[true]", "An index of Vector2 is one whole number, a list or a mask, not a boolean"],
  ["vec(1, 2).norm()", "call it with a colon"],
  ["vec(1, 2).z = 1", "has no property z"],
  ["Matrix.identity = 1", "read-only"],
  ["Matrix({{1}})", "call Matrix.new"],
  ["'\\xff'", "not UTF-8"],
  ["writeText('a', '\\xc3')", "not UTF-8"],
  ["readImage({ 256 })", "256 does not fit in an element of a Uint8Array"],
  ["coroutine.create(print)", "A coroutine cannot leave"],
  ["soon(1).x", "call :await()"],
  ["coroutine.wrap(function() return soon(1):await() end)()", "await cannot wait inside a coroutine"],
  ["coroutine.yield()", "attempt to yield from outside a coroutine"],
])("%s is refused", async (code, message) => {
  await expect(shared.evaluate(code)).rejects.toThrow(message);
});

test.each([
  ["\ud800", "half a character"],
  [2n ** 63n, "64 bits"],
  [new Map([[Number.NaN, 1]]), "NaN cannot be a key"],
])("%o cannot go in", async (value, message) => {
  await expect(shared.sandbox.evaluate("1", { globals: { value } })).rejects.toThrow(message);
});

test("what a cell shows of a string or a number reads back as the same", async () => {
  const bytes = fc.uint8Array().map((list) => `string.char(${list.join()})`);
  const text = fc.string({ unit: "binary" }).map((one) => `string.char(${Buffer.from(one).join()})`);
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((one) => one.toExponential());
  const readsBack = async (code) => {
    const shown = await shared.shown(code);
    expect(await shared.evaluate(`local a, b = ${code}, ${shown}; a == b and tostring(a) == tostring(b)`)).toBe(true);
  };
  await fc.assert(fc.asyncProperty(fc.oneof(bytes, text, number), readsBack), { seed: 1, numRuns: 60 });
});

test("a value keeps its identity while the collector is at work", async () => {
  const code = `local A, wrong = mat({{1}}), 0
    collectgarbage("incremental", 100, 100, 6)
    for i = 1, 3000 do
      local B = A:clone():fill(i)
      if B:fill(i) ~= B or B:get(0, 0) ~= i then wrong = wrong + 1 end
    end
    collectgarbage("incremental", 200, 100, 13)
    return wrong`;
  expect(await shared.evaluate(code)).toBe(0);
});

test.each([
  [{ language: "python" }, 'language must be "typescript" or "lua", not "python"'],
  [{ language: "lua", packages: ["lodash-es"] }, "Lua has no import"],
])("Sandbox.create refuses %o", async (options, message) => {
  await expect(Sandbox.create(options)).rejects.toThrow(message);
});
