// Adaptive quadrature: the range is cut into ever smaller pieces where the rule is unsure.
import { applyRule, type Piece, type Span, Stretch } from "./gauss-kronrod.ts";

export type Total = Pick<Piece, "value" | "size" | "error">;

/** As a share of the integral of |f|. */
const WANTED_ERROR = 1e-10;
const MOST_PIECES = 20_000;
/** Rounding errors among exact zeros are spikes too, and have no end. */
const MOST_PIECES_FOR_SPIKES = 500;
/** Rounding spreads small errors widely, and halving does not cure those: errors below this share of the worst wait. */
const WAITING_ERROR = 1e-3;

const FIRST_CUTS: readonly number[] = [0, 0.25, 0.5, 0.75, 1];
/** Towards infinity, each of the first pieces reaches twice as far out as the one before. */
const FIRST_ENDLESS_CUTS: readonly number[] = [0, ...Array.from({ length: 15 }, (_, i) => 2 ** (i / 2 - 7))];
/** For a function that seemed to be zero everywhere: sixty powers of ten towards each end, and a fine comb. */
const SEARCH_CUTS: readonly number[] = [
  0,
  ...Array.from({ length: 320 }, (_, i) => 2 ** (i / 4 - 104)),
  ...Array.from({ length: 640 }, (_, i) => 2 ** (i / 32 - 24)),
  ...Array.from({ length: 481 }, (_, i) => (i + 32) / 512),
];

/** Pieces that cover the range, but for parts where `f` is zero. */
export function subdivide(f: (x: number) => number, from: number, to: number): Piece[] {
  const stretches = stretchesOf(from, to);
  const first = applyRule(
    f,
    stretches.flatMap((stretch) => cut(stretch, stretch.isEndless ? FIRST_ENDLESS_CUTS : FIRST_CUTS)),
  );
  if (first.some(({ size }) => size !== 0)) return refine(f, first);
  const comb = stretches.flatMap((stretch) => cut(stretch, SEARCH_CUTS));
  return refine(
    f,
    applyRule(f, comb).filter(({ error, size }) => size + error !== 0),
  );
}

export function totalOf(pieces: Total[]): Total {
  const total = { value: 0, size: 0, error: 0 };
  for (const { value, size, error } of pieces) {
    total.value += value;
    total.size += size;
    total.error += error;
  }
  return total;
}

/** Splits the pieces with a spike or more than their share of the error, all at once, so that `f` runs in batches. */
function refine(f: (x: number) => number, first: Piece[]): Piece[] {
  const unsplittable: Piece[] = [];
  let pieces = first;
  while (pieces.length < MOST_PIECES) {
    const [open, closed] = [totalOf(pieces), totalOf(unsplittable)];
    const allowed = Math.max(WANTED_ERROR * (open.size + closed.size), closed.error);
    const worst = pieces.reduce((most, { error }) => Math.max(most, error), 0);
    const limit = open.error > allowed ? Math.max(WAITING_ERROR * worst, allowed / pieces.length) : Infinity;
    const heedsSpikes = pieces.length < MOST_PIECES_FOR_SPIKES;
    const isPoor = ({ error, spike }: Piece): boolean => error >= limit || (heedsSpikes && spike !== undefined);
    const poor = pieces.filter(isPoor);
    if (poor.length === 0) break;
    pieces = pieces.filter((piece) => !isPoor(piece));
    const parts = applyRule(f, poor.flatMap(split));
    for (let i = 0; i < poor.length; i++) {
      const [left, right] = [parts[2 * i], parts[2 * i + 1]];
      if (left.error + right.error < Infinity && isResolved(poor[i])) pieces.push(left, right);
      else unsplittable.push(poor[i]);
    }
  }
  return [...pieces, ...unsplittable];
}

/** Where neighbouring nodes round to one x, any function looks level. */
function isResolved({ stretch, start, end }: Span): boolean {
  const [from, to] = [stretch.at(start), stretch.at(end)];
  return end - start > 1e-14 * end && Math.abs(to - from) > 32 * Number.EPSILON * Math.abs(to);
}

/** At a spike, where the guards of both parts keep it in sight, or else in half. */
function split({ stretch, start, end, spike }: Piece): Span[] {
  return cut(stretch, [start, spike ?? (start + end) / 2, end]);
}

function cut(stretch: Stretch, cuts: readonly number[]): Span[] {
  return cuts.slice(1).map((end, i) => ({ stretch, start: cuts[i], end }));
}

/** Each end gets a stretch of its own that starts there, where t has the most digits. */
function stretchesOf(from: number, to: number): Stretch[] {
  const halfLine = (end: number, sign: number): Stretch[] =>
    [false, true].map((isEndless) => new Stretch(end, sign * Math.max(1, 1e-3 * Math.abs(end)), isEndless));
  if (from === -Infinity) return to === Infinity ? [...halfLine(0, -1), ...halfLine(0, 1)] : halfLine(to, -1);
  if (to === Infinity) return halfLine(from, 1);
  return [new Stretch(from, to / 2 - from / 2, false), new Stretch(to, from / 2 - to / 2, false)];
}
