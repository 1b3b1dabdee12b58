/**
 * A binding back end puts a function under this key on callbacks that come from a script. It runs the callback over
 * whole arrays inside the interpreter, so that the boundary is crossed once for a batch and not once for an element.
 */
const BATCH: unique symbol = Symbol.for("glue.batch");

type Batch = (columns: readonly Float64Array[], results: Float64Array) => void;

/** Sets `results[i]` to `fn(columns[0][i], columns[1][i], …)`. Pass some thousands of elements at a time. */
export function callInBatch(
  fn: ((...values: number[]) => number) & { [BATCH]?: Batch },
  columns: readonly Float64Array[],
  results: Float64Array,
): void {
  const batch = fn[BATCH];
  if (batch) {
    batch(columns, results);
    return;
  }
  const values: number[] = columns.map(() => 0);
  for (let i = 0; i < results.length; i++) {
    for (let k = 0; k < columns.length; k++) values[k] = columns[k][i];
    results[i] = fn(...values);
  }
}
