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
import { Clustering } from "./clustering.ts";
import { PointSet } from "./point-set.ts";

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
  const all = new PointSet(packPoints("points", given, cols), rows, cols);
  // Centred and scaled, so that sums keep their digits and squares their range.
  const origin = matrixOver(all).mean({ axis: 0 });
  const unit = powerOfTwoNear(matrixOver(all).subInPlace(origin).abs().max());
  matrixOver(all).divInPlace(unit);
  const centers = new PointSet<Float64Array>(allocate(Float64Array, k * cols), k, cols);
  const clustering = new Clustering(all, centers, new Random(seed), MOST_ITERATIONS);
  const { labels } = clustering;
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
    return { centers: matrixOver(centers).mul(unit).add(origin), labels: Vector.from(labels), inertia };
  };
  let best = attempt();
  for (let made = 1; made < attempts; made++) {
    const next = attempt();
    if (next.inertia < best.inertia) best = next;
  }
  return { ...best, inertia: best.inertia * unit * unit };
}

function matrixOver({ data, count, length }: PointSet<Float64Array>): Matrix {
  return new Matrix(packedGrid("f64", data, count, length));
}
