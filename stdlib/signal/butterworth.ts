// Butterworth's analogue filter, factor by factor, through the bilinear transform. Each section carries its own share
// of the gain, which as one number would underflow at high orders.
import { Complex } from "../linalg/complex.ts";
import type { Section } from "./sections.ts";

/** The coefficients of s², s and 1. */
type Quadratic = readonly [number, number, number];

/** `edges` are fractions of the sampling rate: one for `"low"` and `"high"`, else two. */
export function butterworthSections(order: number, edges: number[], type: "low" | "high" | "band" | "stop"): Section[] {
  const [low, high] = edges.map((edge) => Math.tan(Math.PI * edge));
  // One of each conjugate pair of the prototype's poles, the most resonant last. An odd order also has one at -1.
  const poles = Array.from({ length: Math.floor(order / 2) }, (_, k) => {
    const angle = (Math.PI * (2 * k + 1 + (order % 2))) / (2 * order);
    return new Complex(-Math.cos(angle), Math.sin(angle));
  });
  const isOdd = order % 2 === 1;

  if (type === "low" || type === "high") {
    const numerator: Quadratic = type === "low" ? [0, 0, low * low] : [1, 0, 0];
    const pairs = poles.map((pole) => bilinear(numerator, withConjugate(pole.mul(low))));
    if (!isOdd) return pairs;
    const [b0, b1] = type === "low" ? [low, low] : [1, -1];
    return [{ b0: b0 / (low + 1), b1: b1 / (low + 1), b2: 0, a1: (low - 1) / (low + 1), a2: 0 }, ...pairs];
  }

  const [width, centerSquared] = [high - low, low * high];
  const numerator: Quadratic = type === "band" ? [0, width, 0] : [1, 0, centerSquared];
  const denominators = poles.flatMap((pole) => {
    // Each pole becomes the roots of s² - pole · width · s + center². The smaller comes from their product.
    const half = pole.mul(width / 2);
    const larger = half.sub(half.mul(half).sub(centerSquared).sqrt());
    return [larger, new Complex(centerSquared, 0).div(larger)].map(withConjugate);
  });
  if (isOdd) denominators.unshift([1, width, centerSquared]);
  return denominators.map((denominator) => bilinear(numerator, denominator));
}

function withConjugate(pole: Complex): Quadratic {
  return [1, -2 * pole.real(), pole.real() ** 2 + pole.imag() ** 2];
}

/** Puts (z - 1) / (z + 1) for s. */
function bilinear(numerator: Quadratic, denominator: Quadratic): Section {
  const [[b0, b1, b2], [a0, a1, a2]] = [numerator, denominator].map(([p, q, r]) => [p + q + r, 2 * (r - p), p - q + r]);
  return { b0: b0 / a0, b1: b1 / a0, b2: b2 / a0, a1: a1 / a0, a2: a2 / a0 };
}
