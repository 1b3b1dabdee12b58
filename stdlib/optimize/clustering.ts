import { allocate, checkInterrupt } from "../core/host.ts";
import type { Random } from "../core/random.ts";
import type { PointSet } from "./point-set.ts";

/** Splits one group of points after another into clusters, by k-means++ (Arthur and Vassilvitskii). */
export class Clustering<Points extends PointSet> {
  private readonly k: number;
  /** The sizes of the clusters of the latest split; some may be empty. */
  readonly sizes: Int32Array;
  private readonly sums: Float64Array;
  /** For each centre, the squared distance within which no other can be as near. */
  private readonly cores: Float64Array;
  // These three are indexed by the position in the group.
  readonly labels: Int32Array;
  private readonly distances: Float64Array;
  private readonly sorted: Int32Array;

  /** `centers` has a row for each cluster that a split may make, and gets those of the latest. */
  constructor(
    private readonly points: Points,
    readonly centers: Points,
    private readonly random: Random,
    private readonly mostIterations: number,
  ) {
    const k = centers.count;
    this.k = k;
    this.sizes = allocate(Int32Array, k);
    this.sums = allocate(Float64Array, k * points.dimensions);
    this.cores = allocate(Float64Array, k);
    this.labels = allocate(Int32Array, points.count);
    this.distances = allocate(Float64Array, points.count);
    this.sorted = allocate(Int32Array, points.count);
  }

  /** Sorts the indices in `group` by cluster, and gives the number of centres. Each belongs to its nearest centre. */
  split(group: Int32Array): number {
    const count = this.seed(group);
    this.sizes.fill(0, 0, count);
    for (let i = 0; i < group.length; i++) this.sizes[this.labels[i]]++;
    // With fewer centres, each of the distinct points is one already.
    if (count === this.k && group.length > count) this.iterate(group);
    this.sortByLabel(group, count);
    return count;
  }

  /** Draws each centre with a chance that follows its squared distance from the nearest one so far. */
  private seed(group: Int32Array): number {
    const { points, centers, labels, distances, random } = this;
    distances.fill(Infinity, 0, group.length);
    for (let count = 0, chosen = random.below(group.length); ; ) {
      centers.setRow(count, points.row(group[chosen]));
      let total = 0;
      for (let i = 0; i < group.length; i++) {
        checkInterrupt();
        const distance = points.distance(group[i], centers, count);
        if (distance < distances[i]) {
          distances[i] = distance;
          labels[i] = count;
        }
        total += distances[i];
      }
      if (++count === this.k || total === 0) return count;
      for (let i = 0, left = random.uniform() * total; i < group.length && left >= 0; left -= distances[i++]) {
        if (distances[i] > 0) chosen = i;
      }
    }
  }

  /** Lloyd's iteration. The sums change only by the points that move. */
  private iterate(group: Int32Array): void {
    const { points, centers, labels, sizes, sums, cores, k } = this;
    const { dimensions } = points;
    sums.fill(0);
    for (let i = 0; i < group.length; i++) {
      checkInterrupt();
      points.accumulate(group[i], 1, sums, labels[i] * dimensions);
    }
    for (let iteration = 0, moved = true; moved && iteration < this.mostIterations; iteration++) {
      for (let label = 0; label < k; label++) {
        if (sizes[label] > 0) centers.setMean(label, sizes[label], sums, label * dimensions);
      }
      this.measureCores();
      moved = false;
      for (let i = 0; i < group.length; i++) {
        checkInterrupt();
        if (points.distance(group[i], centers, labels[i]) < cores[labels[i]]) continue;
        const label = this.nearestCenter(group[i]);
        if (label === labels[i]) continue;
        points.accumulate(group[i], -1, sums, labels[i] * dimensions);
        points.accumulate(group[i], 1, sums, label * dimensions);
        sizes[labels[i]]--;
        sizes[label]++;
        labels[i] = label;
        moved = true;
      }
    }
  }

  /** Half the way to the nearest other centre, by the triangle inequality (Elkan). */
  private measureCores(): void {
    const { centers, cores, k } = this;
    cores.fill(Infinity);
    for (let a = 0; a < k; a++) {
      checkInterrupt();
      for (let b = 0; b < a; b++) {
        const core = centers.distance(a, centers, b) / 4;
        cores[a] = Math.min(cores[a], core);
        cores[b] = Math.min(cores[b], core);
      }
    }
  }

  /** The first of equally near ones, as on the way down a vocabulary's tree. */
  private nearestCenter(index: number): number {
    let nearest = 0;
    let least = Infinity;
    for (let label = 0; label < this.k; label++) {
      const distance = this.points.distance(index, this.centers, label);
      if (distance >= least) continue;
      least = distance;
      nearest = label;
    }
    return nearest;
  }

  private sortByLabel(group: Int32Array, count: number): void {
    const { labels, sizes, sorted } = this;
    const next = [0];
    for (let label = 1; label < count; label++) next.push(next[label - 1] + sizes[label - 1]);
    for (let i = 0; i < group.length; i++) sorted[next[labels[i]]++] = group[i];
    group.set(sorted.subarray(0, group.length));
  }
}
