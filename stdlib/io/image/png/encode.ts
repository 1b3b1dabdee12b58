import { bytesOf, CHUNK_BYTES, joinChunks, swapBytes } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { CHANNEL_COUNTS, USUAL_MODELS } from "../../../image/pixels/color-model.ts";
import type { Raster } from "../codec/codec.ts";
import { deflate } from "../compression/zlib.ts";
import { bilevelRow } from "../pixels/bilevel.ts";
import { bytesPerSample } from "../pixels/depth.ts";
import { encodeChunk, PNG_SIGNATURE } from "./chunks.ts";
import { applyPaeth, PAETH_FILTER } from "./filters.ts";
import { COLOR_TYPES } from "./header.ts";

/** PNG bytes of 8-bit pixels, row after row: grey, grey and alpha, RGB or RGBA, by the number of `channels`. */
export function pngOfPixels(
  pixels: Uint8Array | Uint8ClampedArray,
  width: number,
  height: number,
  channels: 1 | 2 | 3 | 4,
  onlyRuns: boolean = true,
): Uint8Array {
  const model = USUAL_MODELS[channels - 1];
  const rowBytes = width * channels;
  const row = (y: number): Uint8Array => bytesOf(pixels.subarray(y * rowBytes, (y + 1) * rowBytes));
  return joinChunks(encodePng({ width, height, model, type: "u8", row }, {}, onlyRuns));
}

/** Takes unsigned samples of 8 or 16 bits, in any model but CMYK. A bilevel file takes 8-bit grey. */
export function* encodePng(
  raster: Raster,
  { bilevel }: { bilevel?: boolean } = {},
  onlyRuns: boolean = false,
): Generator<Uint8Array> {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(raster.width, 0);
  header.writeUInt32BE(raster.height, 4);
  header[8] = bilevel ? 1 : 8 * bytesPerSample(raster.type);
  header[9] = Number(Object.entries(COLOR_TYPES).find(([, { model }]) => model === raster.model)?.[0]);
  yield Buffer.from(PNG_SIGNATURE, "latin1");
  yield encodeChunk("IHDR", header);
  for (const piece of deflate(filteredRows(raster, bilevel), onlyRuns)) {
    if (piece.length > 0) yield encodeChunk("IDAT", piece);
  }
  yield encodeChunk("IEND", new Uint8Array(0));
}

/** Several rows at a time, since each call of the compressor has a fixed cost. */
function* filteredRows(raster: Raster, bilevel: boolean = false): Generator<Uint8Array> {
  const sampleBytes = bytesPerSample(raster.type);
  const pixelBytes = CHANNEL_COUNTS[raster.model] * sampleBytes;
  const lineBytes = 1 + (bilevel ? Math.ceil(raster.width / 8) : raster.width * pixelBytes);
  const above = allocate(Uint8Array, lineBytes - 1);
  const batch = allocate(Uint8Array, Math.ceil(CHUNK_BYTES / lineBytes) * lineBytes);
  let used = 0;
  for (let y = 0; y < raster.height; y++) {
    const row = bytesOf(bilevel ? bilevelRow(raster, y, "white") : raster.row(y));
    swapBytes(row, sampleBytes);
    batch[used] = PAETH_FILTER;
    applyPaeth(row, above, pixelBytes, batch.subarray(used + 1, used + lineBytes));
    above.set(row);
    used += lineBytes;
    if (used === batch.length || y === raster.height - 1) {
      yield batch.subarray(0, used);
      used = 0;
    }
  }
}
