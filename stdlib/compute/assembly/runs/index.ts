// Loops over the runs of `linalg/arrays`, whose plain twins describe them. A run has room for `count` rounded up to a
// multiple of four, so no loop needs a tail.
import { packRow, unpackRow } from "../shared/packing";

export * from "./elementwise";
export * from "./reductions";

export const ROOM_BYTES: i32 = 160 * 1024;
/** Static, since growing a memory detaches its buffer, after which V8 checks for that in every loop over any array. */
export const ROOM: usize = memory.data(ROOM_BYTES, 64);

export function unpack(type: i32, source: usize, count: i32, target: usize): void {
  unpackRow<f64>(type, source, 1, count, target);
}

export function pack(type: i32, source: usize, count: i32, target: usize): void {
  packRow<f64>(type, source, count, target, 1);
}
