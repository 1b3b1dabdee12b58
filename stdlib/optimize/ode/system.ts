import { ConvergenceError, ShapeError } from "../../core/errors.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { Vector, type VectorLike } from "../../linalg/vector.ts";

export type Slope = (t: number, y: Vector) => VectorLike;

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
/** A jump in the slope cannot be placed more finely than this share of the time. */
const TICK = 16 * Number.EPSILON;
/** For this share of the time after a jump, steps are excused the change of one tick. */
const AFTERMATH = 1e-6;
/** Where a component changes by more than these shares of its peak in one tick, the slope has a pole and no jump. */
const MOST_BLUR = { beforeJump: 1e-6, afterJump: 1e-2 };

/** The equation in a time that runs from 0 to `span`, and the measure of errors that all methods share. */
export class System {
  readonly size: number;
  readonly span: number;
  hasBlownUp: boolean = false;
  private readonly direction: number;
  private readonly peaks: Float64Array;
  private highestPeak: number = 0;
  private readonly latest: { time: number; y: Float64Array };
  /** Each component's change in one tick: over the latest step, or the most since a jump. */
  private readonly blurs: Float64Array;
  private jump: { time: number; aftermathEnd: number } | undefined;
  private hasMetNaN: boolean = false;

  constructor(
    private readonly slope: Slope,
    private readonly firstTime: number,
    private readonly lastTime: number,
    readonly start: Float64Array,
    readonly tolerance: number,
    private readonly maxStep: number,
  ) {
    this.size = start.length;
    this.span = Math.abs(lastTime - firstTime);
    this.direction = lastTime < firstTime ? -1 : 1;
    this.peaks = start.map(Math.abs);
    this.highestPeak = this.peaks.reduce((most, peak) => Math.max(most, peak));
    this.latest = { time: 0, y: start.slice() };
    this.blurs = this.zeros();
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
    if (!isFiniteThroughout(y)) return result.fill(NaN);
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

  accept(time: number, y: Float64Array): void {
    const { peaks, blurs, latest, jump } = this;
    // Leaving rest is a jump too.
    if (this.highestPeak === 0) this.noteJump(time);
    this.hasMetNaN = false;
    const tickPerStep = (TICK * time) / (time - latest.time);
    for (let i = 0; i < this.size; i++) {
      peaks[i] = Math.max(peaks[i], Math.abs(y[i]));
      this.highestPeak = Math.max(this.highestPeak, peaks[i]);
      blurs[i] = Math.max(jump ? blurs[i] : 0, Math.abs(y[i] - latest.y[i]) * tickPerStep);
      latest.y[i] = y[i];
    }
    latest.time = time;
    if (!this.jump || time <= this.jump.aftermathEnd) return;
    if (this.isBlurred(MOST_BLUR.afterJump)) throw this.failureAt(this.jump.time);
    this.jump = undefined;
  }

  /** The error that component i may take on in a step from `before` to `after`, at the given slope. */
  allowance(i: number, before: number, after: number, slope: number): number {
    const size = Math.max(Math.abs(before), Math.abs(after), FAINTEST * this.peaks[i]);
    // What starts at zero has no size of its own, and may be nothing but the rounding of the others.
    const ofOthers = this.start[i] === 0 ? 4 * Number.EPSILON * this.highestPeak : 0;
    const excusedTime = TICK * (this.highestPeak === 0 ? this.span : (this.jump?.time ?? 0));
    return this.tolerance * size + ofOthers + excusedTime * Math.abs(slope) + 1e-300;
  }

  /** The step to take instead of `wanted`. One too short to move time on has met a jump in the slope, or the end. */
  limit(wanted: number): number {
    const { time } = this.latest;
    if (wanted > (TICK / 8) * time + 1e-300) return Math.min(wanted, this.maxStep, this.span - time);
    if (this.jump || time === 0 || this.isBlurred(MOST_BLUR.beforeJump)) throw this.failureAt(time);
    this.noteJump(time);
    return Math.min(TICK * time, this.span - time);
  }

  /** The time after a step, which is exactly `span` after the last. */
  after(time: number, step: number): number {
    return step >= this.span - time ? this.span : time + step;
  }

  private noteJump(time: number): void {
    this.jump = { time, aftermathEnd: time * (1 + AFTERMATH) };
  }

  private isBlurred(share: number): boolean {
    return this.blurs.some((blur, i) => blur > share * this.peaks[i]);
  }

  private failureAt(time: number): Error {
    const place = `t = ${this.clock(time)}, where y is ${Vector.from(this.latest.y)}`;
    if (this.hasMetNaN) return new RangeError(`The slope is NaN just after ${place}`);
    this.hasBlownUp = true;
    return new ConvergenceError(`The solution blows up, or its slope does, at ${place}`);
  }
}

export function isFiniteThroughout(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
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
