import { allocate, checkInterrupt } from "../../core/host.ts";
import { pngOfPixels } from "../../io/image/png/encode.ts";
import type { Raster } from "../drawing/raster.ts";

/** A PNG file with no more channels than the pixels need, since notebooks store it. */
export function pngOf({ width, height, data }: Raster): Uint8Array {
  let [grey, opaque] = [true, true];
  for (let at = 0; at < data.length && (grey || opaque); at += 4) {
    if ((at & 0xfffff) === 0) checkInterrupt();
    grey &&= data[at] === data[at + 1] && data[at] === data[at + 2];
    opaque &&= data[at + 3] === 255;
  }
  const kept = [...(grey ? [0] : [0, 1, 2]), ...(opaque ? [] : [3])];
  const pixels = allocate(Uint8Array, width * height * kept.length);
  for (let at = 0, to = 0; at < data.length; at += 4) {
    if ((at & 0xfffff) === 0) checkInterrupt();
    for (let k = 0; k < kept.length; k++) pixels[to++] = data[at + kept[k]];
  }
  // Letters, dots and enlarged cells repeat, so that runs alone would make the file up to twice as large.
  return pngOfPixels(pixels, width, height, kept.length as 1 | 2 | 3 | 4, false);
}
