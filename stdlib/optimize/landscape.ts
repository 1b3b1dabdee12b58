import { ConvergenceError } from "../core/errors.ts";
import { checkInterrupt } from "../core/host.ts";
import { Vector } from "../linalg/vector.ts";
import type { Box } from "./bounds.ts";

export interface Point {
  readonly parameters: readonly number[];
  /** Infinity where the cost is NaN. */
  readonly value: number;
}

/** The parabola through three values along one parameter. */
export interface Section {
  readonly slope: number;
  readonly curvature: number;
}

/** A difference has a good step when the cost bends over it by this many of its rounding errors. */
const BEND = { least: 1e4, most: 1e7 };
/** Where the cost is straight, the step need not grow once it changes by this many. */
const AMPLE_CHANGE = 1e12;
const MOST_TRIES = 40;
const FARTHEST = 1e150;

/** A cost within its bounds, and the step at which each parameter's effect shows. No unit enters. */
export class Landscape {
  readonly steps: number[];

  constructor(
    readonly cost: (parameters: Vector) => number,
    readonly box: Box,
  ) {
    this.steps = box.start.map((value) => 1e-5 * (Math.abs(value) || 1));
  }

  at(wanted: readonly number[]): Point {
    checkInterrupt();
    const parameters = this.box.clamp(wanted);
    const value = parameters.every(Number.isFinite) ? this.cost(Vector.from(parameters)) : NaN;
    return { parameters, value: Number.isNaN(value) ? Infinity : value };
  }

  moved({ parameters }: Point, k: number, offset: number): Point {
    return this.at(parameters.with(k, parameters[k] + offset));
  }

  checkBounded({ parameters, value }: Point): void {
    const hasRunOff = parameters.some((own, k) => Math.abs(own) > FARTHEST * Math.max(1, Math.abs(this.box.start[k])));
    if (value > -Infinity && !hasRunOff) return;
    throw new ConvergenceError(`The cost has no minimum: it falls to ${value} at ${Vector.from(parameters)}`);
  }

  /** Finds a good step for parameter k, from the one that served last. */
  sectionAt(here: Point, k: number): Section {
    const size = Math.abs(here.parameters[k]);
    const longest = (this.box.upper[k] - this.box.lower[k]) / 4;
    const shortest = Math.max(1e3 * Number.EPSILON * size, 1 / FARTHEST);
    const first = this.steps[k];
    for (let tries = 0, last = 1; ; tries++) {
      const step = Math.min(longest, Math.max(shortest, this.steps[k]));
      this.steps[k] = step;
      const section = this.sectionBy(here, k, step);
      const [change, bend] = [Math.abs(section.slope) * step, Math.abs(section.curvature) * step * step];
      const noise = Number.EPSILON * (Math.abs(here.value) + Math.abs(section.slope) * size + change);
      let factor = 1;
      if (!(bend <= BEND.most * noise && bend < Infinity)) factor = step > shortest ? 1 / 16 : 1;
      else if (bend <= BEND.least * noise && change <= AMPLE_CHANGE * noise && step < longest) factor = 16;
      // A parameter without any effect must not grow its step from call to call.
      if (tries === MOST_TRIES && change + bend === 0) this.steps[k] = first;
      if (factor === 1 || (factor > 1 && last < 1) || tries === MOST_TRIES) return section;
      this.steps[k] *= factor;
      last = factor;
    }
  }

  /** Next to a bound, both other values lie on one side. */
  sectionBy(here: Point, k: number, step: number): Section {
    const own = here.parameters[k];
    const offsets = [
      own - step < this.box.lower[k] ? 2 * step : -step,
      own + step > this.box.upper[k] ? -2 * step : step,
    ];
    const [a, b] = offsets.map((wanted) => {
      const { parameters, value } = this.moved(here, k, wanted);
      const offset = parameters[k] - own;
      return { offset, secant: (value - here.value) / offset };
    });
    const half = (b.secant - a.secant) / (b.offset - a.offset);
    return { slope: a.secant - half * a.offset, curvature: 2 * half };
  }
}
