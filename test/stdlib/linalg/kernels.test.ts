import { expect, test } from "vitest";
import { PlainKernels } from "../../../stdlib/linalg/dense/plain-kernels.ts";
import { withSimdKernels } from "../../../stdlib/linalg/dense/simd-kernels.ts";
import { Vector } from "../../../stdlib/linalg/index.ts";

const ROOM = 1400;
const LD = 21;
const FILLING = Vector.randomNormal(ROOM, { seed: 1 }).toArray();

/** Each gets sizes m and n, and three arrays that start at odd and even places. */
const CALLS = {
  dot: (m, _, x, y) => [m, x, y],
  largestMagnitude: (m, _, x) => [m, x],
  sumOfMagnitudes: (m, _, x) => [m, x],
  raiseToMagnitudes: (m, _, x, y) => [m, x, y],
  divide: (m, _, x) => [m, 3, x],
  addScaled: (m, _, x, y) => [m, 3, x, y],
  addProduct: (m, n, x, y, a) => [m, n, 3, a, LD, x, y],
  addTransposedProduct: (m, n, x, y, a) => [m, n, 3, a, LD, x, y],
  addOuterProduct: (m, n, x, y, a) => [m, n, 3, x, y, a, LD],
  addSymmetricProduct: (m, _, x, y, a) => [m, 3, a, LD, x, y],
  reflect: (m, n, x, _, a) => [m, n, 0.5, x, a, LD],
  reflectTriples: (m, n, _x, _y, a) => [m, a, ...(n % 2 === 0 ? [1, LD] : [LD, 1]), 1.5, 0.3, -0.2],
  substitute: (m, n, x, _, a) => [m % 4, n, a, 1, LD, m < 10, x + 8, n % 2 === 0 ? 1 : -1, LD],
  multiply: (m, n, x, y, a) => [m, n, 1 + ((m + n) % 7), 3, x, ...(n % 2 === 0 ? [1, LD] : [LD, 1]), y, 1, LD, a, LD],
};

test.each(Object.keys(CALLS))("the SIMD %s does what the plain one does, and touches nothing else", (name) => {
  withSimdKernels(ROOM, (heap, kernels, start) => {
    for (let m = 0; m < 20; m++) {
      for (const n of [0, 1, 4, 7, 13]) {
        const plain = Float64Array.from(FILLING);
        heap.set(plain, start);
        const expected = new PlainKernels(plain)[name](...CALLS[name](m, n, 3, 450, 901));
        const actual = kernels[name](...CALLS[name](m, n, start + 3, start + 450, start + 901));
        expect(actual ?? 0).toBeCloseTo(expected ?? 0, 11);
        expect(plain.findIndex((value, k) => !(Math.abs(value - heap[start + k]) < 1e-11))).toBe(-1);
      }
    }
  });
});
