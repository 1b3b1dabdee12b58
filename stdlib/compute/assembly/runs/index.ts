// Loops over the runs of `linalg/arrays`, whose plain twins describe them. A run has room for `count` rounded up to a
// multiple of 64 bytes, so no loop needs a tail.
import { packRow, unpackRow } from "../shared/packing";

export * from "./elementwise";
export * from "./marks";
export * from "./reductions";

export function unpack(type: i32, source: usize, count: i32, target: usize): void {
  unpackRow<f64>(type, source, 1, count, target);
}

export function pack(type: i32, source: usize, count: i32, target: usize): void {
  packRow<f64>(type, source, count, target, 1);
}
