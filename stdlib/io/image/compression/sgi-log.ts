// Ward's LogLuv coding of high dynamic range: 16 bits of log luminance and, for colour, a byte each of u′ and v′.

import type { Chunks } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { ByteReader } from "../bytes/byte-reader.ts";

const CHROMA_SCALE = 410;
const FIRST_RUN_CODE = 128;
const SHORTEST_RUN = 2;

/** To the primaries and white of sRGB. */
const RGB_FROM_XYZ: readonly (readonly number[])[] = [
  [3.240479, -1.53715, -0.498535],
  [-0.969256, 1.875991, 0.041556],
  [0.055648, -0.204043, 1.057311],
];

/** Rows of linear luminance or RGB, for as long as they are asked for. */
export function* sgiLogRows(chunks: Chunks, width: number, isColor: boolean): Generator<Float32Array> {
  const input = new ByteReader(chunks);
  const planes = Array.from({ length: isColor ? 4 : 2 }, () => allocate(Uint8Array, width));
  const [high, low, us, vs] = planes;
  const row = allocate(Float32Array, isColor ? 3 * width : width);
  for (;;) {
    for (const plane of planes) readRuns(input, plane);
    for (let x = 0; x < width; x++) {
      const level = ((high[x] & 0x7f) << 8) | low[x];
      const magnitude = level === 0 ? 0 : 2 ** ((level + 0.5) / 256 - 64);
      const luminance = high[x] & 0x80 ? -magnitude : magnitude;
      if (isColor) storeRgb(Math.max(0, luminance), us[x], vs[x], row, 3 * x);
      else row[x] = luminance;
    }
    yield row;
  }
}

function readRuns(input: ByteReader, plane: Uint8Array): void {
  for (let x = 0; x < plane.length; ) {
    const head = input.byte();
    const isRun = head >= FIRST_RUN_CODE;
    const end = Math.min(plane.length, x + (isRun ? head - FIRST_RUN_CODE + SHORTEST_RUN : head));
    if (isRun) plane.fill(input.byte(), x, end);
    else input.fill(plane.subarray(x, end));
    x = end;
  }
}

function storeRgb(y: number, uCode: number, vCode: number, row: Float32Array, at: number): void {
  const [u, v] = [(uCode + 0.5) / CHROMA_SCALE, (vCode + 0.5) / CHROMA_SCALE];
  const x = (y * 9 * u) / (4 * v);
  const z = (y * (12 - 3 * u - 20 * v)) / (4 * v);
  for (let k = 0; k < 3; k++) row[at + k] = RGB_FROM_XYZ[k][0] * x + RGB_FROM_XYZ[k][1] * y + RGB_FROM_XYZ[k][2] * z;
}
