import { checkIndex, checkInteger, checkNumber } from "../../core/checks.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid } from "../../core/grid.ts";
import { pollAt } from "../../core/host.ts";
import { restore } from "../../core/json.ts";
import { Vector, type VectorLike, vectorOver } from "../../linalg/vector.ts";

/** Equal bins. Each field has one value for each dimension, or a single one for all of them. */
export type Bins = {
  /** Where the first bin starts and the last one ends. */
  range: [number, number] | [number, number][];
  /** The number of bins. */
  bins: number | VectorLike;
};

/** The earlier spelling of `Bins`. */
export type BinRange = {
  /** Where the first bin starts. */
  min: number | VectorLike;
  /** Where the last bin ends. */
  max: number | VectorLike;
  /** The number of bins. */
  bins: number | VectorLike;
};

/**
 * Maps points of an n-dimensional range linearly to bins. Values beyond the range go to the bins at its ends.
 * @example
 * new BinMapper({ range: [[0, 1], [0, 100]], bins: [4, 10] }).binOf([0.3, 250])
 */
export class BinMapper {
  /** Where the first bin of each dimension starts. */
  readonly min: readonly number[];
  /** Where the last bin of each dimension ends. */
  readonly max: readonly number[];
  /** The number of bins in each dimension. */
  readonly bins: readonly number[];

  /**
   * There are as many dimensions as the range's arrays have values.
   * @example
   * new BinMapper({ range: [0, 256], bins: [8, 8, 8] }).size
   */
  constructor(range: Bins | BinRange) {
    const fields = [...endsOf(range), range.bins];
    const dimensions = fields.find((field) => typeof field !== "number")?.length ?? 1;
    checkInteger("The number of dimensions", dimensions, 1, 1024);
    [this.min, this.max, this.bins] = fields.map((field, k) =>
      perDimension(["min", "max", "bins"][k], field, dimensions),
    );
    for (let d = 0; d < dimensions; d++) {
      checkInteger("The number of bins", this.bins[d], 1, 2 ** 31 - 1);
      checkNumber("min", this.min[d]);
      checkNumber("max", this.max[d]);
      checkNumber("The width of the range", this.max[d] - this.min[d]);
      if (this.min[d] >= this.max[d])
        throw new RangeError(`min must be less than max, but they are ${this.min[d]} and ${this.max[d]}`);
    }
  }

  /** The number of dimensions. */
  get dimensions(): number {
    return this.bins.length;
  }

  /** The number of bins in all. */
  get size(): number {
    return this.bins.reduce((product, count) => product * count);
  }

  /**
   * The bin of a value, or for a point its bin in each dimension. A bin includes its lower edge. NaN is a `RangeError`.
   * @example
   * new BinMapper({ range: [0, 1], bins: 10 }).binOf(0.25)
   */
  binOf(value: number): number;
  binOf(point: VectorLike): number[];
  binOf(point: number | VectorLike): number | number[] {
    const bins = this.coordinates(point).map((value, dimension) => {
      if (Number.isNaN(value)) throw new RangeError("NaN belongs to no bin");
      return saturatedBin(value, this.min[dimension], this.max[dimension], this.bins[dimension]);
    });
    return typeof point === "number" ? bins[0] : bins;
  }

  /**
   * The place of a point's bin among all `size` bins, where the last dimension varies fastest.
   * @example
   * new BinMapper({ range: [0, 256], bins: [8, 8, 8] }).indexOf([255, 0, 40])
   */
  indexOf(point: VectorLike): number {
    checkInteger("The number of bins in all", this.size, 1, Number.MAX_SAFE_INTEGER);
    return this.binOf(point).reduce((index, bin, dimension) => index * this.bins[dimension] + bin, 0);
  }

  /**
   * The middle of a bin.
   * @example
   * new BinMapper({ range: [0, 1], bins: 10 }).centerOf(2)
   */
  centerOf(bin: number): number;
  centerOf(bin: VectorLike): Vector;
  centerOf(bin: number | VectorLike): number | Vector {
    const center = this.coordinates(bin).map((index, dimension) => {
      checkIndex("Bin", index, this.bins[dimension]);
      return this.edge(dimension, index + 0.5);
    });
    return typeof bin === "number" ? center[0] : Vector.from(center);
  }

  /**
   * The edges of the bins of one dimension: one more than there are bins.
   * @example
   * new BinMapper({ range: [0, 1], bins: 4 }).edges()
   */
  edges(dimension: number = 0): Vector {
    return this.positions(dimension, 0, 1);
  }

  /**
   * The middles of the bins of one dimension.
   * @example
   * new BinMapper({ range: [0, 1], bins: 4 }).centers()
   */
  centers(dimension: number = 0): Vector {
    return this.positions(dimension, 0.5, 0);
  }

  /**
   * Where a bin starts; a fractional bin gives a place inside it.
   * @internal
   */
  edge(dimension: number, bin: number): number {
    return edgeOf(bin, this.min[dimension], this.max[dimension], this.bins[dimension]);
  }

  private positions(dimension: number, shift: number, extra: number): Vector {
    checkIndex("Dimension", dimension, this.dimensions);
    const line = allocateGrid("f64", 1, this.bins[dimension] + extra);
    for (let bin = 0; bin < line.cols; bin++) {
      pollAt(bin);
      line.data[bin] = this.edge(dimension, bin + shift);
    }
    return vectorOver(line);
  }

  private coordinates(point: number | VectorLike): number[] {
    return perDimension("The point", typeof point === "number" ? [point] : point, this.dimensions);
  }

  /** What `JSON.stringify` writes: the range and the bins of each dimension. */
  toJSON(): { min: number[]; max: number[]; bins: number[] } {
    return { min: [...this.min], max: [...this.max], bins: [...this.bins] };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * BinMapper.fromJSON(JSON.stringify(new BinMapper({ range: [0, 1], bins: 4 })))
   */
  static fromJSON(json: unknown): BinMapper {
    return restore("BinMapper", json, { min: [0], max: [0], bins: [0] }, (range) => new BinMapper(range));
  }
}

/** The bin of a value that is not NaN. */
export function saturatedBin(value: number, min: number, max: number, bins: number): number {
  const position = ((value - min) * bins) / (max - min);
  if (position <= 0) return 0;
  if (position >= bins) return bins - 1;
  // Rounding may put a value on the wrong side of the edge nearest to it, so that edge decides.
  const nearest = (position + 0.5) | 0;
  if (Math.abs(position - nearest) > 1e-3 || nearest === 0 || nearest === bins) return position | 0;
  return value < edgeOf(nearest, min, max, bins) ? nearest - 1 : nearest;
}

function edgeOf(bin: number, min: number, max: number, bins: number): number {
  return bin === bins ? max : min + (bin * (max - min)) / bins;
}

function endsOf(bins: Bins | BinRange): (number | VectorLike)[] {
  if (!("range" in bins)) return [bins.min, bins.max];
  if ("min" in bins || "max" in bins) throw new TypeError("Give either range, or min and max");
  const { range } = bins;
  if (typeof range[0] === "number") return range;
  return [0, 1].map((end) => (range as [number, number][]).map((ends) => ends[end]));
}

function perDimension(name: string, field: number | VectorLike, dimensions: number): number[] {
  if (typeof field === "number") return Array.from({ length: dimensions }, () => field);
  if (field.length === dimensions) return Vector.from(field).toArray();
  throw new ShapeError(`${name} needs one value for each of ${dimensions} dimensions, but has ${field.length}`);
}
