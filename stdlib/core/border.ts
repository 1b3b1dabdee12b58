/** What lies beyond the edge. `"mirror"` reflects without repeating the edge pixel: `c b | a b c`. */
export type Border = "mirror" | "replicate" | "wrap" | "zero";

/** The pixel that stands for `index` in a line of `length` pixels, however far outside it is; -1 stands for zero. */
export function borderIndex(index: number, length: number, border: Border): number {
  if (index >= 0 && index < length) return index;
  switch (border) {
    case "zero":
      return -1;
    case "replicate":
      return index < 0 ? 0 : length - 1;
    case "wrap":
      return modulo(index, length);
    case "mirror": {
      if (length === 1) return 0;
      const period = 2 * (length - 1);
      const phase = modulo(index, period);
      return phase < length ? phase : period - phase;
    }
    default:
      throw new RangeError(`The border must be "mirror", "replicate", "wrap" or "zero", not "${border}"`);
  }
}

export function modulo(value: number, period: number): number {
  return ((value % period) + period) % period;
}
