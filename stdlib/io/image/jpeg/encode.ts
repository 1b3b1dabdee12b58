// Baseline JPEG with the standard's example tables.

import { checkInteger } from "../../../core/checks.ts";
import { allocate } from "../../../core/host.ts";
import { LUMA_WEIGHTS } from "../../../image/color/gray.ts";
import { CHANNEL_COUNTS, type ColorModel } from "../../../image/pixels/color-model.ts";
import type { Raster } from "../codec/codec.ts";
import { BitWriter } from "./bit-writer.ts";
import { ComponentEncoder, type Mixture } from "./component-encoder.ts";
import { baselineHeaders } from "./headers.ts";
import { encodeSegment, MARKER } from "./markers.ts";
import { AC_CODES, DC_CODES, QUANTIZATION_STEPS } from "./standard-tables.ts";

const DEFAULT_QUALITY = 90;
/** Below this quality, chroma is stored at half the resolution. */
const FULL_CHROMA_QUALITY = 90;
/** What libjpeg reads; the format allows 65,535. */
const LONGEST_SIDE = 65_500;
/** A code and its value take at most 27 bits, and every byte may need another to escape it. */
const MOST_BYTES_PER_SAMPLE = 7;

/** Takes grey, RGB or CMYK samples of 8 bits. */
export function* encodeJpeg(
  raster: Raster,
  { quality = DEFAULT_QUALITY }: { quality?: number },
): Generator<Uint8Array> {
  const { width, height, model } = raster;
  checkInteger("quality", quality, 1, 100);
  checkInteger("The longer side of a JPEG image", Math.max(width, height), 1, LONGEST_SIDE);
  const tables = QUANTIZATION_STEPS.slice(0, model === "rgb" ? 2 : 1).map((steps) => scaledSteps(steps, quality));
  const lumaSampling = model === "rgb" && quality < FULL_CHROMA_QUALITY ? 2 : 1;
  const mcuSize = 8 * lumaSampling;
  const mcuColumns = Math.ceil(width / mcuSize);
  const components = mixturesFor(model).map((mixture, index) => {
    const table = model === "rgb" && index > 0 ? 1 : 0;
    return new ComponentEncoder(mixture, table === 0 ? lumaSampling : 1, table, tables[table], mcuColumns);
  });
  yield* headerSegments(raster, tables, components);

  const band = allocate(Uint8Array, mcuColumns * mcuSize * mcuSize * components.length);
  const output = new BitWriter(MOST_BYTES_PER_SAMPLE * band.length);
  for (let top = 0; top < height; top += mcuSize) {
    fillBand(band, mcuSize, raster, top);
    for (const component of components) component.transform(band, mcuSize);
    for (let column = 0; column < mcuColumns; column++) {
      for (const component of components) component.writeMcu(output, column);
    }
    if (top + mcuSize >= height) output.padToByte();
    yield output.drain();
  }
  yield Uint8Array.of(0xff, MARKER.endOfImage);
}

/** libjpeg's scale of quality, which other programs share. */
function scaledSteps(steps: readonly number[], quality: number): number[] {
  const percent = quality < 50 ? Math.floor(5000 / quality) : 200 - 2 * quality;
  return steps.map((step) => Math.max(1, Math.min(255, Math.round((step * percent) / 100))));
}

function* headerSegments(raster: Raster, tables: number[][], components: ComponentEncoder[]): Generator<Uint8Array> {
  yield Uint8Array.of(0xff, MARKER.startOfImage);
  // Adobe: version 100, no flags, no colour transform. JFIF: version 1.01, square pixels, no thumbnail.
  if (raster.model === "cmyk") yield encodeSegment(MARKER.adobe, [...Buffer.from("Adobe"), 0, 100, 0, 0, 0, 0, 0]);
  else yield encodeSegment(MARKER.jfif, [...Buffer.from("JFIF\0"), 1, 1, 0, 0, 1, 0, 1, 0, 0]);
  yield* baselineHeaders(
    raster.width,
    raster.height,
    tables.map((steps, table) => ({ steps, dcCode: DC_CODES[table], acCode: AC_CODES[table] })),
    components.map(({ sampling, table }) => ({ across: sampling, down: sampling, table })),
  );
}

function mixturesFor(model: ColorModel): Mixture[] {
  if (model === "gray") return [{ weights: [1], offset: -128 }];
  // Adobe stores inks inverted.
  if (model === "cmyk") return [0, 1, 2, 3].map((ink) => ({ weights: [0, 0, 0, 0].with(ink, -1), offset: 127 }));
  // JFIF's chroma is what blue or red exceeds the luma by, scaled to the range of a sample.
  const chroma = (primary: number): Mixture => ({
    weights: LUMA_WEIGHTS.map((weight, k) => (Number(k === primary) - weight) / (2 * (1 - LUMA_WEIGHTS[primary]))),
    offset: 0,
  });
  return [{ weights: LUMA_WEIGHTS, offset: -128 }, chroma(2), chroma(0)];
}

/** Blocks that reach past the picture repeat its edge, which costs the fewest bits. */
function fillBand(band: Uint8Array, rows: number, raster: Raster, top: number): void {
  const stride = band.length / rows;
  const channels = CHANNEL_COUNTS[raster.model];
  for (let y = 0; y < rows; y++) {
    const row = raster.row(Math.min(top + y, raster.height - 1));
    band.set(row, y * stride);
    for (let at = y * stride + row.length; at < (y + 1) * stride; at++) band[at] = band[at - channels];
  }
}
