import { ShapeError } from "../core/errors.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";

/** Limits on parameters. A callback never sees values beyond them. */
export interface Bounds {
  /** The least value of each parameter; `-Infinity` for one that has none. */
  lower?: VectorLike;
  /** The greatest value of each parameter; `Infinity` for one that has none. */
  upper?: VectorLike;
}

/** A start and its bounds, checked against each other. */
export class Box {
  readonly start: number[];
  readonly lower: number[];
  readonly upper: number[];

  constructor(start: VectorLike, { lower, upper }: Bounds) {
    this.start = Vector.from(start).toArray();
    if (start.length === 0) throw new RangeError("start needs a guess for at least one parameter");
    this.lower = this.sideOf("lower", lower, -Infinity);
    this.upper = this.sideOf("upper", upper, Infinity);
    for (const [k, value] of this.start.entries()) {
      const [least, most] = [this.lower[k], this.upper[k]];
      if (!Number.isFinite(value)) throw new RangeError(`start[${k}] must be finite, not ${value}`);
      if (!(least < most)) throw new RangeError(`lower[${k}] must be below upper[${k}]: they are ${least} and ${most}`);
      if (value < least || value > most) {
        throw new RangeError(`start[${k}] is ${value}, outside its bounds of ${least} and ${most}`);
      }
    }
  }

  contains(parameters: readonly number[]): boolean {
    return !parameters.some((value, k) => value < this.lower[k] || value > this.upper[k]);
  }

  clamp(parameters: readonly number[]): number[] {
    return parameters.map((value, k) => Math.min(this.upper[k], Math.max(this.lower[k], value)));
  }

  /** Whether parameter k is on the bound that lies in `direction`. */
  blocks(parameters: readonly number[], k: number, direction: number): boolean {
    return direction > 0 ? parameters[k] >= this.upper[k] : direction < 0 && parameters[k] <= this.lower[k];
  }

  private sideOf(name: string, given: VectorLike | undefined, open: number): number[] {
    const { start } = this;
    if (!given) return start.map(() => open);
    if (given.length === start.length) return Vector.from(given).toArray();
    throw new ShapeError(`${name} needs a bound for each of the ${start.length} parameters, not ${given.length}`);
  }
}
