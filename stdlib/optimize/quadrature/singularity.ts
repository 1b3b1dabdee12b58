// Numbers lie too far apart to follow a strong singularity to its end: a fortieth of the integral of (1 − x)^−0.9 lies
// between 1 and the number before it. So the last bit is integrated as the power law that the function follows there.
import type { Total } from "./subdivision.ts";

/** At the closest numbers that are tried, the function may be off its law by this share, as it rounds badly there. */
const MOST_DEPARTURE = 0.1;
/** In roundings of x. */
const CLOSEST = 64;

/** Where |f| is greatest in and next to the piece from a to b, by ternary search. */
export function poleWithin(f: (x: number) => number, a: number, b: number, from: number, to: number): number {
  const width = Math.abs(b - a);
  let [low, high] = [Math.max(from, Math.min(a, b) - width), Math.min(to, Math.max(a, b) + width)];
  if (low === from || high === to) return low === from ? from : to;
  if (low <= 0 && high >= 0) return 0;
  for (;;) {
    const [left, right] = [low + (high - low) / 3, high - (high - low) / 3];
    if (!(low < left && left < right && right < high)) return low / 2 + high / 2;
    if (Math.abs(f(left)) < Math.abs(f(right))) low = left;
    else high = right;
  }
}

/** A wide gap would hold more than the power law, and a narrow one would leave little but rounding at its edge. */
export function edgeOfGap(pole: number, limit: number): number {
  const room = Math.min(Math.abs(limit - pole), Math.abs(pole) || 1);
  const width = Math.sqrt(Number.EPSILON * (Math.abs(pole) || 1e-8 * room)) * Math.sqrt(room);
  // With a power of two, the distances of the samples are exact.
  return pole + Math.sign(limit - pole) * 2 ** Math.floor(Math.log2(width));
}

/** The integral between `pole` and `edge`, if |f| rises towards the pole as a power of the distance that has one. */
export function byPowerLaw(f: (x: number) => number, pole: number, edge: number): Total | undefined {
  const reach = edge - pole;
  const [atEdge, outside, inside] = [f(edge), f(pole + 4 * reach), f(pole + reach / 4)];
  const powerBetween = (far: number, near: number): number => (far === near ? 0 : Math.log(far / near) / Math.log(4));
  const power = powerBetween(atEdge, inside);
  const closest = Math.sign(reach) * Math.max(CLOSEST * Number.EPSILON * Math.abs(pole), 1e-100 * Math.abs(reach));
  const expected = atEdge * (closest / reach) ** power;
  if (!(power > -1 && Math.abs(f(pole + closest) - expected) <= MOST_DEPARTURE * Math.abs(expected))) return undefined;
  const integralBy = (exponent: number): number => (atEdge * Math.abs(reach)) / (1 + exponent);
  const value = integralBy(power);
  return { value, size: Math.abs(value), error: Math.abs(value - integralBy(powerBetween(outside, atEdge))) };
}
