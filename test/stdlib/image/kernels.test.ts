import { expect, test } from "vitest";
import { Kernel1D, Kernel2D } from "../../../stdlib/index.ts";

test("kernels are centred unless told otherwise, and zero outside their range", () => {
  const ranges = [[1], [1, 2], [1, 2, 3], [1, 2, 3, 4]]
    .map((values) => new Kernel1D(values))
    .map(({ first, last }) => [first, last]);
  expect(ranges).toEqual([
    [0, 0],
    [-1, 0],
    [-1, 1],
    [-2, 1],
  ]);
  const kernel = new Kernel2D(
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    { firstRow: -5 },
  );
  expect([kernel.lastRow, kernel.firstCol, kernel.lastCol, kernel.get(-4, -1), kernel.get(0, 0)]).toEqual([
    -4, -1, 1, 4, 0,
  ]);
});

test("mirroring negates the indices", () => {
  const line = new Kernel1D([1, 2, 3], { first: 2, norm: 6 }).mirror();
  expect([line.first, line.toArray(), line.norm]).toEqual([-4, [3, 2, 1], 6]);
  expect(
    new Kernel2D(
      [
        [1, 2],
        [3, 4],
      ],
      { firstRow: 0, firstCol: 3 },
    )
      .mirror()
      .get(-1, -3),
  ).toBe(3);
});

test("normalizing keeps whole weights", () => {
  const kernel = new Kernel2D(
    [
      [1, 2],
      [2, 4],
    ],
    { norm: 2 },
  ).normalize();
  expect([kernel.norm, kernel.sum(), kernel.get(0, 0)]).toEqual([9, 1, 4]);
  expect(new Kernel1D([1, 2, 1]).normalize().norm).toBe(4);
});

test("symmetry is about index 0", () => {
  expect(
    [new Kernel1D([1, 2, 1]), new Kernel1D([1, 2, 1], { first: 0 }), new Kernel1D([1, 2, 1, 0], { first: -1 })].map(
      (k) => k.isSymmetric(),
    ),
  ).toEqual([true, false, true]);
  expect([new Kernel1D([1, 1, -1]).isAntisymmetric(), new Kernel1D([1, 0, -1.01]).isAntisymmetric(0.1)]).toEqual([
    false,
    true,
  ]);
  expect([
    Kernel2D.sobel("x").isAntisymmetric(),
    Kernel2D.sobel("x").isSymmetric(),
    Kernel2D.laplacian().isSymmetric(),
  ]).toEqual([true, false, true]);
});

test("a kernel is the sum of its symmetric and antisymmetric parts", () => {
  const line = new Kernel1D([1, 4, 9], { first: 0 });
  expect([line.symmetricPart().toArray(), line.antisymmetricPart().toArray()]).toEqual([
    [4.5, 2, 1, 2, 4.5],
    [-4.5, -2, 0, 2, 4.5],
  ]);
  const kernel = new Kernel2D(
    [
      [1, 2, 3],
      [4, 5, 7],
    ],
    { firstRow: 0, firstCol: -2 },
  );
  const [even, odd] = [kernel.symmetricPart(), kernel.antisymmetricPart()];
  expect([even.isSymmetric(), odd.isAntisymmetric()]).toEqual([true, true]);
  for (let r = -2; r <= 2; r++)
    for (let c = -3; c <= 3; c++) expect(even.get(r, c) + odd.get(r, c)).toBe(kernel.get(r, c));
});

test("the outer product keeps both ranges and both norms", () => {
  const kernel = new Kernel1D([1, 2], { first: 3, norm: 3 }).outer(new Kernel1D([1, 0, 5], { norm: 2 }));
  expect([kernel.toArray(), kernel.firstRow, kernel.firstCol, kernel.norm]).toEqual([
    [
      [1, 0, 5],
      [2, 0, 10],
    ],
    3,
    -1,
    6,
  ]);
});

test("a Gaussian has its variance and adds up to 1", () => {
  const bell = Kernel1D.gaussian(2, { radius: 15 });
  expect(bell.toArray().reduce((sum, weight, k) => sum + weight * (k - 15) ** 2, 0)).toBeCloseTo(4, 9);
  expect([Kernel1D.gaussian(2).length, Kernel2D.gaussian(1).rows]).toEqual([13, 7]);
  expect(Kernel2D.gaussian(1).sum()).toBeCloseTo(1, 14);
});

test("kernels print their range and norm", () => {
  expect(`${Kernel1D.box(3)}`).toMatch(/^Kernel1D -1\.\.1.*1, 1, 1.* \/ 3$/);
  expect(`${Kernel2D.box(2, 3)}`).toContain("(-1..0, -1..1) / 6");
});

test.each([
  [() => new Kernel1D([]), /at least one weight/],
  [() => new Kernel1D([Number.NaN]), /finite/],
  [() => new Kernel1D([1], { first: 0.5 }), /whole number/],
  [() => new Kernel1D([1], { norm: 0 }), /must not be 0/],
  [() => new Kernel2D([[1, 2], [3]]), /Row 1 has 1/],
  [() => Kernel2D.sobel("x").normalize(), /add up to 0/],
])("refuses %s", (call, message) => {
  expect(call).toThrow(message);
});
