import { checkInterrupt } from "../../core/host.ts";
import type { SpotsShape } from "../drawing/drawing.ts";
import { blend, type Raster } from "../drawing/raster.ts";

export const RIM_WIDTH = 0.5;

/** Paints each spot by itself, at `scale` pixels to a unit, with an edge one pixel soft. */
export function paintSpots({ points, colors, radii, rim }: SpotsShape, raster: Raster, scale: number): void {
  const { width, height } = raster;
  const halfRim = rim ? (RIM_WIDTH * scale) / 2 : 0;
  const color = [0, 0, 0];
  for (let i = 0; i < radii.length; i++) {
    checkInterrupt();
    if (radii[i] === 0) continue;
    const x = points[2 * i] * scale;
    const y = points[2 * i + 1] * scale;
    const reach = radii[i] * scale + halfRim + 0.5;
    for (let k = 0; k < 3; k++) color[k] = colors[3 * i + k];
    for (let row = Math.max(0, Math.floor(y - reach)); row < y + reach && row < height; row++) {
      for (let col = Math.max(0, Math.floor(x - reach)); col < x + reach && col < width; col++) {
        const depth = reach - Math.sqrt((col + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2);
        if (rim && depth > 0) blend(raster, row * width + col, rim, Math.min(1, depth));
        if (depth > 2 * halfRim) blend(raster, row * width + col, color, Math.min(1, depth - 2 * halfRim));
      }
    }
  }
}
