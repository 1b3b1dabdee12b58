// 3×3 matrices as nine numbers, row by row. RANSAC makes thousands of them, where a Matrix would cost more to set up
// than to compute.
import { unitFor } from "./units.ts";
export type Matrix3 = readonly number[];

export const IDENTITY_3: Matrix3 = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export function multiply3(left: Matrix3, right: Matrix3): number[] {
  const product: number[] = [];
  for (let row = 0; row < 9; row += 3) {
    for (let col = 0; col < 3; col++) {
      product.push(left[row] * right[col] + left[row + 1] * right[col + 3] + left[row + 2] * right[col + 6]);
    }
  }
  return product;
}

export function transpose3(m: Matrix3): number[] {
  return [m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]];
}

/** The inverse times the determinant. */
export function adjugate3(m: Matrix3): number[] {
  return [
    m[4] * m[8] - m[5] * m[7],
    m[2] * m[7] - m[1] * m[8],
    m[1] * m[5] - m[2] * m[4],
    m[5] * m[6] - m[3] * m[8],
    m[0] * m[8] - m[2] * m[6],
    m[2] * m[3] - m[0] * m[5],
    m[3] * m[7] - m[4] * m[6],
    m[1] * m[6] - m[0] * m[7],
    m[0] * m[4] - m[1] * m[3],
  ];
}

export function determinant3(m: Matrix3): number {
  return m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
}

/** Whether the determinant is lost in the rounding of its terms. Scaling a row or a column does not change that. */
export function isSingular3(given: Matrix3): boolean {
  const m = balanced(given).entries;
  const [a, b, c, d, e, f, g, h, i] = m.map(Math.abs);
  const terms = a * (e * i + f * h) + b * (f * g + d * i) + c * (d * h + e * g);
  return !(Math.abs(determinant3(m)) > 8 * Number.EPSILON * terms);
}

export function inverse3(m: Matrix3): number[] {
  const { entries, rowUnits, colUnits } = balanced(m);
  const determinant = determinant3(entries);
  return adjugate3(entries).map((entry, i) => entry / determinant / (colUnits[Math.floor(i / 3)] * rowUnits[i % 3]));
}

/** Divides the rows and then the columns by units, so that the products of three entries stay within range. */
function balanced(m: Matrix3): { entries: Matrix3; rowUnits: number[]; colUnits: number[] } {
  const unitOf = (a: number, b: number, c: number): number => unitFor(Math.max(Math.abs(a), Math.abs(b), Math.abs(c)));
  const rowUnits = [0, 3, 6].map((row) => unitOf(m[row], m[row + 1], m[row + 2]));
  const rows = m.map((entry, i) => entry / rowUnits[Math.floor(i / 3)]);
  const colUnits = [0, 1, 2].map((col) => unitOf(rows[col], rows[col + 3], rows[col + 6]));
  return { entries: rows.map((entry, i) => entry / colUnits[i % 3]), rowUnits, colUnits };
}

/** The unit eigenvector of the largest eigenvalue. All three eigenvalues must be real. */
export function topEigenvector3(m: Matrix3): number[] {
  const minors = adjugate3(m);
  const largest = largestRoot(m[0] + m[4] + m[8], minors[0] + minors[4] + minors[8], determinant3(m));
  // Every column of a singular matrix's adjugate is a null vector; the longest has lost the fewest digits.
  const columns = adjugate3(m.map((entry, i) => (i % 4 === 0 ? entry - largest : entry)));
  const lengths = [0, 1, 2].map((col) => Math.sqrt(columns[col] ** 2 + columns[col + 3] ** 2 + columns[col + 6] ** 2));
  const best = lengths.indexOf(Math.max(...lengths));
  return [columns[best] / lengths[best], columns[best + 3] / lengths[best], columns[best + 6] / lengths[best]];
}

/** Of λ³ − sum·λ² + pairs·λ − product, whose roots are real: from above them all, Newton's method only descends. */
function largestRoot(sum: number, pairs: number, product: number): number {
  let root = Math.sqrt(sum * sum - 2 * pairs);
  for (let step = 0; step < 100; step++) {
    const next = root - (((root - sum) * root + pairs) * root - product) / ((3 * root - 2 * sum) * root + pairs);
    if (!(next < root)) break;
    root = next;
  }
  return root;
}

export function rowsOf(entries: ArrayLike<number>, size: number): number[][] {
  const all = Array.from(entries);
  return Array.from({ length: all.length / size }, (_, row) => all.slice(row * size, (row + 1) * size));
}
