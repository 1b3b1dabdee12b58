// The eigenproblem of diag(p) + zzᵀ, after Gu and Eisenstat. For singular values, the poles p are the squares of d.
import { ConvergenceError } from "../../core/errors.ts";
import { checkInterrupt } from "../../core/host.ts";

const MOST_STEPS = 200;

/** The roots λ of 1 + Σ zᵢ²/(pᵢ − λ). `d` ascends strictly and no weight is zero, so one lies above each pole. */
export class SecularEquation {
  /** A root is kept as its distance from the nearer pole, which gives its distance from any pole to full precision. */
  private readonly origins: Int32Array;
  private readonly offsets: Float64Array;
  /** The poles, as seen from the origin of the root that is being sought. */
  private readonly poles: Float64Array;

  constructor(
    private readonly d: Float64Array,
    private readonly z: Float64Array,
    private readonly isSquared: boolean,
  ) {
    this.origins = new Int32Array(d.length);
    this.offsets = new Float64Array(d.length);
    this.poles = new Float64Array(d.length);
    for (let j = 0; j < d.length; j++) this.findRoot(j);
    this.fitWeights();
  }

  /** Root j, or its square root for singular values. */
  value(j: number): number {
    const origin = this.d[this.origins[j]];
    return this.isSquared ? Math.sqrt(origin * origin + this.offsets[j]) : origin + this.offsets[j];
  }

  /** Writes the vector of root j, not normalised: element i goes to `target[start + places[i]]`. */
  writeVector(j: number, side: "left" | "right", target: Float64Array, start: number, places: Int32Array): void {
    const { d, z } = this;
    const origin = this.origins[j];
    const offset = this.offsets[j];
    for (let i = 0; i < d.length; i++) {
      const element = z[i] / (this.gap(i, origin) - offset);
      target[start + places[i]] = side === "left" ? d[i] * element : element;
    }
    // The first pole is the zero that stands for the row of weights.
    if (side === "left") target[start + places[0]] = -1;
  }

  /** pᵢ − pₖ, without cancellation. */
  private gap(i: number, k: number): number {
    const { d } = this;
    return this.isSquared ? (d[i] - d[k]) * (d[i] + d[k]) : d[i] - d[k];
  }

  private moveOrigin(j: number, origin: number): void {
    this.origins[j] = origin;
    for (let i = 0; i < this.poles.length; i++) this.poles[i] = this.gap(i, origin);
  }

  /** By Li's "middle way", which fits a pole to the terms on each side, within a bracket that always shrinks. */
  private findRoot(j: number): void {
    checkInterrupt();
    const { z, poles } = this;
    const isLast = j === z.length - 1;
    this.moveOrigin(j, j);
    let low = 0;
    let high = isLast ? 2 * z.reduce((sum, weight) => sum + weight * weight, 0) : poles[j + 1];
    let offset = high / 2;
    for (let step = 0; step < MOST_STEPS; step++) {
      let below = 0;
      let belowSlope = 0;
      for (let i = 0; i <= j; i++) {
        const ratio = z[i] / (poles[i] - offset);
        below += z[i] * ratio;
        belowSlope += ratio * ratio;
      }
      let above = 0;
      let aboveSlope = 0;
      for (let i = z.length - 1; i > j; i--) {
        const ratio = z[i] / (poles[i] - offset);
        above += z[i] * ratio;
        aboveSlope += ratio * ratio;
      }
      const value = 1 + below + above;
      if (step === 0 && !isLast && value < 0) {
        this.moveOrigin(j, j + 1);
        offset = -offset;
        high = 0;
      }
      this.offsets[j] = offset;
      if (Math.abs(value) <= 2 * Number.EPSILON * (1 + above - below)) return;
      if (value < 0) low = offset;
      else high = offset;

      const left = poles[j] - offset;
      const change = isLast
        ? (left * value) / (value - left * belowSlope)
        : middleWay(value, left, belowSlope, poles[j + 1] - offset, aboveSlope);
      if (Math.min(Math.abs(change), high - low) <= 2 * Number.EPSILON * Math.abs(offset)) return;
      offset += change;
      // A root may lie many orders of magnitude nearer to its pole than the bracket is wide.
      if (!(offset > low && offset < high)) offset = (low + high) / (low === 0 || high === 0 ? 64 : 2);
    }
    throw new ConvergenceError("The secular equation did not converge");
  }

  /** Replaces the weights by those for which the computed roots are exact (Löwner), so that the vectors are orthogonal. */
  private fitWeights(): void {
    const { z, origins, offsets } = this;
    const last = z.length - 1;
    for (let i = 0; i <= last; i++) {
      checkInterrupt();
      let square = offsets[last] - this.gap(i, origins[last]);
      for (let j = 0; j < last; j++) square *= (offsets[j] - this.gap(i, origins[j])) / this.gap(j < i ? j : j + 1, i);
      z[i] = Math.sign(z[i]) * Math.sqrt(square);
    }
  }
}

/** The step to the root of a constant plus two poles, `left` and `right` away, that match the value and the slopes. */
function middleWay(value: number, left: number, leftSlope: number, right: number, rightSlope: number): number {
  const a = (left + right) * value - left * right * (leftSlope + rightSlope);
  const b = left * right * value;
  const c = value - left * leftSlope - right * rightSlope;
  const root = Math.sqrt(Math.abs(a * a - 4 * b * c));
  return a > 0 ? (2 * b) / (a + root) : (a - root) / (2 * c);
}
