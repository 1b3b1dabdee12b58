import { expect, test } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { session, sharedSession } from "../../support/sandbox.ts";

const script = sharedSession();
const NUMBERS = ["2", "0.1", "0", "-0", "1e300", "NaN", "h", "(h / 3)"];

/** The same random expression with operators, and with the methods that they stand for. */
function randomTree(random, depth) {
  const pick = (list) => list[random.below(list.length)];
  if (depth === 0) return new Array(2).fill(pick(["a", "b", "c"]));
  const [operators, methods] = randomTree(random, depth - 1);
  const number = pick(NUMBERS);
  const [sign, name, reflected] = pick([
    ["+", "add", "add"],
    ["-", "sub", "subFrom"],
    ["*", "mul", "mul"],
    ["/", "div", "divInto"],
  ]);
  const form = random.below(sign === "*" ? 3 : 6);
  if (form === 0) return [`(-${operators})`, `${methods}.neg()`];
  if (form === 1) return [`(${number} ${sign} ${operators})`, `${methods}.${reflected}(${number})`];
  if (form === 2) return [`(${operators} ${sign} ${number})`, `${methods}.${name}(${number})`];
  const other = randomTree(random, random.below(depth));
  return [`(${operators} ${sign} ${other[0]})`, `${methods}.${name}(${other[1]})`];
}

const OPERANDS = {
  "short vectors": "make(1, 3, seed).row(0)",
  "empty matrices": "make(0, 3, seed)",
  "long vectors": "make(1, 4500, seed).row(0)",
  "long matrices of f32": 'make(70, 67, seed).cast("f32")',
  "short channels": "Channel.from(make(3, 4, seed))",
  "long channels": "Channel.from(make(70, 67, seed))",
  "strided views": "make(42, 42, seed).block(1, 1, 40, 40)",
  "a channel among matrices": "seed === 2 ? Channel64F.from(make(40, 40, seed)) : make(40, 40, seed)",
  "a row among matrices": "seed === 3 ? make(1, 40, seed).row(0) : make(40, 40, seed)",
  "mixed types": 'make(40, 40, seed).cast(seed === 1 ? "f64" : "f32")',
  "integer channels": "Channel8.from(make(40, 40, seed))",
  ...Object.fromEntries(
    ["i32", "u32", "i16", "u16", "i8", "u8"].map((type) => [type, `make(9, 9, seed).cast("${type}")`]),
  ),
};

test.each(Object.entries(OPERANDS))(
  "a tree of operators on %s gives the bits of its methods",
  async (name, operand) => {
    const random = new Random(name.length);
    const trees = Array.from({ length: 25 }, () => randomTree(random, 2 + random.below(3)));
    const differing = await script.evaluate(`{
    const edges = [0, -0, NaN, Infinity, 5e-324];
    const make = (rows, cols, seed) => Matrix.randomNormal(rows, cols, { seed }).map((x, i, j) => edges[(i + j * seed) % 23] ?? 50 * x);
    const [a, b, c] = [1, 2, 3].map((seed) => ${operand}), h = 0.7;
    const elements = (x) => (x.flatten?.() ?? x).toArray();
    const outcome = (compute) => { try { return compute() } catch { return undefined } };
    const agree = (x, y) => x.constructor === y.constructor && x.type === y.type && String(x) === String(y) &&
      ((ys) => elements(x).every((value, i) => Object.is(value, ys[i])))(elements(y));
    // A vector's methods take no matrix, where its operators turn to the matrix's.
    const check = (fused, plain) => ((expected) => !expected || agree(fused(), expected))(outcome(plain));
    [${trees.map(([operators, methods]) => `check(() => ${operators}, () => ${methods})`)}].indexOf(false)
  }`);
    expect(trees[differing]).toBeUndefined();
  },
);

test("a chain needs memory for its result alone", async () => {
  const { evaluate } = await session({ memoryMb: 40 });
  await evaluate("const A = Matrix.ones(1400, 1400)");
  expect(await evaluate("(A * 2 + A / 4 - -A).get(5, 5)")).toBe(3.25);
  await expect(evaluate("A.mul(2).add(A.div(4))")).rejects.toThrow("Out of memory");
  await expect(evaluate("[A * 2 + 1, A * 3 + 1]")).rejects.toThrow("Out of memory");
});

test("errors and warnings within a tree name their own operator", async () => {
  const { execute, printed } = await session();
  const { error } = await execute("vec(1, 2) * 2 + vec(1, 2, 3) - 1");
  expect(error.traceback.join("\n")).toMatch(/Cannot add a vector of length 2.*:1:15/s);
  await execute("const g = Channel8.from([[200]]);\ng * 2 - 1");
  expect(printed.stderr).toMatch(/rounded or clipped.*:2:3/s);
});

test("methods that a script puts in the operators' place are called", async () => {
  const { evaluate } = await session();
  await evaluate("class Loud extends Matrix { add() { return mat([[7]]) } }; const A = mat([[1]]), L = new Loud(A)");
  expect(await evaluate("((L + A) * 2).get(0, 0)")).toBe(14);
  await evaluate("Matrix.prototype.sub = () => mat([[5]]); undefined");
  expect(await evaluate("(A * 2 - A + 1).get(0, 0)")).toBe(6);
});

test("products and text within a tree keep their meaning", async () => {
  const code = 'const R = mat([[0, 1], [1, 0]]), u = vec(1, 2); [(R * R + R).toArray(), u * u + 1, "u" + u * 2 + 1]';
  expect(await script.evaluate(code)).toEqual([
    [
      [1, 1],
      [1, 1],
    ],
    6,
    "uVector2 [2, 4]1",
  ]);
});
