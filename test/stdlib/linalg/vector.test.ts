import { describe, expect, test } from "vitest";
import { mat, Vector, Vector2, Vector3, vec } from "../../../stdlib/linalg/index.ts";
import { errorOf, expectClose } from "./support.ts";

describe("making vectors", () => {
  test("the length decides the class", () => {
    expect([vec(1), vec(1, 2), vec(1, 2, 3), Vector.range(9).slice(0, 2)].map((v) => v.constructor)).toEqual([
      Vector,
      Vector2,
      Vector3,
      Vector2,
    ]);
    expect(errorOf(() => new Vector3([1, 2]))).toBe("ShapeError: A Vector3 has 3 elements, not 2");
  });

  test("ranges leave out their end, and linspace hits it", () => {
    expect(Vector.range(3).toArray()).toEqual([0, 1, 2]);
    expect(Vector.range(3, 0, -2).toArray()).toEqual([3, 1]);
    expect([Vector.range(1, 1.3, 0.1).length, Vector.range(5, 1).length]).toEqual([3, 0]);
    expect(Vector.linspace(0, 0.3, 4).get(3)).toBe(0.3);
    expect(Vector.linspace(-1e308, 1e308, 3).toArray()).toEqual([-1e308, 0, 1e308]);
  });

  test("random vectors follow their seed and their distribution", () => {
    const [uniform, gaussian] = [Vector.random(20_000, { seed: 1 }), Vector.randomNormal(20_000, { seed: 1 })];
    expect(uniform.equals(Vector.random(20_000, { seed: 1 }))).toBe(true);
    expect(Vector.random(4).equals(Vector.random(4))).toBe(false);
    expect(uniform.min() >= 0 && uniform.max() < 1).toBe(true);
    expect(
      vec(uniform.mean(), uniform.std(), gaussian.mean(), gaussian.std()).equals([0.5, 12 ** -0.5, 0, 1], 0.02),
    ).toBe(true);
  });

  test.each([-1, 1.5, NaN, Infinity])("a length of %d is a RangeError", (length) => {
    for (const make of [Vector.zeros, Vector.random, (n) => Vector.linspace(0, 1, n), (n) => vec(1).withSize(n)]) {
      expect(errorOf(() => make(length))).toMatch(/^RangeError/);
    }
  });
});

describe("slices", () => {
  test("follow Python's rules", () => {
    const v = Vector.range(6);
    const slices = [v.slice(1, 5, 2), v.slice(-2), v.slice(undefined, undefined, -2), v.slice(4, 1, -1), v.slice(9)];
    expect(slices.map((slice) => [...slice])).toEqual([[1, 3], [4, 5], [5, 3, 1], [4, 3, 2], []]);
  });

  test.each([5, 5000])("write through, also where they overlap (%i elements)", (n) => {
    const v = Vector.range(n);
    v.slice(1).setAll(v.slice(0, -1));
    expect(v.equals(Vector.range(-1, n - 1).maxElements(0))).toBe(true);
    const w = Vector.range(n);
    expect(w.addInPlace(w.slice(undefined, undefined, -1)).equals(Vector.zeros(n).fill(n - 1))).toBe(true);
  });

  test("copies do not", () => {
    const v = vec(1, 2, 3);
    for (const copy of [
      v.clone(),
      v.pick([0, 1]),
      v.withSize(4),
      v.concat(),
      v.sorted(),
      Vector.from(v),
      new Vector(v),
    ])
      copy.fill(0);
    expect([...v]).toEqual([1, 2, 3]);
  });
});

test("arithmetic takes vectors, arrays and numbers", () => {
  const v = vec(2, 8);
  const results = [
    v.add([1, 2]),
    v.sub(1),
    v.subFrom(1),
    v.mul(3),
    v.div(Float32Array.of(2, 4)),
    v.divInto(8),
    v.powElements(2),
    v.addScaled([1, 1], -2),
  ];
  expect(results.map((result) => [...result])).toEqual([
    [3, 10],
    [1, 7],
    [-1, -7],
    [6, 24],
    [1, 2],
    [4, 1],
    [4, 64],
    [0, 6],
  ]);
  expect([
    v.mul(v),
    [
      ...v.mul(
        mat([
          [1, 0, 1],
          [0, 1, 1],
        ]),
      ),
    ],
    v.outer([1, 2]).toArray(),
  ]).toEqual([
    68,
    [2, 8, 10],
    [
      [2, 4],
      [8, 16],
    ],
  ]);
  expect(errorOf(() => v.add([1, 2, 3]))).toMatch(/^ShapeError: .*length 2 .*length 3/);
});

test("norms neither overflow nor underflow", () => {
  for (const unit of [1, 1e300, 1e-300]) {
    const v = vec(3, -4).mul(unit);
    expectClose(
      vec(v.norm(1), v.norm(), v.norm(3), v.norm(Infinity), v.distance([0, 0])).div(unit),
      vec(7, 5, Math.cbrt(91), 4, 5),
    );
    expectClose(v.normalize(), vec(0.6, -0.8));
  }
  expect(errorOf(() => vec(0, 0).normalize())).toMatch(/^RangeError/);
});

test("statistics", () => {
  const v = vec(3, -1, 7, -1);
  expect([v.min(), v.max(), v.argmin(), v.argmax(), v.mean(), v.median(), v.slice(1).median()]).toEqual([
    -1, 7, 1, 2, 2, 1, -1,
  ]);
  expect([[...v.cumsum()], [...v.sorted()], [...v.argsort()]]).toEqual([
    [3, 2, 9, 8],
    [-1, -1, 3, 7],
    [1, 3, 0, 2],
  ]);
  expect(vec(1e16, 1, -1e16).sum()).toBe(1);
  expect(vec(1e9 + 1, 1e9 + 2, 1e9 + 3).std({ ddof: 1 })).toBeCloseTo(1, 14);
  const holed = vec(2, NaN, 1);
  expect([holed.min(), holed.median(), holed.argmax(), [...holed.sorted()]]).toEqual([NaN, NaN, 1, [1, 2, NaN]]);
  for (const name of ["min", "mean", "median"]) expect(errorOf(() => vec()[name]())).toMatch(/^RangeError/);
  const many = Vector.random(5001, { seed: 2 });
  expect([...many.sorted()]).toEqual([...many].sort((a, b) => a - b));
});

test("angles and rotations", () => {
  expect(vec(1, 0).angleTo([1, 1e-10]) / 1e-10).toBeCloseTo(1, 12);
  expect(vec(1, 0).angleTo([-1, 0])).toBe(Math.PI);
  expect(vec(2, 0).rotate(1).angle()).toBeCloseTo(1, 14);
  const v = vec(1, 2, 3);
  expect([...v.cross([4, 5, 6])]).toEqual([-3, 6, -3]);
  expectClose(v.directionAngles().cos(), v.normalize());
  expectClose(v.rotateAbout([2, 2, 2], (2 * Math.PI) / 3), vec(3, 1, 2));
  for (const [name, axis] of Object.entries({ rotateX: [1, 0, 0], rotateY: [0, 1, 0], rotateZ: [0, 0, 1] })) {
    expectClose(v[name](0.7), v.rotateAbout(axis, 0.7));
  }
});
