import { checkNumber } from "../../core/checks.ts";
import { packedGrid, sizeOf } from "../../core/grid.ts";
import { allocate, pollAt } from "../../core/host.ts";
import { restore } from "../../core/json.ts";
import { copyOf } from "../../linalg/arrays/copy.ts";
import { formatNumber } from "../../linalg/arrays/format.ts";
import { readRuns } from "../../linalg/arrays/runs.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { Vector, type VectorLike, vectorOver } from "../../linalg/vector.ts";
import { BinMapper, type BinRange, type Bins, saturatedBin } from "./bin-mapper.ts";
import { countBytes, samplesOf } from "./samples.ts";

/**
 * Counts of values in equal bins. Values beyond the range count in the bins at its ends; NaN is left out.
 * @example
 * new Histogram1D({ range: [0, 10], bins: 5 }).addInPlace([1, 2, 2.5, 9, 99]).counts
 */
export class Histogram1D {
  /** Which value goes to which bin. */
  readonly mapper: BinMapper;
  /** @internal */
  readonly bins: Float64Array;

  /**
   * An empty histogram.
   * @example
   * new Histogram1D({ range: [-1, 1], bins: 20 })
   */
  constructor(range: {
    /** Where the first bin starts and the last one ends. */
    range: [number, number];
    /** The number of bins. */
    bins: number;
  });
  /** The earlier spelling. */
  constructor(range: { min: number; max: number; bins: number });
  constructor(range: (Bins | BinRange) & { bins: number }) {
    this.mapper = new BinMapper(range);
    this.bins = allocate(Float64Array, range.bins);
  }

  /** The count of each bin, as a view that writes through. */
  get counts(): Vector {
    return vectorOver(packedGrid("f64", this.bins, 1, this.bins.length));
  }

  /** The middle of each bin. */
  get centers(): Vector {
    return this.mapper.centers();
  }

  /** The sum of the counts. */
  get total(): number {
    return this.counts.sum();
  }

  /**
   * Counts a value, or every element of a vector or matrix, with the given weight.
   * @example
   * new Histogram1D({ range: [0, 1], bins: 4 }).addInPlace(Matrix.random(10, 10)).total
   */
  addInPlace(values: number | VectorLike | MatrixLike, weight: number = 1): this {
    checkNumber("The weight", weight);
    const samples = samplesOf(values);
    if (samples.type === "u8" && sizeOf(samples) > 256) {
      for (const [value, count] of countBytes(samples).entries())
        this.addRun(Float64Array.of(value), 1, count * weight);
    } else {
      readRuns(samples, (run, count) => this.addRun(run, count, weight));
    }
    return this;
  }

  /** @internal */
  addRun(values: ArrayLike<number>, count: number, weight: number): void {
    const { bins } = this;
    const [min, max] = [this.mapper.min[0], this.mapper.max[0]];
    for (let i = 0; i < count; i++) {
      if (!Number.isNaN(values[i])) bins[saturatedBin(values[i], min, max, bins.length)] += weight;
    }
  }

  /**
   * The running sum of the counts.
   * @example
   * Channel.random(8, 8).histogram({ bins: 4 }).cumulative()
   */
  cumulative(): Vector {
    return Vector.from(this.bins).cumsum();
  }

  /**
   * The value below which the given fraction of the counts lies, taking them as even within each bin.
   * @example
   * Channel.random(50, 50).histogram().quantile(0.5)
   */
  quantile(fraction: number): number {
    checkNumber("The fraction", fraction, 0, 1);
    const sums = copyOf(this.cumulative().grid).data;
    const wanted = fraction * sums[sums.length - 1];
    const bin = this.bins.findIndex((count, index) => {
      pollAt(index);
      return count > 0 && sums[index] >= wanted;
    });
    if (bin < 0) throw new RangeError("An empty histogram has no quantiles");
    return this.mapper.edge(0, bin + 1 - (sums[bin] - wanted) / this.bins[bin]);
  }

  /** What `JSON.stringify` writes: the range and the counts. */
  toJSON(): { min: number; max: number; counts: number[] } {
    return { min: this.mapper.min[0], max: this.mapper.max[0], counts: this.counts.toArray() };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Histogram1D.fromJSON(JSON.stringify(new Histogram1D({ range: [0, 1], bins: 4 })))
   */
  static fromJSON(json: unknown): Histogram1D {
    return restore("Histogram1D", json, { min: 0, max: 0, counts: [0] }, ({ min, max, counts }) => {
      const histogram = new Histogram1D({ min, max, bins: counts.length });
      histogram.bins.set(counts);
      return histogram;
    });
  }

  /** The range, the total and the counts. */
  toString(): string {
    const range = `${formatNumber(this.mapper.min[0])} to ${formatNumber(this.mapper.max[0])}`;
    return `Histogram1D from ${range}, total ${formatNumber(this.total)}\n${this.counts}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
