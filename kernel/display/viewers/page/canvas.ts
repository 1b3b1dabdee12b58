import type { Paint, Shape } from "../../../../stdlib/plot/drawing/drawing.ts";
import { BASELINE_DROP, FONT_FAMILY, fontSizeOf } from "../../../../stdlib/plot/drawing/graphics.ts";
import { resolvePaint } from "../../../../stdlib/plot/drawing/theme.ts";

/** Paints the kinds of shape that viewers have. Rasters get `sharpness` pixels to a unit. */
export function paintCanvas(context: CanvasRenderingContext2D, shapes: readonly Shape[], sharpness: number): void {
  for (const shape of shapes) {
    if (shape.kind === "path") {
      const { points } = shape;
      context.beginPath();
      for (let i = 0; i < points.length; i += 2) {
        context[Number.isNaN(points[i - 2]) ? "moveTo" : "lineTo"](points[i], points[i + 1]);
      }
      context.strokeStyle = cssOf(shape.paint);
      context.lineWidth = shape.width;
      context.stroke();
    } else if (shape.kind === "text") {
      context.font = `${fontSizeOf(shape)}px ${FONT_FAMILY}`;
      context.textAlign = shape.anchor === "middle" ? "center" : shape.anchor;
      context.fillStyle = cssOf("ink");
      context.fillText(shape.text, shape.x, shape.y + BASELINE_DROP * fontSizeOf(shape));
    } else if (shape.kind === "raster") {
      const { x, y, width, height } = shape.box;
      const raster = shape.render(Math.ceil(width * sharpness), Math.ceil(height * sharpness));
      const pixels = new OffscreenCanvas(raster.width, raster.height);
      const data = raster.data as Uint8ClampedArray<ArrayBuffer>;
      pixels.getContext("2d")?.putImageData(new ImageData(data, raster.width), 0, 0);
      context.drawImage(pixels, x, y, width, height);
    }
  }
}

function cssOf(paint: Paint): string {
  const [color, opacity] = resolvePaint(paint, "transparent");
  return `rgb(${color.join(" ")} / ${opacity})`;
}
