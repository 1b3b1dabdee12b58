import fc from "fast-check";
import { expect, test } from "vitest";
import { Channel, Channel8, encodeImage, Mask, Matrix, mat, Region, Vector, vec } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";

const python = pythonWith("numpy");

// More than one run, with ties, and a size that no width of the kernels divides.
const A = Matrix.randomNormal(71, 117, { seed: 1 }).mul(3).round();
const B = Matrix.randomNormal(71, 117, { seed: 2 }).mul(3).round();
const S = A.block(2, 3, 3, 4);
const [x, y] = [A.flatten(), B.flatten()];
const changed = (array, change) => {
  const copy = array.clone();
  change(copy);
  return copy;
};

/** Python, and what should give the same. `put(a, key, value)` assigns to a copy. */
const CASES = {
  "[A == B, A != B, A < B, A <= B, A > B, A >= B]": () => ["eq", "ne", "lt", "le", "gt", "ge"].map((is) => A[is](B)),
  "[S == 1, S != 1, S < 1, S <= 1, S > 1, S >= 1]": () => ["eq", "ne", "lt", "le", "gt", "ge"].map((is) => S[is](1)),
  "[A > A[0], A[:, :1] < B[:1]]": () => [A.gt(A.row(0)), A.block(0, 0, 71, 1).lt(B.block(0, 0, 1, 117))],
  "[(x > 0) & (y > 0), (x > 0) | (y > 0), (x > 0) ^ (y > 0), ~(x > 0)]": () =>
    ["and", "or", "xor", "not"].map((join) => x.gt(0)[join](y.gt(0))),
  "[(A > 1).sum(), np.flatnonzero(A > 1)]": () => [A.gt(1).count(), A.gt(1).indices()],
  "[np.where(A > B, A, B), np.where(A > 0, 7, B), np.where(A > 0, B[0], A[:, :1]), np.where(S > 0, 1, -1)]": () => [
    A.gt(B).where(A, B),
    A.gt(0).where(7, B),
    A.gt(0).where(B.row(0), A.block(0, 0, 71, 1)),
    S.gt(0).where(1, -1),
  ],
  "[x[y > 0], x[[5, 0, 5]], A[B > 0], S[S > 0], A[B[:, 0] > 0]]": () => [
    x.pick(y.gt(0)),
    x.pick([5, 0, 5]),
    A.pick(B.gt(0)),
    S.pick(S.gt(0)),
    A.pick(B.col(0).gt(0)),
  ],
  "[A[np.ix_([3, 1], B[0] > 0)], A[[3, 1], 2], A[2, [3, 1]]]": () => [
    A.pick([3, 1], B.row(0).gt(0)),
    A.pick([3, 1], 2),
    A.pick(2, [3, 1]),
  ],
  "[put(x, y > 0, 9), put(A, B > 0, B[B > 0]), put(A, [4, 2], B[0]), put(A, ([4, 2], 1), [8, 9])]": () => [
    changed(x, (copy) => copy.put(y.gt(0), 9)),
    changed(A, (copy) => copy.put(B.gt(0), B.pick(B.gt(0)))),
    changed(A, (copy) => copy.put([4, 2], B.row(0))),
    changed(A, (copy) => copy.put([4, 2], 1, [8, 9])),
  ],
  "put(A, np.ix_([9, 0, 4], [1, 7, 5, 3]), S)": () => changed(A, (copy) => copy.put([9, 0, 4], [1, 7, 5, 3], S)),
  "[A - B[:, :1], B[:1] - A, A[:, :1] + B[:1], A * (B > 0)]": () => [
    A.sub(B.block(0, 0, 71, 1)),
    B.block(0, 0, 1, 117).sub(A),
    A.block(0, 0, 71, 1).add(B.block(0, 0, 1, 117)),
    A.mulElements(B.gt(0)),
  ],
  "[S.T, S.shape, x.shape, x.reshape(-1, 71)]": () => [S.T, S.shape, x.shape, x.reshape(-1, 71)],
  "[np.tile(S, (2, 3)), np.tile(S[0], 2), np.roll(S, (-1, 9), (0, 1)), np.roll(x, 5)]": () => [
    S.tile(2, 3),
    S.row(0).tile(2),
    S.roll(-1, 9),
    x.roll(5),
  ],
  "[np.pad(S, (2, 3), mode) for mode in ['constant', 'reflect', 'edge', 'wrap']]": () =>
    ["zero", "mirror", "replicate", "wrap"].map((border) => S.pad([2, 3], { border })),
  "[np.pad(S[0], 2, constant_values=5), np.pad(S, ((0, 0), (1, 1))), np.pad(S, ((1, 1), (0, 0)))]": () => [
    S.row(0).pad(2, { value: 5 }),
    S.pad(1, { axis: 1 }),
    S.pad(1, { axis: 0 }),
  ],
  "[np.kron(S, A), np.kron(A, S), *np.meshgrid(S[0], S[:, 1])]": () => [
    S.kron(A),
    A.kron(S),
    ...Object.values(Matrix.meshgrid(S.row(0), S.col(1))),
  ],
};

