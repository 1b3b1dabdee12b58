import type { Size } from "../../stdlib/core/rectangle.ts";
import type { Raster } from "../../stdlib/plot/drawing/raster.ts";
import { pngOf } from "../../stdlib/plot/paint/png.ts";
import type { Rendering } from "../api/events.ts";

/** Text, and pixels that are to be shown at this size. */
export function withPng(text: string, raster: Raster, { width, height }: Size): Rendering {
  return {
    data: { "text/plain": text, "image/png": Buffer.from(pngOf(raster)).toString("base64") },
    metadata: { "image/png": { width, height } },
  };
}
