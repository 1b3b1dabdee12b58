import { checkNumber } from "../core/checks.ts";
import { ConvergenceError } from "../core/errors.ts";
import { checkInterrupt } from "../core/host.ts";

interface Sample {
  readonly x: number;
  readonly y: number;
}

/** A change of sign below these shares of the function's largest size, and of that at each end, may be its rounding. */
const LEAST_JUMP = { ofLargest: 1e-6, ofEnds: 1e-2 };

/**
 * An x between `from` and `to` where `f` is zero, to the last digit or so (Chandrupatla's method). `f` must have
 * opposite signs at the two ends. If it changes sign at a pole or a jump, that is a `ConvergenceError`.
 * @example
 * findRoot((x) => Math.cos(x) - x, 0, 1)
 */
export function findRoot(f: (x: number) => number, from: number, to: number): number {
  checkNumber("from", from);
  checkNumber("to", to);
  let largest = 0;
  const sampleAt = (x: number): Sample => {
    checkInterrupt();
    const y = f(x);
    if (Number.isNaN(y)) throw new RangeError(`The function gives NaN at x = ${x}`);
    if (Number.isFinite(y)) largest = Math.max(largest, Math.abs(y));
    return { x, y };
  };
  const [first, last] = [sampleAt(from), sampleAt(to)];
  if (Math.sign(first.y) * Math.sign(last.y) > 0) {
    const values = `it is ${first.y} at ${from} and ${last.y} at ${to}`;
    throw new RangeError(`The function must change sign between from and to, but ${values}`);
  }
  const [a, b] = narrow(sampleAt, first, last);
  const root = Math.abs(a.y) <= Math.abs(b.y) ? a : b;
  const jump = Math.abs(a.y - b.y);
  const atEnds = Math.min(Math.abs(first.y), Math.abs(last.y));
  if (root.y === 0 || jump < Math.min(LEAST_JUMP.ofLargest * largest, LEAST_JUMP.ofEnds * atEnds)) return root.x;
  // Across a root the function changes far more over a wider interval. Across a pole or a jump it does not.
  const reach = 1e6 * Math.abs(a.x - b.x);
  const below = sampleAt(Math.max(root.x - reach, Math.min(from, to)));
  const above = sampleAt(Math.min(root.x + reach, Math.max(from, to)));
  if (2 * jump < Math.abs(above.y - below.y)) return root.x;
  throw new ConvergenceError(`The function has no root at x = ${root.x}: it jumps from ${a.y} to ${b.y}`);
}

/** Shrinks a bracket until one end is a root, or the ends are neighbours. */
function narrow(sampleAt: (x: number) => Sample, first: Sample, last: Sample): [Sample, Sample] {
  let [newest, opposite, share] = [first, last, 0.5];
  while (newest.y !== 0 && opposite.y !== 0) {
    const halfWidth = opposite.x / 2 - newest.x / 2;
    const margin = (Number.EPSILON * Math.abs(newest.x) + 1e-307) / Math.abs(halfWidth);
    if (margin > 0.5) break;
    const half = Math.min(1 - Math.max(margin, Number.EPSILON), Math.max(margin, share)) * halfWidth;
    const next = sampleAt(newest.x + half + half);
    const isSameSide = Math.sign(next.y) === Math.sign(newest.y);
    const dropped = isSameSide ? newest : opposite;
    if (!isSameSide) opposite = newest;
    newest = next;
    share = shareOfWay(newest, opposite, dropped);
  }
  return [newest, opposite];
}

/** How far from a towards b to look: by the inverse parabola through the samples where that is monotonic, or halfway. */
function shareOfWay(a: Sample, b: Sample, c: Sample): number {
  const along = (a.x - b.x) / (c.x - b.x);
  const up = (a.y - b.y) / (c.y - b.y);
  if (!(up ** 2 < along && (1 - up) ** 2 < 1 - along)) return 0.5;
  const ofB = (a.y / (b.y - a.y)) * (c.y / (b.y - c.y));
  const ofC = (a.y / (c.y - a.y)) * (b.y / (c.y - b.y));
  return ofB + (ofC * (c.x - a.x)) / (b.x - a.x);
}
