import { expect, test } from "vitest";
import { sharedSession } from "../../../support/sandbox.ts";

const shared = sharedSession({ memoryMb: 64 });
const SET_UP = "const x = vec(3, -1, 4), A = mat([[1, 2, 3], [4, 5, 6]]), m = x > 0, list = [2, 0];";

/** The value as JSON gives it, and the warnings. */
async function run(code) {
  shared.printed.stderr = "";
  const text = await shared.evaluate(`${SET_UP} JSON.stringify((() => { ${code} })())`);
  return [JSON.parse(text), shared.printed.stderr];
}

test.each([
  ["return [x[m], x[0 > x], x[~m], x[m & (x < 4)], x[m ^ (x >= 4) | x.isNaN()]]", "[[3,4],[-1],[-1],[3],[3]]"],
  ["return [x[list], x[[1]], x[[]], x[new Uint8Array(list)], x[x.argsort()]]", "[[4,3],[-1],[],[4,3],[-1,3,4]]"],
  ["return [x[[false, true, false]], x[vec(0, 1) + 1]]", "[[-1],[-1,4]]"],
  ["return [A[A > 4], A[[1]], A[[1, 0], 2], A[1, list], A[[1], m]]", "[[5,6],[[4,5,6]],[6,3],[6,4],[[4,6]]]"],
  ["x[m] = x[list]; x[x < 0] *= 2; return x", "[4,-2,3]"],
  ["A[[0, 1], 0] += [10, 20]; A[[1], list] = 0; A[0, m] -= 1; return A", "[[10,2,2],[0,5,0]]"],
  ["let calls = 0; const key = () => (calls++, list); x[key()] += 1; return [x, calls]", "[[4,-1,5],1]"],
  ["[x[[0]], x[~m]] = [7, 8]; return x", "[7,8,4]"],
  ["let keep = m; keep &= x < 4; return [keep, m]", "[[true,false,false],[true,false,true]]"],
  ["class Holder { part = x[m] }; return ((part = x[list]) => [part, new Holder().part])()", "[[4,3],[3,4]]"],
  ["const memo = {}; memo[list] = 1; memo[[1]] ??= 2; return [memo, list[[1]]]", '[{"1":2,"2,0":1},0]'],
  ["const key = () => 1, own = { find: (given) => given === key }; return own.find(key)", "true"],
  ["return [[x, null].filter(Boolean).length, [{}].some(function () { return this.is }, { is: 1 })]", "[1,true]"],
  ["let v = x, w = null; v ||= 0; w ||= x; w &&= 2; return [v, w]", "[[3,-1,4],2]"],
  ["return [x ? 1 : 0, m.any() && !m.all(), m !== undefined, (m ?? 0).count()]", "[1,true,true,2]"],
])("%s", async (code, expected) => {
  expect(await run(code)).toEqual([JSON.parse(expected), ""]);
});

test.each([
  "if (x > 0) return true; return false",
  "if ((x > 0) & (x < 9)) return true; return false",
  "return x > 0 && x < 9",
  "if (m) return true; return false",
  "while (x.gt(0)) return true; return false",
  "return ~m ? true : false",
  "return !!(true && { m }.m)",
  "return [x].some((one) => one > 0)",
  "return [x].some((one) => { return one > 0 })",
  "const isPositive = (one) => one > 0; return [x].map((one) => one).every(isPositive)",
  "return [m].some(Boolean)",
  "return Boolean(m) || new Boolean(x > 0).valueOf()",
  "console.assert(m); return false",
  "let keep = true; keep &&= x > 0; return keep",
  "let keep = m; keep &&= true; return keep",
  "let keep = m; keep ||= false; return keep",
])("a mask is false as a condition, with a warning: %s", async (code) => {
  expect(await run(code)).toEqual([false, expect.stringMatching(/any\(\).*all\(\)/)]);
});

test.each(["return typeof list[m]", "return typeof new Uint8Array(3)[x.argsort()]"])("%s warns", async (code) => {
  expect(await run(code)).toEqual(["undefined", expect.stringContaining("selects nothing from a plain array")]);
});

test("indices in parentheses mean the last one, with a warning", async () => {
  expect(await run("return A[(0, 1)]")).toEqual([[4, 5, 6], expect.stringContaining("A[(i, j)] is")]);
  expect(await run("return list[(1, 0)]")).toEqual([2, ""]);
});

test.each([
  ["x[m]++", "do not work with ++"],
  ["x[x == 3]", "call eq or ne"],
  ["A[list, 0, 0]", "Too many indices"],
  ["A[m] = 0", "ShapeError"],
])("%s is an error", async (code, message) => {
  expect(await shared.shown(`${SET_UP} ${code}`)).toContain(message);
});

test("a selection lets go of its mask", async () => {
  const code =
    "{ const v = Vector.zeros(1e6); let n = 0; for (let i = 0; i < 100; i++) n += v[[i]].length + v[v > 0].length; n }";
  expect(await shared.evaluate(code)).toBe(100);
});
