import { checkNumber } from "../../core/checks.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, shapeText, sizeOf } from "../../core/grid.ts";
import { restore } from "../../core/json.ts";
import { formatNumber } from "../../linalg/arrays/format.ts";
import { readRun, readRuns, withRunBuffer } from "../../linalg/arrays/runs.ts";
import { Matrix, type MatrixLike } from "../../linalg/matrix.ts";
import type { VectorLike } from "../../linalg/vector.ts";
import { BinMapper, type BinRange, type Bins, saturatedBin } from "./bin-mapper.ts";
import { samplesOf } from "./samples.ts";

/**
 * Counts of pairs of values in equal bins. Values beyond the range count in the bins at its ends; NaN is left out.
 * @example
 * new Histogram2D({ range: [0, 1], bins: 4 }).addInPlace(Channel.random(9, 9), Channel.random(9, 9)).counts
 */
export class Histogram2D {
  /** Which pair goes to which bin. */
  readonly mapper: BinMapper;
  /** The count of each bin. The first value of a pair picks the row, and the second the column. */
  readonly counts: Matrix;

  /**
   * An empty histogram. A single range or number of bins stands for both dimensions.
   * @example
   * new Histogram2D({ range: [[0, 10], [-1, 1]], bins: [5, 4] })
   */
  constructor(range: Bins | BinRange) {
    this.mapper = new BinMapper({
      ...range,
      bins: typeof range.bins === "number" ? [range.bins, range.bins] : range.bins,
    });
    if (this.mapper.dimensions !== 2)
      throw new ShapeError(`A Histogram2D has 2 dimensions, not ${this.mapper.dimensions}`);
    this.counts = new Matrix(allocateGrid("f64", this.mapper.bins[0], this.mapper.bins[1]));
  }

  /** The sum of the counts. */
  get total(): number {
    return this.counts.sum();
  }

  /**
   * Counts a pair, or the pairs of elements of two vectors or matrices of one shape, with the given weight.
   * @example
   * new Histogram2D({ range: [0, 2], bins: 2 }).addInPlace([0.5, 1.5], [1.5, 1.5]).counts
   */
  addInPlace(
    first: number | VectorLike | MatrixLike,
    second: number | VectorLike | MatrixLike,
    weight: number = 1,
  ): this {
    checkNumber("The weight", weight);
    const [a, b] = [samplesOf(first), samplesOf(second)];
    if (a.rows !== b.rows || a.cols !== b.cols) {
      throw new ShapeError(`Cannot pair ${shapeText(a)} values with ${shapeText(b)} values: the shapes differ`);
    }
    const { min, max, bins } = this.mapper;
    const { data } = this.counts.grid;
    withRunBuffer(sizeOf(a), (seconds) =>
      readRuns(a, (firsts, count, start) => {
        readRun(b, start, count, seconds);
        for (let i = 0; i < count; i++) {
          if (Number.isNaN(firsts[i]) || Number.isNaN(seconds[i])) continue;
          const row = saturatedBin(firsts[i], min[0], max[0], bins[0]);
          data[row * bins[1] + saturatedBin(seconds[i], min[1], max[1], bins[1])] += weight;
        }
      }),
    );
    return this;
  }

  /** What `JSON.stringify` writes: the ranges and the counts. */
  toJSON(): { min: number[]; max: number[]; counts: number[][] } {
    return { min: [...this.mapper.min], max: [...this.mapper.max], counts: this.counts.toArray() };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Histogram2D.fromJSON(JSON.stringify(new Histogram2D({ range: [0, 1], bins: 2 })))
   */
  static fromJSON(json: unknown): Histogram2D {
    return restore("Histogram2D", json, { min: [0], max: [0], counts: [[0]] }, ({ min, max, counts }) => {
      const histogram = new Histogram2D({ min, max, bins: [counts.length, counts[0]?.length ?? 0] });
      histogram.counts.setAll(counts);
      return histogram;
    });
  }

  /** The range, the total and the counts. */
  toString(): string {
    const [from, to] = [this.mapper.min, this.mapper.max].map((corner) => corner.map(formatNumber).join(", "));
    return `Histogram2D from (${from}) to (${to}), total ${formatNumber(this.total)}\n${this.counts}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
