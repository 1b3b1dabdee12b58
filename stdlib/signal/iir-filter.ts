import { checkChoice, checkInteger, checkPositive } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { shapeText } from "../core/grid.ts";
import { restore } from "../core/json.ts";
import { checkSamples } from "../linalg/arrays/samples.ts";
import { ComplexVector } from "../linalg/complex-vector.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { gridOf, lineOf } from "../linalg/operands.ts";
import { checkFinite } from "../linalg/solvers/checks.ts";
import { Vector, type VectorLike, vectorOver } from "../linalg/vector.ts";
import { butterworthSections } from "./butterworth.ts";
import { filtered, filteredBothWays, isStable, type Section } from "./sections.ts";

/** Options of `IirFilter.butterworth`. */
export interface ButterworthOptions {
  /** The number of samples in a unit of time. With samples a second, cutoffs are in hertz. */
  rate: number;
  /** What passes, or with `"stop"` the band that does not. By default `"low"` for one cutoff, and `"band"` for two. */
  type?: "low" | "high" | "band" | "stop";
}

const HIGHEST_ORDER = 32;
const MOST_SECTIONS = 1000;
/** As a share of the rate. Nearer to 0 or to half the rate, rounding the coefficients moves the gain by over 1e-4. */
const CLOSEST_EDGE = 2e-7;

/**
 * A recursive filter, kept as second-order sections, which stay accurate at high orders and low cutoffs.
 * @example
 * const lowPass = IirFilter.butterworth(4, 5, { rate: 100 })
 * lowPass.apply(Vector.randomNormal(200, { seed: 1 }), { zeroPhase: true }).std()
 */
export class IirFilter {
  /** The number of samples in a unit of time. */
  readonly rate: number;
  private readonly cascade: readonly Section[];

  /**
   * A filter from rows of b0, b1, b2, a0, a1, a2, as SciPy's `output="sos"` gives them. It must be stable.
   * @example
   * new IirFilter([[0.5, 0, 0, 1, -0.5, 0]], { rate: 1 }).apply([1, 1, 1, 1])
   */
  constructor(sections: MatrixLike, options: { rate: number }) {
    const grid = gridOf(sections);
    if (grid.cols !== 6) throw new ShapeError(`Sections are rows of 6 coefficients, not a ${shapeText(grid)} matrix`);
    checkInteger("The number of sections", grid.rows, 1, MOST_SECTIONS);
    checkFinite(grid, "The matrix of sections");
    checkPositive("rate", options.rate);
    this.rate = options.rate;
    this.cascade = new Matrix(grid).toArray().map(([b0, b1, b2, a0, a1, a2], row) => {
      if (a0 === 0) throw new RangeError(`Section ${row} has 0 for a0, its fourth coefficient`);
      const section = { b0: b0 / a0, b1: b1 / a0, b2: b2 / a0, a1: a1 / a0, a2: a2 / a0 };
      if (!isStable(section)) throw new RangeError(`Section ${row} is unstable: a pole is not inside the unit circle`);
      return section;
    });
  }

  /**
   * The filter with the flattest pass band, as `scipy.signal.butter` designs it. Half the power passes at a cutoff.
   * With two cutoffs the filter has twice the order.
   * @example
   * IirFilter.butterworth(2, [45, 55], { rate: 1000, type: "stop" }).response([10, 45, 50]).abs()
   */
  static butterworth(order: number, cutoff: number | [number, number], options: ButterworthOptions): IirFilter {
    const cutoffs = typeof cutoff === "number" ? [cutoff] : cutoff;
    const { rate, type = cutoffs.length === 1 ? "low" : "band" } = options;
    checkInteger("order", order, 1, HIGHEST_ORDER);
    checkPositive("rate", rate);
    checkChoice("type", type, ["low", "high", "band", "stop"]);
    const isBand = type === "band" || type === "stop";
    if (cutoffs.length !== (isBand ? 2 : 1)) {
      throw new RangeError(`The type "${type}" takes ${isBand ? "two cutoffs, as [from, to]" : "one cutoff"}`);
    }
    const edges = cutoffs.map((one) => edgeOf(one, rate));
    if (isBand && edges[0] >= edges[1])
      throw new RangeError(`The cutoffs must increase, not be ${cutoffs.join(" and ")}`);
    return new IirFilter(rowsOf(butterworthSections(order, edges, type)), { rate });
  }

  /** A copy of the coefficients: a row of b0, b1, b2, 1, a1, a2 for each section. */
  get sections(): Matrix {
    return Matrix.from(rowsOf(this.cascade));
  }

  /**
   * The filtered signal, from a state of rest, as `scipy.signal.sosfilt` gives it. With `zeroPhase` the filter runs
   * forwards and backwards, as in `sosfiltfilt`: nothing is delayed, and the gain is squared.
   * @example
   * IirFilter.butterworth(2, 10, { rate: 100 }).apply(Vector.ones(8))
   */
  apply(signal: VectorLike, options: { zeroPhase?: boolean } = {}): Vector {
    const line = lineOf(signal);
    checkSamples("filter", line);
    return vectorOver((options.zeroPhase ? filteredBothWays : filtered)(this.cascade, line));
  }

  /**
   * What one pass does to a sine of each frequency: `abs` is the gain, and `arg` the shift of its phase.
   * @example
   * IirFilter.butterworth(4, 10, { rate: 100 }).response([1, 10, 20]).abs()
   */
  response(frequencies: VectorLike): ComplexVector {
    const angles = Vector.from(frequencies).mul((-2 * Math.PI) / this.rate);
    const delay = ComplexVector.from(angles.cos(), angles.sin());
    const quadratic = (c0: number, c1: number, c2: number): ComplexVector =>
      delay.mul(c2).add(c1).mulElements(delay).add(c0);
    return this.cascade.reduce(
      (gain, { b0, b1, b2, a1, a2 }) => gain.mulElements(quadratic(b0, b1, b2)).div(quadratic(1, a1, a2)),
      ComplexVector.from(Vector.ones(angles.length)),
    );
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * IirFilter.fromJSON(JSON.stringify(IirFilter.butterworth(2, 10, { rate: 100 })))
   */
  static fromJSON(json: unknown): IirFilter {
    return restore(
      "IirFilter",
      json,
      { sections: [[0]], rate: 0 },
      ({ sections, rate }) => new IirFilter(sections, { rate }),
    );
  }

  /** What `JSON.stringify` writes: the sections and the rate. */
  toJSON(): { sections: number[][]; rate: number } {
    return { sections: rowsOf(this.cascade), rate: this.rate };
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const count = this.cascade.length;
    return `IirFilter of ${count} section${count === 1 ? "" : "s"} at a rate of ${this.rate}`;
  }
}

/** A cutoff as a share of the rate. */
function edgeOf(cutoff: number, rate: number): number {
  const edge = cutoff / rate;
  if (!(edge > 0 && edge < 0.5)) {
    throw new RangeError(`A cutoff must lie between 0 and half the rate, ${rate / 2}, not ${cutoff}`);
  }
  if (Math.min(edge, 0.5 - edge) < CLOSEST_EDGE) {
    throw new RangeError(`A cutoff of ${cutoff} is too near 0 or half the rate of ${rate} for an accurate filter`);
  }
  return edge;
}

function rowsOf(sections: readonly Section[]): number[][] {
  return sections.map(({ b0, b1, b2, a1, a2 }) => [b0, b1, b2, 1, a1, a2]);
}
