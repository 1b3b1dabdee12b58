import { ConvergenceError, ShapeError } from "../../core/errors.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { Vector, type VectorLike } from "../../linalg/vector.ts";

/** A method's way through the solution. Its time runs forwards from zero. */
export interface Stepper {
  readonly time: number;
  readonly y: Float64Array;
  /** Takes one step that meets the tolerance. */
  advance(): void;
  /** The solution at a time within the last step. */
  at(time: number): Float64Array;
}

/** A component is followed in proportion to its size until it has fallen to this share of its peak. */
const FAINTEST = 1e-6;

/** The equation in a time that runs from 0 to `span`, and the measure of errors that all methods share. */
export class System {
  readonly size: number;
  readonly span: number;
  private readonly direction: number;
  private readonly peaks: Float64Array;
  private highestPeak: number = 0;
  private hasMetNaN: boolean = false;

  constructor(
    private readonly slope: (t: number, y: Vector) => VectorLike,
    private readonly firstTime: number,
    private readonly lastTime: number,
    readonly start: Float64Array,
    readonly tolerance: number,
    private readonly maxStep: number,
  ) {
    this.size = start.length;
    this.span = Math.abs(lastTime - firstTime);
    this.direction = lastTime < firstTime ? -1 : 1;
    this.peaks = this.zeros();
    this.accept(start);
  }

  zeros(): Float64Array {
    return allocate(Float64Array, this.size);
  }

  /** The caller's time. */
  clock(time: number): number {
    return time >= this.span ? this.lastTime : this.firstTime + this.direction * time;
  }

  /** A trial step may leave the function's domain, so NaN is no error yet. */
  slopeAt(time: number, y: Float64Array, result: Float64Array): Float64Array {
    checkInterrupt();
    if (!y.every(Number.isFinite)) return result.fill(NaN);
    const given = this.slope(this.clock(time), Vector.from(y));
    if (given.length !== this.size) {
      throw new ShapeError(`The slope must have ${this.size} elements, as start has, not ${given.length}`);
    }
    for (let i = 0; i < this.size; i++) {
      result[i] = this.direction * (given instanceof Vector ? given.get(i) : given[i]);
      if (Number.isNaN(result[i])) this.hasMetNaN = true;
    }
    return result;
  }

  accept(y: Float64Array): void {
    this.hasMetNaN = false;
    for (let i = 0; i < this.size; i++) {
      this.peaks[i] = Math.max(this.peaks[i], Math.abs(y[i]));
      this.highestPeak = Math.max(this.highestPeak, this.peaks[i]);
    }
  }

  /** The error that component i may take on in a step from `before` to `after`, at the given slope. */
  allowance(i: number, time: number, before: number, after: number, slope: number): number {
    const size = Math.max(Math.abs(before), Math.abs(after), FAINTEST * this.peaks[i]);
    // What starts at zero has no size of its own, and may be nothing but the rounding of the others.
    const ofOthers = this.start[i] === 0 ? 4 * this.highestPeak : 0;
    // A jump in the slope cannot be placed more finely than time is resolved.
    const ofTime = 16 * (this.highestPeak === 0 ? this.span : time) * Math.abs(slope);
    return this.tolerance * size + Number.EPSILON * (ofOthers + ofTime) + 1e-300;
  }

  /** The step to take instead of `wanted`. One too short to move time on is the end. */
  limit(time: number, wanted: number, y: Float64Array): number {
    if (wanted > 2 * Number.EPSILON * time + 1e-300) return Math.min(wanted, this.maxStep, this.span - time);
    const place = `t = ${this.clock(time)}, where y is ${Vector.from(y)}`;
    if (this.hasMetNaN) throw new RangeError(`The slope is NaN just after ${place}`);
    throw new ConvergenceError(`The solution blows up, or its slope does, at ${place}`);
  }

  /** The time after a step, which is exactly `span` after the last. */
  after(time: number, step: number): number {
    return step >= this.span - time ? this.span : time + step;
  }
}

/** Adds the weighted sum of the first `weights.length` terms, times `factor`, to `sum`. */
export function addTerms(
  sum: Float64Array,
  terms: readonly Float64Array[],
  weights: readonly number[],
  factor: number = 1,
): Float64Array {
  for (let i = 0; i < sum.length; i++) {
    let change = 0;
    for (let k = 0; k < weights.length; k++) change += weights[k] * terms[k][i];
    sum[i] += factor * change;
  }
  return sum;
}
