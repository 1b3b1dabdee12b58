import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Channel, Channel8, Channel16S } from "../../../stdlib/image/index.ts";
import { Matrix, mat, Vector, vec } from "../../../stdlib/linalg/index.ts";
import { pythonWith } from "../../support/python.ts";
import { sharedSession } from "../../support/sandbox.ts";
import { errorOf, normal } from "./support.ts";

const python = pythonWith("numpy");
// Adding 0 removes -0, which JSON does not carry.
const whole = (rows, cols) => normal(rows, cols).mul(3).round().add(0);
const holed = (A) => A.map((value, row, col) => (col === 1 || (7 * row + col) % 5 === 0 ? NaN : value));

const ARRAYS = {
  vector: normal(1, 301).row(0),
  "vector of integers": whole(1, 9).row(0).cast("i8"),
  "vector with NaN": holed(whole(1, 12)).row(0),
  matrix: normal(37, 70),
  view: whole(12, 9).block(2, 1, 7, 4),
  "matrix with NaN": holed(normal(40, 6)),
  channel: Channel.from(whole(5, 8).div(4)),
  "channel of bytes": Channel8.random(6, 5, { seed: 1 }),
  "signed channel": Channel16S.from(whole(30, 2)),
};

/** The method, its leading arguments, NumPy's function, and further options. */
const REDUCTIONS = [
  ...["sum", "mean", "min", "max", "median", "std"].map((name) => [name, [], name]),
  ["product", [], "prod"],
  ["variance", [], "var", { ddof: 1 }],
  ...[0, 0.3, 0.95, 1].map((q) => ["quantile", [q], "quantile"]),
];
const ALONG_LINES = {
  cumsum: "np.cumsum(x, **o)",
  cumprod: "np.cumprod(x, **o)",
  diff: "np.diff(x, **o)",
  sorted: "np.sort(x, **o)",
  argsort: "np.argsort(x, kind='stable', **o)",
  unique: "np.unique(x, **o)",
};

/** Pairs of Python and of what should give the same, for an array of any kind. */
function* casesFor(x, hasNaN) {
  const axes = x instanceof Matrix ? [{}, { axis: 0 }, { axis: 1 }] : [{}];
  const shapes = [...axes, ...axes.slice(1).map((axis) => ({ ...axis, keepDims: true }))];
  for (const shape of shapes) {
    for (const [name, leading, theirs, more] of REDUCTIONS) {
      const o = { axis: shape.axis, keepdims: Boolean(shape.keepDims), ...more };
      yield [`np.${theirs}(x, *${JSON.stringify(leading)}, **o)`, o, x[name](...leading, { ...shape, ...more })];
      const omitting = x[name](...leading, { ...shape, ...more, omitNaN: true });
      yield [`np.nan${theirs}(x, *${JSON.stringify(leading)}, **o)`, o, omitting];
    }
  }
  for (const o of axes) {
    for (const [name, theirs] of Object.entries(ALONG_LINES)) {
      // NumPy counts rows with NaN as all different.
      if (!(name === "unique" && hasNaN && "axis" in o)) yield [theirs, o, x[name]("axis" in o ? o : undefined)];
    }
  }
  yield ["np.nanquantile(x, [0.9, 0.1, 0.5])", {}, x.quantile([0.9, 0.1, 0.5], { omitNaN: true })];
  if (x instanceof Matrix) yield ["np.nanargmax(x, axis=1)", {}, x.argmax({ axis: 1, omitNaN: true })];
  else yield ["np.nanargmin(x)", {}, x.argmin({ omitNaN: true })];
  yield ["np.fmod(x, -3)", {}, x.rem(-3)];
  yield ["np.mod(x, 3)", {}, x.mod(3)];
  if (x.isChannel && x.type !== "f32") return;
  yield ["np.mod(x, -3)", {}, x.mod(-3)];
  yield ["np.fmod(10, x)", {}, x.remFrom(10)];
  yield ["np.arctan2(x, x - 1)", {}, x.atan2(x.sub(1))];
  yield ["np.hypot(x, 2)", {}, x.hypot(2)];
  yield ["2 ** x", {}, x.powFrom(2)];
}

const flat = (value) => (typeof value === "number" ? [value] : value.toArray().flat());
const shapeOf = (value) => (value instanceof Matrix ? [value.rows, value.cols] : value.length ? [value.length] : []);

test.skipIf(!python)("what vectors have, matrices and channels have too, and as in NumPy", () => {
  const arrays = Object.entries(ARRAYS).map(([kind, x]) => ({ kind, x, cases: [...casesFor(x, !x.isFinite())] }));
  const program = `import json, sys, warnings, numpy as np
warnings.simplefilter("ignore")
run = lambda code, x, o: np.asarray(eval(code), float)
results = [[run(code, np.array(x, float), o) for code, o in cases] for x, cases in json.load(sys.stdin)]
print(json.dumps([[[r.shape, [json.dumps(v) for v in r.ravel()]] for r in each] for each in results]))`;
  const expected = python(
    program,
    arrays.map(({ x, cases }) => [x, cases.map(([code, o]) => [code, o])]),
  );
  for (const [k, { kind, cases }] of arrays.entries()) {
    for (const [i, [code, o, ours]] of cases.entries()) {
      const [shape, texts] = expected[k][i];
      const tolerance = ours.type === "f32" ? 1e-6 : 1e-12;
      const misfits = flat(ours).filter((value, at) => {
        const theirs = Number(texts[at]);
        return !Object.is(value, theirs) && !(Math.abs(value - theirs) <= tolerance * (1 + Math.abs(theirs)));
      });
      expect([shapeOf(ours), misfits], `${kind}: ${code} with ${JSON.stringify(o)}`).toEqual([shape, []]);
    }
  }
});

