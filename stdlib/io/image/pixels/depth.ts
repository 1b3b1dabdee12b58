import { ELEMENT_TRAITS, type Elements, type ElementType } from "../../../core/element-type.ts";

/** The narrowest unsigned type for samples of up to 32 bits. */
export function unsignedType(bits: number): ElementType {
  if (bits <= 8) return "u8";
  return bits <= 16 ? "u16" : "u32";
}

export function bytesPerSample(type: ElementType): number {
  return ELEMENT_TRAITS[type].array.BYTES_PER_ELEMENT;
}

/** Fills `samples` from fields of up to 32 bits, packed from the high bit of each byte, after `firstBit` bits. */
export function unpackBits(bytes: Uint8Array, bits: number, samples: Elements, firstBit: number = 0): void {
  if (8 % bits === 0) {
    const mask = (1 << bits) - 1;
    for (let i = 0, bit = firstBit; i < samples.length; i++, bit += bits) {
      samples[i] = (bytes[bit >>> 3] >> (8 - bits - (bit & 7))) & mask;
    }
    return;
  }
  for (let i = 0, bit = firstBit; i < samples.length; i++) {
    let value = 0;
    for (let missing = bits; missing > 0; ) {
      const inByte = 8 - (bit & 7);
      const count = Math.min(missing, inByte);
      value = (value << count) | ((bytes[bit >>> 3] >> (inByte - count)) & ((1 << count) - 1));
      missing -= count;
      bit += count;
    }
    samples[i] = value;
  }
}

/** Scales unsigned samples in place, so that `white` becomes the greatest value of their type. */
export function stretchSamples(samples: Elements, white: number): void {
  const scale = (2 ** (8 * samples.BYTES_PER_ELEMENT) - 1) / white;
  if (scale === 1) return;
  // Storing in an integer array truncates.
  for (let i = 0; i < samples.length; i++) samples[i] = samples[i] * scale + 0.5;
}
