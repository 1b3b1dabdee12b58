import { mat } from "../../linalg/matrix.ts";

/** Coefficients, from the constant upwards. */
export type Polynomial = readonly number[];

export function times(a: Polynomial, b: Polynomial): Polynomial {
  const product: number[] = new Array(a.length + b.length - 1).fill(0);
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) product[i + j] += a[i] * b[j];
  return product;
}

/** a + factor · b */
export function plus(a: Polynomial, b: Polynomial, factor: number = 1): Polynomial {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, i) => (a[i] ?? 0) + factor * (b[i] ?? 0));
}

export function valueAt(polynomial: Polynomial, x: number): number {
  return polynomial.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** The eigenvalues of the companion matrix, one of each conjugate pair. */
export function rootsOf(polynomial: Polynomial): { real: number; isReal: boolean }[] {
  const degree = polynomial.length - 1;
  if (degree < 1) return [];
  const lower = polynomial.slice(0, degree);
  const lastRow = lower.map((coefficient) => -coefficient / polynomial[degree]);
  if (!lastRow.every(Number.isFinite)) return rootsOf(lower);
  const shifts = lower.slice(1).map((_, row) => lower.map((_, col) => Number(col === row + 1)));
  const values = mat([...shifts, lastRow]).eigvals();
  const imaginary = values.imag().toArray();
  return values
    .real()
    .toArray()
    .flatMap((real, i) => (imaginary[i] < 0 ? [] : { real, isReal: imaginary[i] === 0 }));
}
