import { checkInterrupt } from "../../core/host.ts";
import { Random } from "../../core/random.ts";

/** The runtime's own sort cannot be interrupted, and takes about a millisecond for this many. */
const MOST_SORTED_AT_ONCE = 2 ** 14;
const POLL_MASK = 2 ** 16 - 1;

/**
 * Gives the places from `first` up to `end` the values that a sort would put there, with NaN last. It is quicksort
 * that skips the parts with none of those places, so a few places take linear time.
 */
export function sortPlaces(values: Float64Array, first: number, end: number): void {
  const random = new Random(0);
  const parts = [[0, moveNaNLast(values)]];
  for (let part = parts.pop(); part; part = parts.pop()) {
    checkInterrupt();
    const [start, stop] = part;
    if (stop <= first || start >= end) continue;
    if (stop - start <= MOST_SORTED_AT_ONCE) {
      values.subarray(start, stop).sort();
    } else {
      const split = partition(values, start, stop, start + random.below(stop - start - 1));
      parts.push([start, split], [split, stop]);
    }
  }
}

/** Gives the count of the other values. */
function moveNaNLast(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if ((i & POLL_MASK) === 0) checkInterrupt();
    if (!Number.isNaN(values[i])) values[count++] = values[i];
  }
  values.fill(NaN, count);
  return count;
}

/** Hoare's partition: nothing before the result is above anything from it on. The pivot is not the last element. */
function partition(values: Float64Array, start: number, stop: number, pivotIndex: number): number {
  const pivot = values[pivotIndex];
  for (let low = start, high = stop - 1; ; low++, high--) {
    for (; values[low] < pivot; low++) if ((low & POLL_MASK) === 0) checkInterrupt();
    for (; values[high] > pivot; high--) if ((high & POLL_MASK) === 0) checkInterrupt();
    if (low >= high) return high + 1;
    if ((low & POLL_MASK) === 0) checkInterrupt();
    const lesser = values[high];
    values[high] = values[low];
    values[low] = lesser;
  }
}
