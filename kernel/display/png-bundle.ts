import type { Size } from "../../stdlib/core/rectangle.ts";
import type { Raster } from "../../stdlib/plot/drawing/raster.ts";
import { pngOf } from "../../stdlib/plot/paint/png.ts";
import type { Rendering } from "../api/events.ts";

/** Text, and pixels or their PNG, which are to be shown at this size. */
export function withPng(text: string, pixels: Raster | Uint8Array, { width, height }: Size): Rendering {
  const png = pixels instanceof Uint8Array ? pixels : pngOf(pixels);
  return {
    data: { "text/plain": text, "image/png": Buffer.from(png).toString("base64") },
    metadata: { "image/png": { width, height } },
  };
}
