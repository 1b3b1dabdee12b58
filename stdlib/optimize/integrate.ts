import { ConvergenceError } from "../core/errors.ts";
import { applyRule, type Piece, type Span, type Stretch } from "./gauss-kronrod.ts";

/** Errors are shares of the integral of |f|. The second is accepted where rounding or a singularity bars the first. */
const WANTED_ERROR = 1e-10;
const MOST_ERROR = 1e-6;
const MOST_PIECES = 20_000;
/** No more than this share lies forty powers of ten out. If it does, only an overflow in f has ended a divergence. */
const FAR_OUT: { t: number; share: number } = { t: 1e-20, share: 0.01 };
const FIRST_CUTS: readonly number[] = [0, 0.25, 0.5, 0.75, 1];
/** For a function that seemed to be zero everywhere: sixty powers of ten towards each end, and a fine comb. */
const SEARCH_CUTS: readonly number[] = [
  0,
  ...Array.from({ length: 400 }, (_, i) => 2 ** (i / 4 - 104)),
  ...Array.from({ length: 481 }, (_, i) => (i + 32) / 512),
];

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
  const stretches = stretchesOf(from, to);
  const cutAt = (cuts: readonly number[]): Span[] =>
    stretches.flatMap((stretch) => cuts.slice(1).map((end, i) => ({ stretch, start: cuts[i], end })));
  let pieces = applyRule(f, cutAt(FIRST_CUTS));
  if (sumOf(pieces, "size") === 0) pieces = applyRule(f, cutAt(SEARCH_CUTS)).filter(({ size }) => size !== 0);
  pieces = refine(f, pieces);
  const size = sumOf(pieces, "size");
  const far = pieces.filter(({ end }) => end < FAR_OUT.t);
  const hasTail = sumOf(far, "size") > FAR_OUT.share * size;
  if (!hasTail && size < Infinity && sumOf(pieces, "error") <= MOST_ERROR * size) return sumOf(pieces, "value");
  const { stretch, start } = (hasTail ? far : pieces).reduce((a, b) => (b.error > a.error ? b : a));
  const place = Number(stretch.at(start).toPrecision(10));
  const cause = "it diverges, or the function is too singular or oscillates too fast there";
  throw new ConvergenceError(`The integral does not settle near x = ${place}: ${cause}`);
}

/** Halves the pieces with more than their share of the error, all at once, so that `f` runs in batches. */
function refine(f: (x: number) => number, first: Piece[]): Piece[] {
  const unsplittable: Piece[] = [];
  let pieces = first;
  while (pieces.length < MOST_PIECES) {
    const size = sumOf(pieces, "size") + sumOf(unsplittable, "size");
    const allowed = Math.max(WANTED_ERROR * size, sumOf(unsplittable, "error"));
    if (!(sumOf(pieces, "error") > allowed)) break;
    // Rounding spreads small errors widely, and halving does not cure those: the large ones come first.
    const limit = pieces.reduce((most, { error }) => Math.max(most, error), 0) / 16;
    const poor = pieces.filter(({ error }) => error >= limit);
    pieces = pieces.filter(({ error }) => error < limit);
    const halves = applyRule(f, poor.flatMap(halve));
    for (const [i, piece] of poor.entries()) {
      const [left, right] = [halves[2 * i], halves[2 * i + 1]];
      if (left.error + right.error < Infinity && isResolved(piece)) pieces.push(left, right);
      else unsplittable.push(piece);
    }
  }
  return [...pieces, ...unsplittable];
}

/** Where neighbouring nodes round to one x, any function looks level. */
function isResolved({ stretch, start, end }: Span): boolean {
  const [from, to] = [stretch.at(start), stretch.at(end)];
  return end - start > 1e-14 * end && Math.abs(to - from) > 32 * Number.EPSILON * Math.abs(to);
}

function halve({ stretch, start, end }: Span): Span[] {
  const middle = (start + end) / 2;
  return [
    { stretch, start, end: middle },
    { stretch, start: middle, end },
  ];
}

function sumOf(pieces: Piece[], part: "value" | "size" | "error"): number {
  return pieces.reduce((sum, piece) => sum + piece[part], 0);
}

/** Each end gets a stretch of its own that starts there, where t has the most digits. Squares smooth out 1/√x. */
function stretchesOf(from: number, to: number): Stretch[] {
  const near = (end: number, length: number): Stretch => ({
    at: (t: number): number => end + length * t * t,
    rate: (t: number): number => 2 * t * Math.abs(length),
  });
  const halfLine = (end: number, sign: number): Stretch[] => {
    const length = Math.max(1, 1e-3 * Math.abs(end));
    const far: Stretch = {
      at: (t: number): number => end + (sign * length) / (t * t),
      rate: (t: number): number => (2 * length) / t ** 3,
    };
    return [near(end, sign * length), far];
  };
  if (from === -Infinity) return to === Infinity ? [...halfLine(0, -1), ...halfLine(0, 1)] : halfLine(to, -1);
  if (to === Infinity) return halfLine(from, 1);
  return [near(from, to / 2 - from / 2), near(to, from / 2 - to / 2)];
}
