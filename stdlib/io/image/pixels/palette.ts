import type { Elements } from "../../../core/element-type.ts";
import { damaged } from "../codec/codec.ts";

export interface Palette {
  /** `channels` samples for each entry. */
  readonly colors: Elements;
  readonly channels: number;
}

/** Writes the colour of each index to `pixels`. */
export function lookUpColors(indices: Elements, { colors, channels }: Palette, pixels: Elements): void {
  const count = colors.length / channels;
  for (let i = 0, at = 0; i < indices.length; i++) {
    const index = indices[i];
    if (index >= count) throw damaged(`a pixel has colour ${index} of a palette of ${count}`);
    for (let k = 0; k < channels; k++) pixels[at++] = colors[index * channels + k];
  }
}

/** Gives each index itself. Labels are often stored with fewer colours than there are labels. */
export function identityPalette(bits: number): Palette {
  return { colors: Uint8Array.from({ length: 2 ** bits }, (_, index) => index), channels: 1 };
}
