import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Random } from "../../core/random.ts";
import { DescriptorSet } from "./tree/descriptor-set.ts";

/** Lloyd's iteration goes on moving a few descriptors long after the clusters have stopped getting better. */
const MOST_ITERATIONS = 10;

/** Splits one group of descriptors after another into at most `k` clusters, by k-means++ (Arthur and Vassilvitskii). */
export class KMeans {
  /** The centres of the latest split. */
  readonly centers: DescriptorSet;
  /** The sizes of its clusters; some may be empty. */
  readonly sizes: Int32Array;
  private readonly sums: Float64Array;
  // These three are indexed by the position in the group.
  private readonly labels: Int32Array;
  private readonly distances: Float64Array;
  private readonly sorted: Int32Array;

  constructor(
    private readonly descriptors: DescriptorSet,
    private readonly k: number,
    private readonly random: Random,
  ) {
    this.centers = DescriptorSet.create(descriptors.type, k, descriptors.length);
    this.sizes = allocate(Int32Array, k);
    this.sums = allocate(Float64Array, k * descriptors.dimensions);
    this.labels = allocate(Int32Array, descriptors.count);
    this.distances = allocate(Float64Array, descriptors.count);
    this.sorted = allocate(Int32Array, descriptors.count);
  }

  /** Sorts the indices in `group` by cluster, and gives the number of centres. Each belongs to its nearest centre. */
  split(group: Int32Array): number {
    const count = this.seed(group);
    this.sizes.fill(0, 0, count);
    for (let i = 0; i < group.length; i++) this.sizes[this.labels[i]]++;
    // With fewer centres, each of the distinct descriptors is one already.
    if (count === this.k && group.length > count) this.iterate(group);
    this.sortByLabel(group, count);
    return count;
  }

  /** Draws each centre with a chance that follows its squared distance from the nearest one so far. */
  private seed(group: Int32Array): number {
    const { descriptors, centers, labels, distances, random } = this;
    distances.fill(Infinity, 0, group.length);
    for (let count = 0, chosen = random.below(group.length); ; ) {
      centers.setRow(count, descriptors.row(group[chosen]));
      let total = 0;
      for (let i = 0; i < group.length; i++) {
        checkInterrupt();
        const distance = descriptors.distance(group[i], centers, count);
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

  /** Lloyd's iteration. The sums change only by the descriptors that move. */
  private iterate(group: Int32Array): void {
    const { descriptors, centers, labels, sizes, sums, k } = this;
    const { dimensions } = descriptors;
    sums.fill(0);
    for (let i = 0; i < group.length; i++) {
      checkInterrupt();
      descriptors.accumulate(group[i], 1, sums, labels[i] * dimensions);
    }
    for (let iteration = 0, moved = true; moved && iteration < MOST_ITERATIONS; iteration++) {
      for (let label = 0; label < k; label++) {
        if (sizes[label] > 0) centers.setMean(label, sizes[label], sums, label * dimensions);
      }
      moved = false;
      for (let i = 0; i < group.length; i++) {
        const label = this.nearestCenter(group[i]);
        if (label === labels[i]) continue;
        descriptors.accumulate(group[i], -1, sums, labels[i] * dimensions);
        descriptors.accumulate(group[i], 1, sums, label * dimensions);
        sizes[labels[i]]--;
        sizes[label]++;
        labels[i] = label;
        moved = true;
      }
    }
  }

  /** The first of equally near ones, as on the way down the tree. */
  private nearestCenter(index: number): number {
    checkInterrupt();
    let nearest = 0;
    let least = Infinity;
    for (let label = 0; label < this.k; label++) {
      const distance = this.descriptors.distance(index, this.centers, label);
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
