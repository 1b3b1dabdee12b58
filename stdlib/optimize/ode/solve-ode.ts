import { checkNumber, checkPositive } from "../../core/checks.ts";
import { ConvergenceError } from "../../core/errors.ts";
import { allocate, checkInterrupt, pollAt } from "../../core/host.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { Vector, type VectorLike } from "../../linalg/vector.ts";
import { BackwardDifferences } from "./backward-differences.ts";
import { DormandPrince } from "./dormand-prince.ts";
import { type Slope, type Stepper, System } from "./system.ts";

/** Options for `solveOde`. */
export interface OdeOptions {
  /** The error allowed in one step, as a share of each component's size; 1e-8 by default. */
  tolerance?: number;
  /** The longest step; a fiftieth of the whole time by default. A pulse that is shorter may be stepped over. */
  maxStep?: number;
}

/** A solution that this many steps take no further than this share of the way will not arrive. */
const STALL: { steps: number; share: number } = { steps: 30_000, share: 1e-5 };
/** The solution's timing is taken to be right to this many tolerances of the whole time, and at worst to this share. */
const DRIFT = 10;
const MOST_DRIFT = 1e-3;
/** Near a pole, a component grows by more than this share of itself in so short a time. */
const STEEP = 0.01;

/**
 * Solves y′ = slope(t, y), where y is `start` at the first of `times`, and gives one row for each time. Times rise or
 * fall. Steps adapt, and the method changes from Dormand–Prince to backward differences if the system is stiff.
 * A solution that blows up is a `ConvergenceError`.
 * @example
 * solveOde((t, y) => [y[1], -Math.sin(y[0])], Vector.linspace(0, 10, 6), [1, 0])
 */
export function solveOde(
  slope: (t: number, y: Vector) => VectorLike,
  times: VectorLike,
  start: VectorLike,
  options: OdeOptions = {},
): Matrix {
  const [stops, first] = [finiteValues("times", times), finiteValues("start", start)];
  const [from, to] = [stops[0], stops[stops.length - 1]];
  checkOrder(stops, to < from ? -1 : 1);
  const { tolerance = 1e-8, maxStep } = options;
  checkNumber("tolerance", tolerance, 1e-13, 0.1);
  if (maxStep !== undefined) checkPositive("maxStep", maxStep);
  const system = new System(slope, from, to, first, tolerance, maxStep ?? Math.abs(to - from) / 50);
  const solution = Matrix.zeros(stops.length, first.length);
  const march = new March(system);
  for (let row = 0; row < stops.length; row++) {
    pollAt(row);
    solution.setRow(row, march.to(Math.abs(stops[row] - from)));
  }
  checkNoPoleAt(to, march.to(system.span), slope, (to - from) * Math.min(DRIFT * tolerance, MOST_DRIFT), tolerance);
  return solution;
}

/** Steps through a system by the method that suits it. */
class March {
  private stepper: Stepper;
  private steps: number = 0;
  private milestone: number = 0;

  constructor(private readonly system: System) {
    this.stepper = new DormandPrince(system);
  }

  /** The solution at a time that is no earlier than the last one asked for. */
  to(time: number): Float64Array {
    while (this.stepper.time < time) {
      if (this.stepper instanceof DormandPrince && this.stepper.isStiff) {
        this.stepper = new BackwardDifferences(this.system, this.stepper, this.stepper.step);
      }
      this.stepper.advance();
      if (++this.steps % STALL.steps === 0) this.checkHeadway();
    }
    return time === this.stepper.time ? this.stepper.y : this.stepper.at(time);
  }

  private checkHeadway(): void {
    const { system, stepper } = this;
    if (stepper.time - this.milestone < STALL.share * system.span) {
      const cause = "the slope may jump back and forth there, or oscillate too fast for so long a time";
      throw new ConvergenceError(`The solution makes no headway at t = ${system.clock(stepper.time)}: ${cause}`);
    }
    this.milestone = stepper.time;
  }
}

/**
 * The errors of the steps may move a pole from the last time to just beyond it, by up to `drift`. So a solution that
 * ends steeply is followed that much further. The slope's own time stands still, since it may have no value there.
 */
function checkNoPoleAt(end: number, y: Float64Array, slope: Slope, drift: number, tolerance: number): void {
  const beyond = new System((_, state) => slope(end, state), 0, drift, y, tolerance, Infinity);
  const rates = beyond.slopeAt(0, y, beyond.zeros());
  if (!rates.some((rate, i) => (rate * beyond.span) / y[i] > STEEP && y[i] !== 0)) return;
  try {
    new March(beyond).to(beyond.span);
  } catch {
    if (beyond.hasBlownUp) {
      throw new ConvergenceError(`The solution blows up at t = ${end}, or too close to it for this tolerance`);
    }
    // Any other trouble lies beyond what was asked for.
    checkInterrupt();
  }
}

function finiteValues(name: string, given: VectorLike): Float64Array {
  if (given.length === 0) throw new RangeError(`${name} must have at least one element`);
  const vector = Vector.from(given);
  const values = allocate(Float64Array, vector.length);
  for (let i = 0; i < values.length; i++) {
    pollAt(i);
    values[i] = vector.get(i);
    if (!Number.isFinite(values[i])) throw new RangeError(`${name}[${i}] must be finite, not ${values[i]}`);
  }
  return values;
}

function checkOrder(times: Float64Array, direction: number): void {
  for (let i = 1; i < times.length; i++) {
    if (direction * (times[i] - times[i - 1]) >= 0) continue;
    throw new RangeError(`times must rise or fall throughout, but times[${i}] is ${times[i]} after ${times[i - 1]}`);
  }
}
