import { allocate } from "../../core/host.ts";
import type { Size } from "../../core/rectangle.ts";

/** Red, green, blue and straight alpha, row after row. */
export interface Raster extends Size {
  data: Uint8ClampedArray;
}

/** A transparent raster. */
export function blankRaster(width: number, height: number): Raster {
  return { width, height, data: allocate(Uint8ClampedArray, 4 * width * height) };
}

/** Lays a colour over pixel number `pixel`. */
export function blend({ data }: Raster, pixel: number, color: ArrayLike<number>, opacity: number): void {
  const at = 4 * pixel;
  const under = (data[at + 3] / 255) * (1 - opacity);
  const total = opacity + under;
  if (total === 0) return;
  for (let k = 0; k < 3; k++) data[at + k] = (color[k] * opacity + data[at + k] * under) / total;
  data[at + 3] = 255 * total;
}
