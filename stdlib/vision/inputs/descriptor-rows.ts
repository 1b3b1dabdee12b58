import { type Grid, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { checkFitsF32 } from "../../image/pixels/brightness-unit.ts";

export function isByte(value: number): boolean {
  return (value & 255) === value;
}

/** Copies descriptors to rows `stride` elements apart, and refuses values that `target` cannot hold. */
export function copyDescriptors(source: Grid, target: Uint8Array | Float32Array, stride: number): void {
  const isBinary = target instanceof Uint8Array;
  if (!isBinary) checkFitsF32(source, "Descriptors");
  for (let row = 0; row < source.rows; row++) {
    checkInterrupt();
    for (let col = 0; col < source.cols; col++) {
      const value = source.data[indexAt(source, row, col)];
      if (isBinary ? !isByte(value) : !Number.isFinite(value)) {
        const rule = isBinary ? "Binary descriptors hold whole numbers from 0 to 255" : "Descriptors must be finite";
        throw new RangeError(`${rule}, but row ${row}, column ${col} is ${value}`);
      }
      target[row * stride + col] = value;
    }
  }
}
