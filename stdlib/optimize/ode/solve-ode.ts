import { checkNumber, checkPositive } from "../../core/checks.ts";
import { ConvergenceError } from "../../core/errors.ts";
import { allocate, pollAt } from "../../core/host.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { Vector, type VectorLike } from "../../linalg/vector.ts";
import { BackwardDifferences } from "./backward-differences.ts";
import { DormandPrince } from "./dormand-prince.ts";
import { type Stepper, System } from "./system.ts";

/** Options for `solveOde`. */
export interface OdeOptions {
  /** The error allowed in one step, as a share of each component's size; 1e-8 by default. */
  tolerance?: number;
  /** The longest step; a fiftieth of the whole time by default. A pulse that is shorter may be stepped over. */
  maxStep?: number;
}

/** A solution that this many steps take no further than this share of the way will not arrive. */
const STALL: { steps: number; share: number } = { steps: 30_000, share: 1e-5 };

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
  let stepper: Stepper = new DormandPrince(system);
  let [steps, milestone] = [0, 0];
  for (let row = 0; row < stops.length; row++) {
    pollAt(row);
    const time = Math.abs(stops[row] - from);
    while (stepper.time < time) {
      if (stepper instanceof DormandPrince && stepper.isStiff) {
        stepper = new BackwardDifferences(system, stepper, stepper.step);
      }
      stepper.advance();
      if (++steps % STALL.steps !== 0) continue;
      if (stepper.time - milestone < STALL.share * system.span) {
        const cause = "the slope may jump back and forth there, or oscillate too fast for so long a time";
        throw new ConvergenceError(`The solution makes no headway at t = ${system.clock(stepper.time)}: ${cause}`);
      }
      milestone = stepper.time;
    }
    solution.setRow(row, time === stepper.time ? stepper.y : stepper.at(time));
  }
  return solution;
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