test("along an axis, each line gives what it gives as a vector", () => {
  const element = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double());
  const rows = fc.array(fc.array(element, { minLength: 4, maxLength: 4 }), { minLength: 1, maxLength: 40 });
  const property = fc.property(rows, fc.constantFrom(0, 1), fc.boolean(), (values, axis, omitNaN) => {
    const A = mat(values);
    const linesOf = (matrix) => [...(axis === 0 ? matrix.transpose() : matrix)];
    for (const name of ["median", "variance", "product", "max"])
      expect(A[name]({ axis, omitNaN }).toArray()).toEqual(linesOf(A).map((line) => line[name]({ omitNaN })));
    for (const name of ["cumsum", "cumprod", "diff", "sorted", "argsort"])
      expect(linesOf(A[name]({ axis })).map(flat)).toEqual(linesOf(A).map((line) => flat(line[name]())));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("sums and differences of bytes are not clipped", () => {
  const bytes = Channel8.from([[200, 100, 250]]);
  expect(bytes.cumsum({ axis: 1 }).toArray()).toEqual([[200, 300, 550]]);
  expect(bytes.diff().toArray()).toEqual([[-100, 150]]);
  expect(bytes.sum({ axis: 1, keepDims: true }).toArray()).toEqual([[550]]);
  expect(bytes.sorted()).toBeInstanceOf(Channel8);
});

test("extreme values, and none", () => {
  expect(vec(-1e308, 1e308).quantile(0.75)).toBe(5e307);
  expect(vec(1, Infinity, Infinity).quantile([0, 0.25, 0.9]).toArray()).toEqual([1, Infinity, Infinity]);
  expect(vec(1e9 + 1, 1e9 + 2, 1e9 + 3, 1e9 + 4).variance()).toBe(1.25);
  expect(vec(-1e154, 1e154).variance() / 1e308).toBeCloseTo(1, 14);
  expect(vec(NaN, Infinity).argmin({ omitNaN: true })).toBe(1);
  expect(vec(NaN, 1).std({ omitNaN: true, ddof: 1 })).toBe(NaN);
  expect(vec(NaN, NaN).quantile([0.5], { omitNaN: true }).toArray()).toEqual([NaN]);
  const twice = Matrix.vstack([vec(NaN, 1), vec(NaN, 1)]);
  expect(twice.unique({ axis: 0 }).toArray()).toEqual([[NaN, 1]]);
  const none = Vector.zeros(0);
  expect([none.product(), ...["diff", "unique", "cumsum"].map((name) => none[name]().length)]).toEqual([1, 0, 0, 0]);
  expect(shapeOf(Matrix.zeros(0, 3).diff({ axis: 0 }))).toEqual([0, 3]);
  expect(shapeOf(Matrix.zeros(0, 3).sorted({ axis: 0 }))).toEqual([0, 3]);
});

test.each([
  [() => vec(1, 2).quantile(50), "q must be a finite number from 0 to 1, not 50"],
  [() => vec(NaN).quantile(NaN, { omitNaN: true }), "q must be"],
  [() => Vector.zeros(0).median({ omitNaN: true }), "no median of zero elements"],
  [() => vec(NaN, NaN).argmax({ omitNaN: true }), "all are NaN"],
  [() => vec(1).variance({ ddof: 1 }), "more than 1 elements are needed"],
  [() => normal(2, 2).diff({ axis: 2 }), "axis must be 0 or 1"],
  [() => normal(2, 2).hypot(normal(3, 3)), "ShapeError"],
])("%s is refused", (job, message) => {
  expect(errorOf(job)).toContain(message);
});

describe("in a script", () => {
  const shared = sharedSession();

  test("% and ** treat each element as they treat a number", async () => {
    const code =
      "[vec(7, -7) % 3, 10 % mat([[3, 4]]), 2 ** mat([[1, 3]]), Channel8.from([[7]]) % 4].map((x) => x.toArray())";
    expect(await shared.evaluate(code)).toEqual([[1, -1], [[1, 2]], [[2, 8]], [[3]]]);
  });

  test.each([
    "vec(1, 2).median({ axis: 0 })",
    "vec(1, 2).sorted({ axis: 0 })",
    "mat([[1]]).sum({ keepDims: true })",
    "mat([[1]]).quantile([0.5], { axis: 0 })",
    "mat([[1]]) ** mat([[1]])",
  ])("%s is a TypeError", async (code) => {
    await expect(shared.evaluate(code)).rejects.toMatchObject({ name: "TypeError" });
  });
});
