// The rule of 15 points, whose error is judged by Gauss's rule on 7 of them.
import { callInBatch } from "../core/batch.ts";
import { allocate, checkInterrupt } from "../core/host.ts";

/** A part of the range, as x(t) for t from 0 to 1, and |dx/dt|. It has a limit of the integral at t = 0. */
export interface Stretch {
  at(t: number): number;
  rate(t: number): number;
}

export interface Span {
  readonly stretch: Stretch;
  readonly start: number;
  readonly end: number;
}

/** The integrals of f and of |f| over a span. The error is infinite if a node fell on a singularity. */
export interface Piece extends Span {
  readonly value: number;
  readonly size: number;
  readonly error: number;
}

const mirrored = (half: number[], sign: number): number[] => [
  ...half.map((value) => sign * value),
  ...half.slice(0, -1).reverse(),
];
const NODES = mirrored(
  [
    0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
    0.4058451513773972, 0.20778495500789848, 0,
  ],
  -1,
);
const KRONROD = mirrored(
  [
    0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
    0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
  ],
  1,
);
const GAUSS = mirrored(
  [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694],
  1,
);

/** No node sees a jump beyond the outermost. So a guard next to each edge is compared with the nodes' polynomial. */
const GUARD = 1 - 1e-9;
const UNSEEN = 1 + NODES[0];
const AT_GUARD = NODES.map((node) =>
  NODES.reduce((product, other) => (other === node ? product : (product * (GUARD - other)) / (node - other)), 1),
);
const PLACES = [...NODES, -GUARD, GUARD];
const SPANS_PER_BATCH = 256;

export function applyRule(f: (x: number) => number, spans: Span[]): Piece[] {
  const pieces: Piece[] = [];
  for (let first = 0; first < spans.length; first += SPANS_PER_BATCH) {
    checkInterrupt();
    const batch = spans.slice(first, first + SPANS_PER_BATCH);
    const x = allocate(Float64Array, batch.length * PLACES.length);
    const y = allocate(Float64Array, x.length);
    for (const [i, span] of batch.entries()) {
      for (let k = 0; k < PLACES.length; k++) x[i * PLACES.length + k] = span.stretch.at(placeIn(span, k));
    }
    callInBatch(f, 1, () => x, y);
    for (const [i, span] of batch.entries()) pieces.push(pieceOf(span, x, y, i * PLACES.length));
  }
  return pieces;
}

/** At a limit of the integral, the guard stands on the middle node instead. */
function placeIn({ start, end }: Span, k: number): number {
  const place = start === 0 && k === NODES.length ? 0 : PLACES[k];
  return start + ((end - start) * (1 + place)) / 2;
}

function pieceOf(span: Span, x: Float64Array, y: Float64Array, offset: number): Piece {
  const { stretch, start, end } = span;
  const termAt = (k: number): number => y[offset + k] * stretch.rate(placeIn(span, k)) * ((end - start) / 2);
  let [value, size, gauss, atStart, atEnd] = [0, 0, 0, 0, 0];
  for (let k = 0; k < NODES.length; k++) {
    if (Number.isNaN(y[offset + k]) && x[offset + k] !== stretch.at(0)) {
      throw new RangeError(`The function gives NaN at x = ${x[offset + k]}`);
    }
    const term = termAt(k);
    value += KRONROD[k] * term;
    size += KRONROD[k] * Math.abs(term);
    gauss += GAUSS[k] * term;
    atStart += AT_GUARD[NODES.length - 1 - k] * term;
    atEnd += AT_GUARD[k] * term;
  }
  if (!(size < Infinity)) return { stretch, start, end, value, size: Infinity, error: Infinity };
  const surprise =
    (start === 0 ? 0 : Math.abs(termAt(NODES.length) - atStart)) + Math.abs(termAt(NODES.length + 1) - atEnd);
  const error = Math.abs(value - gauss) + (surprise < Infinity ? UNSEEN * surprise : 0);
  return { stretch, start, end, value, size, error };
}
