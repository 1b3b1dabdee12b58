// Section 21 of TIFF 6.0.

import { ELEMENT_TRAITS, type Elements } from "../../../core/element-type.ts";
import { allocate } from "../../../core/host.ts";
import { LUMA_WEIGHTS } from "../../../image/color/gray.ts";
import type { ByteReader } from "../bytes/byte-reader.ts";
import { damaged, unsupported } from "../codec/codec.ts";
import { PHOTOMETRIC, PREDICTOR } from "../tags/tags.ts";
import type { Page } from "./page.ts";

/** How many pixels across and down share their chroma. Such a unit is stored as its lumas, then Cb and Cr. */
export type Subsampling = readonly [across: number, down: number];

export function statedSubsampling({ directory }: Page): Subsampling {
  const [across = 2, down = 2] = directory.integers("YCbCrSubSampling", 2);
  if (![across, down].every((factor) => [1, 2, 4].includes(factor)))
    throw damaged(`its chroma is subsampled ${across}×${down}`);
  return [across, down];
}

/** Undefined where every pixel has all its samples. */
export function subsamplingOf(page: Page, predictor: number): Subsampling | undefined {
  if (page.photometric !== PHOTOMETRIC.yCbCr || page.samplesPerPixel < 3) return undefined;
  const [across, down] = statedSubsampling(page);
  if (across * down === 1) return undefined;
  if (page.blockSamples !== 3) throw unsupported("subsampled YCbCr in planes or with extra samples");
  if (page.bits !== 8) throw unsupported(`subsampled YCbCr of ${page.bits} bits`);
  if (predictor !== PREDICTOR.none) throw unsupported("subsampled YCbCr with a predictor");
  return [across, down];
}

export function subsampledBytes(width: number, rows: number, [across, down]: Subsampling): number {
  return Math.ceil(width / across) * Math.ceil(rows / down) * (across * down + 2);
}

/** Rows with three samples for every pixel, for as long as they are asked for. */
export function* expandedRows(input: ByteReader, width: number, [across, down]: Subsampling): Generator<Elements> {
  const lumas = across * down;
  const units = allocate(Uint8Array, subsampledBytes(width, down, [across, down]));
  const row = allocate(Uint8Array, 3 * width);
  for (;;) {
    input.fill(units);
    for (let y = 0; y < down; y++) {
      for (let x = 0; x < width; x++) {
        const unit = Math.floor(x / across) * (lumas + 2);
        row[3 * x] = units[unit + y * across + (x % across)];
        row[3 * x + 1] = units[unit + lumas];
        row[3 * x + 2] = units[unit + lumas + 1];
      }
      yield row;
    }
  }
}

/** A function that turns the first three of every `step` stored samples into RGB of the page's type, in place. */
export function yCbCrConverter({ directory, bits, format, type }: Page, step: number): (samples: Elements) => void {
  if (format !== "unsigned" || (bits !== 8 && bits !== 16)) throw unsupported(`YCbCr of ${format} ${bits}-bit samples`);
  const white = ELEMENT_TRAITS[type].max;
  const middle = (white + 1) / 2;
  const weights = directory.numbers("YCbCrCoefficients", 3);
  const [redWeight, greenWeight, blueWeight] = weights.length === 3 ? weights : LUMA_WEIGHTS;
  const stated = directory.numbers("ReferenceBlackWhite", 6);
  const [yZero, yTop, cbZero, cbTop, crZero, crTop] =
    stated.length === 6 ? stated : [0, white, middle, white, middle, white];
  const yScale = white / (yTop - yZero);
  const blueScale = ((2 - 2 * blueWeight) * (middle - 1)) / (cbTop - cbZero);
  const redScale = ((2 - 2 * redWeight) * (middle - 1)) / (crTop - crZero);
  if (!Number.isFinite(yScale + blueScale + redScale + 1 / greenWeight)) {
    throw damaged("its YCbCrCoefficients or ReferenceBlackWhite make no sense");
  }
  // Storing in an integer array truncates.
  const level = (value: number): number => Math.max(0, Math.min(white, value + 0.5));
  return (samples) => {
    for (let at = 0; at < samples.length; at += step) {
      const luma = (samples[at] - yZero) * yScale;
      const blue = luma + (samples[at + 1] - cbZero) * blueScale;
      const red = luma + (samples[at + 2] - crZero) * redScale;
      samples[at] = level(red);
      samples[at + 1] = level((luma - redWeight * red - blueWeight * blue) / greenWeight);
      samples[at + 2] = level(blue);
    }
  };
}
