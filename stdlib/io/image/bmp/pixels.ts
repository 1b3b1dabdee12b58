// From stored pixels to the samples of an image.

import { allocateElements, ELEMENT_TRAITS, type Elements, type ElementType } from "../../../core/element-type.ts";
import { bytesOf } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { encodedLight } from "../../../image/color/spaces.ts";
import type { ColorModel } from "../../../image/pixels/color-model.ts";
import { damaged } from "../codec/codec.ts";
import { unsignedType } from "../pixels/depth.ts";
import { lookUpColors, type Palette } from "../pixels/palette.ts";
import type { BmpHeader } from "./header.ts";

export interface PixelCoding {
  readonly model: ColorModel;
  readonly type: ElementType;
  readonly bitsPerSample: number;
  /** Takes a byte for each palette index, or else the bytes as they are stored. */
  convert(stored: Uint8Array, samples: Elements): void;
}

/** The 64-bit format has signed fixed-point samples, in which this is 1. */
const FIXED_ONE = 2 ** 13;

export function pixelCodingOf({ palette, masks, pixelBits }: BmpHeader): PixelCoding {
  if (palette) return indexedCoding(palette, pixelBits);
  if (masks) return maskedCoding(masks, pixelBits);
  if (pixelBits === 64) return { model: "rgba", type: "f32", bitsPerSample: 16, convert: convertLinear };
  return {
    model: "rgb",
    type: "u8",
    bitsPerSample: 8,
    convert: (stored, samples) => swapRedAndBlue(stored, samples, 3),
  };
}

export function swapRedAndBlue(source: Elements, target: Elements, channels: number): void {
  target.set(source);
  for (let at = 0; at < source.length; at += channels) {
    target[at] = source[at + 2];
    target[at + 2] = source[at];
  }
}

function indexedCoding(palette: Palette, bitsPerSample: number): PixelCoding {
  const model = palette.channels === 1 ? "gray" : "rgb";
  return { model, type: "u8", bitsPerSample, convert: (stored, samples) => lookUpColors(stored, palette, samples) };
}

function maskedCoding(masks: readonly number[], pixelBits: number): PixelCoding {
  const fields = masks.map((mask) => {
    const shift = 31 - Math.clz32(mask & -mask);
    const top = mask >>> shift;
    if ((top & (top + 1)) !== 0 || mask >= 2 ** pixelBits)
      throw damaged(`a channel has the mask 0x${mask.toString(16)}`);
    return { shift, top };
  });
  const bitsPerSample = Math.max(...fields.map(({ top }) => 32 - Math.clz32(top)));
  if (bitsPerSample === 0) throw damaged("its colour masks are empty");
  const type = unsignedType(bitsPerSample);
  const channels = masks.length;
  let pixels: Elements | undefined;
  const convert = (stored: Uint8Array, samples: Elements): void => {
    const count = samples.length / channels;
    if (pixels?.length !== count) pixels = allocateElements(unsignedType(pixelBits), count);
    bytesOf(pixels).set(stored);
    for (const [k, { shift, top }] of fields.entries()) {
      const scale = top === 0 ? 0 : ELEMENT_TRAITS[type].max / top;
      // Storing in an integer array truncates.
      for (let x = 0; x < count; x++) samples[x * channels + k] = ((pixels[x] >>> shift) & top) * scale + 0.5;
    }
  };
  return { model: channels === 4 ? "rgba" : "rgb", type, bitsPerSample, convert };
}

/** This format alone holds linear light, so its colours get the sRGB curve that those of every other bitmap have. */
function convertLinear(stored: Uint8Array, samples: Elements): void {
  const values = allocate(Int16Array, samples.length);
  bytesOf(values).set(stored);
  swapRedAndBlue(values, samples, 4);
  for (let i = 0; i < samples.length; i++) {
    const linear = samples[i] / FIXED_ONE;
    samples[i] = i % 4 === 3 ? linear : encodedLight(linear);
  }
}
