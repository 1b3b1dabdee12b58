// Baseline JPEG with the standard's example tables.
import { CHANNEL_COUNTS } from "../../../image/color-model.ts";
import type { Elements } from "../../../linalg/element-type.ts";
import { checkInteger } from "../../../runtime/checks.ts";
import type { Raster } from "../codec.ts";
import { BitWriter } from "./bit-writer.ts";
import { ComponentEncoder } from "./component-encoder.ts";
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
  const components = Array.from({ length: CHANNEL_COUNTS[model] }, (_, index) => {
    const table = model === "rgb" && index > 0 ? 1 : 0;
    return new ComponentEncoder(table === 0 ? lumaSampling : 1, table, tables[table], mcuColumns);
  });
  yield* headerSegments(raster, tables, components);

  const output = new BitWriter(MOST_BYTES_PER_SAMPLE * components.length * components[0].samples.length);
  for (let top = 0; top < height; top += mcuSize) {
    for (let y = 0; y < mcuSize; y++) {
      // Blocks that reach past the picture repeat its edge, which costs the fewest bits.
      const row = raster.row(Math.min(top + y, height - 1));
      if (model === "rgb") addYccRow(row, y, components);
      else addPlainRow(row, y, components, model === "cmyk");
    }
    for (const component of components) component.transform();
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

/** JFIF's conversion. Halved chroma is the mean of its four pixels. */
function addYccRow(rgb: Elements, y: number, [luma, blue, red]: ComponentEncoder[]): void {
  const { width, sampling, samples: lumas } = luma;
  const shift = sampling - 1;
  const [blueScale, redScale] = [1 / (1.772 * sampling ** 2), 1 / (1.402 * sampling ** 2)];
  const [blues, reds] = [blue.samples, red.samples];
  const [lumaStart, chromaStart] = [y * width, (y >> shift) * blue.width];
  const lastPixel = rgb.length - 3;
  for (let x = 0; x < width; x++) {
    const at = Math.min(3 * x, lastPixel);
    const brightness = 0.299 * rgb[at] + 0.587 * rgb[at + 1] + 0.114 * rgb[at + 2];
    lumas[lumaStart + x] = brightness - 128;
    blues[chromaStart + (x >> shift)] += blueScale * (rgb[at + 2] - brightness);
    reds[chromaStart + (x >> shift)] += redScale * (rgb[at] - brightness);
  }
}

function addPlainRow(row: Elements, y: number, components: ComponentEncoder[], inverts: boolean): void {
  const channels = components.length;
  for (const [k, { samples, width }] of components.entries()) {
    for (let x = 0; x < width; x++) {
      const value = row[Math.min(x * channels, row.length - channels) + k];
      samples[y * width + x] = (inverts ? 255 - value : value) - 128;
    }
  }
}