test.skipIf(!python)("masks, selections and shapes agree with NumPy", () => {
  const program = `
import json, sys, numpy as np
given = json.load(sys.stdin)
A, B = np.array(given["A"]), np.array(given["B"])
S, x, y = A[2:5, 3:7], A.ravel(), B.ravel()
def put(array, key, value):
    copy = array.copy()
    copy[key] = value
    return copy
print(json.dumps([eval(code) for code in given["codes"]], default=lambda value: value.tolist()))`;
  const expected = python(program, { A, B, codes: Object.keys(CASES) });
  for (const [index, [code, ours]] of Object.entries(CASES).entries()) {
    expect(JSON.stringify(ours()), code).toBe(JSON.stringify(expected[index]));
  }
});

test("any length, layout and special value selects as a loop does", () => {
  const element = fc.constantFrom(NaN, Infinity, -Infinity, 0, 1, -2.5);
  const lists = fc.array(element, { maxLength: 600, size: "max" });
  fc.assert(
    fc.property(lists, element, fc.constantFrom("f64", "f32"), (list, limit, type) => {
      const reversed = Vector.from(list.toReversed()).cast(type);
      const view = reversed.slice(undefined, undefined, -1);
      const mask = view.ge(limit).or(view.isNaN());
      const isKept = (value) => value >= limit || Number.isNaN(value);
      expect([mask.any(), mask.all()]).toEqual([list.some(isKept), list.every(isKept)]);
      expect(view.pick(mask).toArray()).toEqual(list.filter(isKept));
      const replaced = list.map((value) => (isKept(value) ? 7 : value));
      expect(mask.where(7, view).toArray()).toEqual(replaced);
      expect(view.put(mask, 7).toArray()).toEqual(replaced);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("assignment writes through views, reads overlapping values first, and saturates", () => {
  const grid = Matrix.ones(3, 3);
  const corner = grid.block(1, 1, 2, 2);
  corner.put(Matrix.identity(2).eq(1), [5, 6]);
  expect(grid.flatten().toArray()).toEqual([1, 1, 1, 1, 5, 1, 1, 1, 6]);
  const v = vec(1, 2, 3);
  expect(v.put([2, 1, 0], v).toArray()).toEqual([3, 2, 1]);
  expect(v.cast("u8").put([0, 1, 2], [300, -4, 1.6]).toArray()).toEqual([255, 0, 2]);
});

test.each([
  [(M) => M.put(M.T.gt(0), 0), "ShapeError", /2×3 matrix with a 3×2 mask/],
  [(M) => M.put(vec(1, 2, 3).gt(0), 0), "ShapeError", /rows of a 2×3 matrix with a mask of length 3/],
  [(M) => M.put(M.gt(4), [1, 2, 3]), "ShapeError", /length 3 to 2 selected/],
  [(M) => M.put([0, 1], [0, 1], M), "ShapeError", /2×3 matrix to a 2×2 selection/],
  [(M) => M.put([0, 2], 0), "RangeError", /Row 2/],
  [(M) => M.row(0).put([0, 0.5], 0), "RangeError", /Index 0.5/],
  [(M) => M.gt(0).and(M.row(0).gt(0)), "ShapeError", /2×3 mask and a mask of length 3/],
  [(M) => M.row(0).gt(0).where(M, 0), "ShapeError", /mask of length 3/],
  [(M) => M.block(0, 0, 2, 1).gt(0).where(M, 0), "ShapeError", /2×3 result does not fit in a 2×1/],
  [(M) => M.block(0, 0, 2, 1).addInPlace(M), "ShapeError", /2×3 result does not fit in a 2×1/],
  [(M) => M.block(0, 0, 2, 1).add(vec(1, 2)), "ShapeError", /one element for each column/],
  [(M) => M.pad(-1), "RangeError", /width/],
  [(M) => M.pad(1, { border: "wrap", value: 1 }), "TypeError", /not both/],
  [(M) => M.pickRows([]).pad(1, { border: "wrap" }), "ShapeError", /needs elements/],
  [(M) => M.roll(0.5, 0), "RangeError", /shift/],
])("%s is refused, and changes nothing", (misuse, name, message) => {
  const M = Vector.range(1, 7).reshape(2, 3);
  expect(() => misuse(M)).toThrow(expect.objectContaining({ name, message: expect.stringMatching(message) }));
  expect(M.flatten().toArray()).toEqual([1, 2, 3, 4, 5, 6]);
});

test("an f32 element equals the number that it was set to, but zero is below any positive one", () => {
  const single = vec(0.1, 0).cast("f32");
  expect([single.eq(0.1).toArray(), single.lt(1e-60).toArray()]).toEqual([
    [true, false],
    [false, true],
  ]);
});

test("a mask serves where a mask channel does, and `where` keeps a channel", () => {
  const gray = Channel.random(9, 9, { seed: 1 });
  const [mask, channel] = [gray.gt(0.5), gray.threshold(0.5)];
  expect(Channel8.from(mask)).toEqual(channel);
  expect(Region.fromMask(mask)).toEqual(Region.fromMask(channel));
  expect(encodeImage(mask)).toEqual(encodeImage(channel));
  expect(gray.erode(Mask.from([[true, false, true]]))).toEqual(gray.erode(mat([[1, 0, 1]])));
  expect(mask.where(gray, 0)).toStrictEqual(gray.mulElements(Channel.from(mask)));
});
