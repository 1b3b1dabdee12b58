import { ConvergenceError } from "../../core/errors.ts";
import { advise } from "../../core/host.ts";
import { byPowerLaw, edgeOfGap, poleWithin } from "./singularity.ts";
import { subdivide, type Total, totalOf } from "./subdivision.ts";

/** The share of the integral of |f| that is accepted as an error where rounding or a singularity bars a smaller one. */
const MOST_ERROR = 1e-6;
/** No more than this share lies forty powers of ten out. If it does, only an overflow in f has ended a divergence. */
const FAR_OUT: { t: number; share: number } = { t: 1e-20, share: 0.01 };
const MOST_SINGULARITIES = 8;

/**
 * The integral of `f`, to about ten digits of that of |f| (adaptive Gauss–Kronrod quadrature). The limits may be
 * infinite, and so may `f` be at them. An integral that diverges is a `ConvergenceError`.
 * @example
 * integrate((x) => Math.exp(-x * x), -Infinity, Infinity) ** 2
 */
export function integrate(f: (x: number) => number, from: number, to: number): number {
  if (Number.isNaN(from) || Number.isNaN(to)) throw new RangeError(`Cannot integrate from ${from} to ${to}`);
  if (from === to) return 0;
  if (from > to) return -integrate(f, to, from);
  const { value, size } = integralOf(f, from, to, MOST_SINGULARITIES);
  if (size === 0 && to - from === Infinity) {
    advise("integrate found the function zero wherever it looked. If it has a narrow peak, give limits around that.");
  }
  return value;
}

function integralOf(f: (x: number) => number, from: number, to: number, singularitiesLeft: number): Total {
  const pieces = subdivide(f, from, to);
  const total = totalOf(pieces);
  const far = pieces.filter(({ end }) => end < FAR_OUT.t);
  const hasTail = totalOf(far).size > FAR_OUT.share * total.size;
  if (!hasTail && isAccurate(total)) return total;
  const { stretch, start, end } = (hasTail ? far : pieces).reduce((a, b) => (b.error > a.error ? b : a));
  const place = stretch.at(hasTail ? 0 : start);
  if (singularitiesLeft > 0 && Number.isFinite(place)) {
    const pole = [from, to].includes(place) ? place : poleWithin(f, place, stretch.at(end), from, to);
    const around = integralAround(f, pole, from, to, singularitiesLeft - 1);
    if (around && isAccurate(around)) return around;
  }
  const cause = "it diverges, or the function is too singular or oscillates too fast there";
  throw new ConvergenceError(`The integral does not settle near x = ${Number(place.toPrecision(10))}: ${cause}`);
}

function isAccurate({ size, error }: Total): boolean {
  return size < Infinity && error <= MOST_ERROR * size;
}

/** Leaves a gap on each side of the pole, in which a power law stands in for the function. */
function integralAround(
  f: (x: number) => number,
  pole: number,
  from: number,
  to: number,
  singularitiesLeft: number,
): Total | undefined {
  const limits = [from, to].filter((limit) => limit !== pole);
  const edges = limits.map((limit) => edgeOfGap(pole, limit));
  const gaps = edges.map((edge) => byPowerLaw(f, pole, edge));
  if (!gaps.every((gap) => gap !== undefined)) return undefined;
  const rests = limits.map((limit, side) =>
    integralOf(f, Math.min(limit, edges[side]), Math.max(limit, edges[side]), singularitiesLeft),
  );
  return totalOf([...gaps, ...rests]);
}
