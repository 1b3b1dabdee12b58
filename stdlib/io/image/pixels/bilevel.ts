import { allocate } from "../../../core/host.ts";
import type { Raster } from "../codec/codec.ts";

/**
 * A row of 8-bit grey as one bit for each pixel, the first in the highest bit. The darker half of the range is black,
 * and `set` names the colour of the set bits.
 */
export function bilevelRow(raster: Raster, y: number, set: "black" | "white"): Uint8Array {
  const row = raster.row(y);
  const setsDark = set === "black";
  const packed = allocate(Uint8Array, Math.ceil(row.length / 8));
  for (let x = 0; x < row.length; x++) if (row[x] < 128 === setsDark) packed[x >> 3] |= 0x80 >> (x & 7);
  return packed;
}
