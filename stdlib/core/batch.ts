/**
 * A binding back end puts a function under this key on callbacks that come from a script. It runs the callback over
 * whole arrays inside the interpreter, so that the boundary is crossed once for a batch and not once for an element.
 */
const BATCH: unique symbol = Symbol.for("glue.batch");

/** Gives the values of one argument. It is not asked for those that the callback cannot see. */
type Columns = (argument: number) => Float64Array;
type Batch = (argumentCount: number, columnAt: Columns, results: Float64Array) => void;

/**
 * Sets `results[i]` to `fn(columnAt(0)[i], columnAt(1)[i], …)`. `results` may be one of the columns. Pass some thousands
 * of elements at a time.
 */
export function callInBatch(
  fn: ((...values: number[]) => number) & { [BATCH]?: Batch },
  argumentCount: number,
  columnAt: Columns,
  results: Float64Array,
): void {
  const batch = fn[BATCH];
  if (batch) {
    batch(argumentCount, columnAt, results);
    return;
  }
  const columns = Array.from({ length: argumentCount }, (_, argument) => columnAt(argument));
  const values: number[] = columns.map(() => 0);
  for (let i = 0; i < results.length; i++) {
    for (let k = 0; k < columns.length; k++) values[k] = columns[k][i];
    results[i] = fn(...values);
  }
}
