// What the samples of a page mean, and how they become the channels of an image.

import { allocateElements, ELEMENT_TRAITS, type Elements, type ElementType } from "../../../core/element-type.ts";
import { CHANNEL_COUNTS, type ColorModel, USUAL_MODELS } from "../../../image/pixels/color-model.ts";
import { rangeOf } from "../../../image/pixels/range.ts";
import { damaged, unsupported } from "../codec/codec.ts";
import { copyLane } from "../pixels/channels.ts";
import { COMPRESSION, EXTRA_SAMPLE, OTHER_PHOTOMETRICS, PHOTOMETRIC } from "../tags/tags.ts";
import { isConvertedByJpeg } from "./jpeg.ts";
import type { Selection } from "./mosaic.ts";
import type { Page } from "./page.ts";
import { toFullRange } from "./samples.ts";
import { yCbCrConverter } from "./ycbcr.ts";

export interface Interpretation {
  readonly model: ColorModel;
  readonly type: ElementType;
  readonly selection: Selection;
  /** A function from a row of `width` selected pixels, which it may change, to the row of the image. */
  converter(width: number): (samples: Elements) => Elements;
}

const CMYK_INKS = 1;
const MOST_INDEX_BITS = 16;

export function interpret(page: Page): Interpretation {
  const { photometric, type } = page;
  const colors = countColorSamples(page);
  // No model has both inks and alpha.
  const alpha = colors === 4 ? undefined : findAlpha(page, colors);
  const selection = [0, 1, 2, 3].slice(0, colors).concat(alpha?.sample ?? []);
  if (photometric === PHOTOMETRIC.palette) return interpretPalette(page, selection, alpha?.isPremultiplied);
  const step = selection.length;
  const isYCbCr = photometric === PHOTOMETRIC.yCbCr && colors === 3 && !isConvertedByJpeg(page);
  const toRgb = isYCbCr ? yCbCrConverter(page, step) : undefined;
  const convert = (samples: Elements): Elements => {
    toFullRange(samples, page);
    toRgb?.(samples);
    if (photometric === PHOTOMETRIC.whiteIsZero) invertFirst(samples, step, type);
    if (alpha?.isPremultiplied) divideByAlpha(samples, step, type);
    return samples;
  };
  const model = colors === 4 ? "cmyk" : USUAL_MODELS[step - 1];
  return { model, type, selection, converter: () => convert };
}

/** One sample as grey, whatever it means. */
export function interpretAlone(page: Page, sample: number): Interpretation {
  const convert = (samples: Elements): Elements => {
    toFullRange(samples, page);
    return samples;
  };
  return { model: "gray", type: page.type, selection: [sample], converter: () => convert };
}

/** The first sample as it is stored. */
export function interpretAsIndices({ type }: Page): Interpretation {
  return { model: "gray", type, selection: [0], converter: () => (samples) => samples };
}

function countColorSamples({ photometric, samplesPerPixel, compression, directory }: Page): number {
  const { whiteIsZero, blackIsZero, palette, mask, rgb, yCbCr, inks, logL, logLuv } = PHOTOMETRIC;
  const counts: Record<number, number> = {
    [whiteIsZero]: 1,
    [blackIsZero]: 1,
    [palette]: 1,
    [mask]: 1,
    [logL]: 1,
    [rgb]: 3,
    [logLuv]: 3,
    [yCbCr]: samplesPerPixel === 1 ? 1 : 3,
    [inks]: 4,
  };
  const count = counts[photometric];
  if (!count) throw unsupported(OTHER_PHOTOMETRICS[photometric] ?? `photometric interpretation ${photometric}`);
  if (photometric === inks && (samplesPerPixel < count || directory.integer("InkSet", CMYK_INKS) !== CMYK_INKS)) {
    throw unsupported("a set of inks other than CMYK");
  }
  if (photometric >= logL !== (compression === COMPRESSION.sgiLog)) {
    throw unsupported("LogLuv colour in 24 bits, or without SGILog compression,");
  }
  if (samplesPerPixel < count) throw damaged(`it has ${samplesPerPixel} of the ${count} samples that its colours need`);
  return count;
}

function findAlpha(
  { directory, samplesPerPixel }: Page,
  colors: number,
): { sample: number; isPremultiplied: boolean } | undefined {
  const extras = directory.integers("ExtraSamples", samplesPerPixel - colors);
  // Many programs write an alpha channel without saying what it is.
  if (extras.length === 0 && samplesPerPixel === colors + 1) return { sample: colors, isPremultiplied: false };
  const index = extras.findIndex((kind) => kind !== EXTRA_SAMPLE.unspecified);
  if (index < 0) return undefined;
  return {
    sample: samplesPerPixel - extras.length + index,
    isPremultiplied: extras[index] === EXTRA_SAMPLE.premultipliedAlpha,
  };
}

function interpretPalette(page: Page, selection: Selection, isPremultiplied: boolean = false): Interpretation {
  const { bits, format, type, directory } = page;
  if (format !== "unsigned" || bits > MOST_INDEX_BITS)
    throw unsupported(`a palette for ${format} samples of ${bits} bits`);
  const count = 2 ** bits;
  const map = directory.integers("ColorMap", 3 * count);
  if (map.length < 3 * count) throw damaged(`its ColorMap has ${map.length} of ${3 * count} values`);
  // The map should have 16 bits, but some programs store 8.
  const mapBits = map.every((value) => value < 256) ? 8 : 16;
  const scale = type === "u8" ? 2 ** (8 - mapBits) : 65_535 / (2 ** mapBits - 1);
  const colors = allocateElements(type, map.length);
  colors.set(map.map((value) => value * scale));
  const step = selection.length;
  const model = step === 1 ? "rgb" : "rgba";
  const channels = CHANNEL_COUNTS[model];
  const converter = (width: number): ((samples: Elements) => Elements) => {
    const pixels = allocateElements(type, width * channels);
    return (samples) => {
      for (let x = 0; x < width; x++) {
        for (let k = 0; k < 3; k++) pixels[x * channels + k] = colors[k * count + samples[x * step]];
      }
      if (model === "rgb") return pixels;
      toFullRange(samples, page);
      copyLane({ samples, first: 1, step }, { samples: pixels, first: 3, step: channels }, width);
      if (isPremultiplied) divideByAlpha(pixels, channels, type);
      return pixels;
    };
  };
  return { model, type, selection, converter };
}

function invertFirst(samples: Elements, step: number, type: ElementType): void {
  const [black, white] = rangeOf(type);
  for (let at = 0; at < samples.length; at += step) samples[at] = black + white - samples[at];
}

/** From premultiplied to straight alpha, which is the last of every `step` samples. */
function divideByAlpha(samples: Elements, step: number, type: ElementType): void {
  const [black, white] = rangeOf(type);
  const { isInteger } = ELEMENT_TRAITS[type];
  for (let at = 0; at < samples.length; at += step) {
    const alpha = samples[at + step - 1];
    if (alpha === black || alpha === white) continue;
    for (let k = at; k < at + step - 1; k++) {
      const value = black + ((samples[k] - black) * (white - black)) / (alpha - black);
      samples[k] = isInteger ? Math.min(white, Math.round(value)) : value;
    }
  }
}
