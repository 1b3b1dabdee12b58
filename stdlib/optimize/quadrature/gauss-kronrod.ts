// The rule of 15 points, whose error is judged by Gauss's rule on 7 of them.
import { callInBatch } from "../../core/batch.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";

/**
 * A part of the range, for t from 0 to 1. It has a limit of the integral at t = 0: x = end + length · t², or, towards
 * infinity, x = end + length / t². Squares smooth out 1/√x.
 */
export class Stretch {
  constructor(
    private readonly end: number,
    private readonly length: number,
    readonly isEndless: boolean,
  ) {}

  at(t: number): number {
    return this.end + (this.isEndless ? this.length / (t * t) : this.length * t * t);
  }

  /** |dx/dt| */
  rate(t: number): number {
    return 2 * Math.abs(this.length) * (this.isEndless ? 1 / (t * t * t) : t);
  }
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
  /** The t of a node that stands far above both its neighbours: the trace of a peak between them, however faint. */
  readonly spike: number | undefined;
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
const PLACES = [-GUARD, ...NODES, GUARD];
const SPANS_PER_BATCH = 256;
/** A spike is this many times as high as its neighbours. Rounding makes lower ones. */
const SPIKE = 1e6;

export function applyRule(f: (x: number) => number, spans: Span[]): Piece[] {
  const pieces: Piece[] = [];
  for (let first = 0; first < spans.length; first += SPANS_PER_BATCH) {
    checkInterrupt();
    const batch = spans.slice(first, first + SPANS_PER_BATCH);
    const samples = allocate(Float64Array, batch.length * PLACES.length);
    for (let i = 0; i < batch.length; i++) placeNodes(batch[i], samples, i * PLACES.length);
    callInBatch(f, 1, () => samples, samples);
    for (let i = 0; i < batch.length; i++) pieces.push(pieceOf(batch[i], samples, i * PLACES.length));
  }
  return pieces;
}

function placeNodes(span: Span, x: Float64Array, offset: number): void {
  for (let k = 0; k < PLACES.length; k++) x[offset + k] = span.stretch.at(placeIn(span, k));
}

/** At a limit of the integral, the guard stands on the first node instead. */
function placeIn({ start, end }: Span, k: number): number {
  return start + ((end - start) * (1 + PLACES[start === 0 && k === 0 ? 1 : k])) / 2;
}

function pieceOf(span: Span, y: Float64Array, offset: number): Piece {
  const { stretch, start, end } = span;
  const termAt = (k: number): number => y[offset + k] * stretch.rate(placeIn(span, k)) * ((end - start) / 2);
  let value = 0;
  let size = 0;
  let gauss = 0;
  let atStart = 0;
  let atEnd = 0;
  let spike: number | undefined;
  for (let node = 0; node < NODES.length; node++) {
    const at = offset + node + 1;
    if (Number.isNaN(y[at])) checkIsLimit(stretch, placeIn(span, node + 1));
    if (Math.abs(y[at]) > SPIKE * (Math.abs(y[at - 1]) + Math.abs(y[at + 1]))) spike = placeIn(span, node + 1);
    const term = termAt(node + 1);
    value += KRONROD[node] * term;
    size += KRONROD[node] * Math.abs(term);
    gauss += GAUSS[node] * term;
    atStart += AT_GUARD[NODES.length - 1 - node] * term;
    atEnd += AT_GUARD[node] * term;
  }
  if (!(size < Infinity)) return { stretch, start, end, value, size: Infinity, error: Infinity, spike };
  const surprise = (start === 0 ? 0 : Math.abs(termAt(0) - atStart)) + Math.abs(termAt(NODES.length + 1) - atEnd);
  const error = Math.abs(value - gauss) + (surprise < Infinity ? UNSEEN * surprise : 0);
  return { stretch, start, end, value, size, error, spike };
}

/** A node may round to a limit, where the function need have no value. */
function checkIsLimit(stretch: Stretch, t: number): void {
  if (stretch.at(t) !== stretch.at(0)) throw new RangeError(`The function gives NaN at x = ${stretch.at(t)}`);
}
