import { checkInteger } from "../core/checks.ts";
import { EstimationError } from "../core/errors.ts";
import { packedGrid } from "../core/grid.ts";
import { allocate, pollAt } from "../core/host.ts";
import { type OptionSet, resolveOptions, SEED_RULE } from "../core/options.ts";
import { Random } from "../core/random.ts";
import { powerOfTwoNear } from "../linalg/arrays/reductions.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { packPoints } from "../linalg/point-list.ts";
import { Vector } from "../linalg/vector.ts";
import { Clustering, type PointSet } from "./clustering.ts";

/** Options for `kMeans`. */
export interface KMeansOptions {
  /** The same seed and points give the same clusters; 0 by default. */
  seed?: number;
  /** How many random starts are tried, of which the best is kept; 10 by default. */
  attempts?: number;
}

/** What `kMeans` finds. */
export interface Clusters {
  /** One row for each cluster. */
  centers: Matrix;
  /** For each point, the row of its nearest centre. */
  labels: Vector;
  /** The sum of the squared distances from the points to their centres. */
  inertia: number;
}

const KIND: OptionSet<Required<KMeansOptions>> = {
  name: "kMeans",
  rules: { seed: SEED_RULE, attempts: { default: 10, integer: true, min: 1 } },
};
const MOST_ITERATIONS = 300;

/**
 * Groups the rows of `points` around `k` centres, by k-means++ and Lloyd's iteration. Distances are Euclidean, so
 * the columns should be in comparable units. Fewer than `k` distinct points are an `EstimationError`.
 * @example
 * kMeans([[0, 0], [0, 1], [9, 9], [9, 8]], 2).centers
 */
export function kMeans(points: MatrixLike, k: number, options: KMeansOptions = {}): Clusters {
  const { seed, attempts } = resolveOptions(KIND, options);
  checkInteger("k", k, 1);
  const given = points instanceof Matrix ? points : Matrix.from(points);
  const { rows, cols } = given;
  const tooFew = (count: number): Error =>
    new EstimationError(`${k} clusters need at least as many distinct points, not ${count}`);
  if (rows < k || cols === 0) throw tooFew(cols && rows);
  const all = new Rows(rows, cols, packPoints("points", given, cols));
  // Centred and scaled, so that sums keep their digits and squares their range.
  const origin = all.matrix.mean({ axis: 0 });
  const unit = powerOfTwoNear(all.matrix.subInPlace(origin).abs().max());
  all.matrix.divInPlace(unit);
  const clustering = new Clustering(all, new Rows(k, cols), new Random(seed), MOST_ITERATIONS);
  const { centers, labels } = clustering;
  const group = allocate(Int32Array, rows);
  const attempt = (): Clusters => {
    for (let i = 0; i < rows; i++) group[i] = i;
    const count = clustering.split(group);
    if (count < k) throw tooFew(count);
    let inertia = 0;
    for (let i = 0; i < rows; i++) {
      pollAt(i);
      inertia += all.distance(i, centers, labels[i]);
    }
    return { centers: centers.matrix.mul(unit).add(origin), labels: Vector.from(labels), inertia };
  };
  let best = attempt();
  for (let made = 1; made < attempts; made++) {
    const next = attempt();
    if (next.inertia < best.inertia) best = next;
  }
  return { ...best, inertia: best.inertia * unit * unit };
}

class Rows implements PointSet {
  readonly matrix: Matrix;

  constructor(
    readonly count: number,
    readonly dimensions: number,
    private readonly data: Float64Array = allocate(Float64Array, count * dimensions),
  ) {
    this.matrix = new Matrix(packedGrid("f64", data, count, dimensions));
  }

  row(index: number): Float64Array {
    return this.data.subarray(index * this.dimensions, (index + 1) * this.dimensions);
  }

  setRow(index: number, values: ArrayLike<number>): void {
    this.data.set(values, index * this.dimensions);
  }

  distance(index: number, other: this, otherIndex: number): number {
    const { data, dimensions } = this;
    let sum = 0;
    for (let i = 0; i < dimensions; i++) {
      const gap = data[index * dimensions + i] - other.data[otherIndex * dimensions + i];
      sum += gap * gap;
    }
    return sum;
  }

  accumulate(index: number, sign: number, sums: Float64Array, offset: number): void {
    const { data, dimensions } = this;
    for (let i = 0; i < dimensions; i++) sums[offset + i] += sign * data[index * dimensions + i];
  }

  setMean(index: number, count: number, sums: Float64Array, offset: number): void {
    const { data, dimensions } = this;
    for (let i = 0; i < dimensions; i++) data[index * dimensions + i] = sums[offset + i] / count;
  }
}
