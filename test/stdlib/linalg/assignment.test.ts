import fc from "fast-check";
import { expect, test } from "vitest";
import { Matrix, mat, optimalAssignment } from "../../../stdlib/linalg/index.ts";
import { errorOf } from "./support.ts";

function leastByTrial([row, ...rest], taken = []) {
  if (!row) return 0;
  return Math.min(
    ...row.map((cost, col) => (taken.includes(col) ? Infinity : cost + leastByTrial(rest, [...taken, col]))),
  );
}

test("it finds what trying every assignment finds", () => {
  const cost = fc.oneof(
    { arbitrary: fc.integer({ min: -5, max: 9 }), weight: 4 },
    { arbitrary: fc.constant(Infinity), weight: 1 },
  );
  const side = fc.integer({ min: 1, max: 5 });
  const property = fc.property(side, side, fc.array(cost, { minLength: 25, maxLength: 25 }), (m, n, values) => {
    const A = Matrix.fromFlat(m, n, values.slice(0, m * n));
    const least = leastByTrial((m <= n ? A : A.transpose()).toArray());
    if (least === Infinity) {
      expect(errorOf(() => optimalAssignment(A))).toMatch(/^RangeError: There is no assignment/);
      return;
    }
    const { rows, cols, cost } = optimalAssignment(A);
    expect([cost, A.pickRows(rows).pickCols(cols).trace()]).toEqual([least, least]);
    expect([new Set(rows).size, new Set(cols).size]).toEqual([Math.min(m, n), Math.min(m, n)]);
    expect(rows).toEqual(rows.toSorted());
    expect(optimalAssignment(A.neg(), { maximize: true }).cost + least).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("it takes empty and extreme costs, and names a bad one", () => {
  expect(optimalAssignment(Matrix.zeros(3, 0))).toEqual({ rows: [], cols: [], cost: 0 });
  expect(
    optimalAssignment(
      mat([
        [-1, 1],
        [-1.5, 1.5],
      ]).mul(1e308),
    ).cols,
  ).toEqual([1, 0]);
  expect(errorOf(() => optimalAssignment([[1], [NaN]]))).toMatch(/^RangeError: The cost at \(1, 0\) is NaN/);
});
