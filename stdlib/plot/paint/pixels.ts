import { checkInterrupt } from "../../core/host.ts";
import type { Drawing, RasterShape, Shape } from "../drawing/drawing.ts";
import { blankRaster, blend, type Raster } from "../drawing/raster.ts";
import { axesPaths, backgroundOf, type FigureTheme, resolvePaint } from "../drawing/theme.ts";
import { glyphOutlines } from "./glyphs.ts";
import { paintSpots } from "./spots.ts";
import { Stencil } from "./stencil.ts";

/** A drawing as pixels, `scale` of them to a unit. */
export function paintPixels(drawing: Drawing, theme: FigureTheme, scale: number): Raster {
  const raster = blankRaster(Math.ceil(drawing.width * scale), Math.ceil(drawing.height * scale));
  const background = backgroundOf(theme);
  if (background) {
    const [pixel] = new Uint32Array(Uint8Array.of(...background, 255).buffer);
    new Uint32Array(raster.data.buffer).fill(pixel);
  }
  const stencil = new Stencil(raster, scale);
  const paint = (shape: Shape): void => {
    switch (shape.kind) {
      case "axes":
        axesPaths(shape).forEach(paint);
        break;
      case "path":
        stencil.path(shape).paint(...resolvePaint(shape.paint, theme));
        break;
      case "dots":
        stencil.dots(shape).paint(shape.paint);
        break;
      case "spots":
        paintSpots(shape, raster, scale);
        break;
      case "area":
        stencil.outline(shape.points).paint(shape.paint, shape.opacity);
        break;
      case "bars":
        for (const { x, y, width, height } of shape.boxes) {
          stencil.outline([x, y, x + width, y, x + width, y + height, x, y + height, x, y]);
        }
        stencil.paint(shape.paint, shape.opacity);
        break;
      case "text":
        for (const outline of glyphOutlines(shape)) stencil.outline(outline);
        stencil.paint(...resolvePaint("ink", theme));
        break;
      case "raster":
        paste(shape, raster, scale);
    }
  };
  drawing.shapes.forEach(paint);
  return raster;
}

function paste({ box, render }: RasterShape, raster: Raster, scale: number): void {
  const [left, top] = [Math.round(box.x * scale), Math.round(box.y * scale)];
  const width = Math.min(raster.width, Math.round((box.x + box.width) * scale)) - left;
  const height = Math.min(raster.height, Math.round((box.y + box.height) * scale)) - top;
  if (width <= 0 || height <= 0) return;
  const { data } = render(width, height);
  const color = [0, 0, 0];
  for (let row = 0, at = 0; row < height; row++) {
    checkInterrupt();
    for (let col = 0; col < width; col++, at += 4) {
      for (let k = 0; k < 3; k++) color[k] = data[at + k];
      blend(raster, (top + row) * raster.width + left + col, color, data[at + 3] / 255);
    }
  }
}
