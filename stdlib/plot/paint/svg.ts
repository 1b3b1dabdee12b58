import { checkInterrupt, reserve } from "../../core/host.ts";
import type { Rect } from "../../core/rectangle.ts";
import type {
  DotsShape,
  Drawing,
  Pairs,
  PathShape,
  RasterShape,
  Shape,
  SpotsShape,
  TextShape,
} from "../drawing/drawing.ts";
import { BASELINE_DROP, FONT_FAMILY, fontSizeOf } from "../drawing/graphics.ts";
import { blankRaster, type Raster } from "../drawing/raster.ts";
import { axesPaths, backgroundOf, type FigureTheme, resolvePaint } from "../drawing/theme.ts";
import { printable } from "../layout/captions.ts";
import type { Rgb } from "../scene/color.ts";
import { pngOf } from "./png.ts";
import { paintSpots, RIM_WIDTH } from "./spots.ts";
import { DENSE_POINTS, Stencil } from "./stencil.ts";

/** Pixels to a unit, for marks that are embedded as PNG. */
const SHARP = 2;

/** A drawing as an SVG document with no scripts, styles or ids, which could clash with the page around it. */
export function paintSvg(drawing: Drawing, theme: FigureTheme, summary: string): string {
  const { width, height } = drawing;
  const background = backgroundOf(theme);
  const element = (shape: Shape): string => {
    checkInterrupt();
    const markup = elementOf(shape, drawing, theme);
    reserve(2 * markup.length);
    return markup;
  };
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}"` +
      ` height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${escapeMarkup(printable(summary))}"` +
      ` font-family="${FONT_FAMILY}" stroke-linecap="round" stroke-linejoin="round">`,
    ...(background ? [`<rect width="${width}" height="${height}" fill="${hex(background)}"/>`] : []),
    ...drawing.shapes.flatMap((shape): Shape[] => (shape.kind === "axes" ? axesPaths(shape) : [shape])).map(element),
    "</svg>",
  ].join("\n");
}

function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function elementOf(shape: Shape, drawing: Drawing, theme: FigureTheme): string {
  switch (shape.kind) {
    case "path":
    case "dots":
      return marksElement(shape, drawing, theme);
    case "spots":
      return spotsElement(shape, drawing);
    case "area":
      return `<path d="${pathData(shape.points, "")}" fill="${hex(shape.paint)}" fill-opacity="${shape.opacity}"/>`;
    case "bars": {
      const outlines = shape.boxes.map(
        ({ x, y, width, height }) => `M${short(x)} ${short(y)}H${short(x + width)}V${short(y + height)}H${short(x)}z`,
      );
      return `<path d="${outlines.join("")}" fill="${hex(shape.paint)}" fill-opacity="${shape.opacity}"/>`;
    }
    case "text":
      return textElement(shape, theme);
    case "raster":
      return rasterElement(shape);
    default:
      return "";
  }
}

function marksElement(shape: PathShape | DotsShape, drawing: Drawing, theme: FigureTheme): string {
  const [color, opacity] = resolvePaint(shape.paint, theme);
  if (shape.points.length > 2 * DENSE_POINTS) {
    return pixelsElement(drawing, (raster) => {
      const stencil = new Stencil(raster, SHARP);
      (shape.kind === "path" ? stencil.path(shape) : stencil.dots(shape)).paint(color, opacity);
    });
  }
  // A dot is a stroke of no length with round caps.
  const [data, thickness] =
    shape.kind === "path"
      ? [pathData(shape.points, ""), shape.width]
      : [pathData(shape.points, "h0"), 2 * shape.radius];
  const faint = opacity < 1 ? ` stroke-opacity="${opacity}"` : "";
  return `<path d="${data}" fill="none" stroke="${hex(color)}" stroke-width="${short(thickness)}"${faint}/>`;
}

function spotsElement(shape: SpotsShape, drawing: Drawing): string {
  const { points, colors, radii, rim } = shape;
  if (radii.length > DENSE_POINTS) return pixelsElement(drawing, (raster) => paintSpots(shape, raster, SHARP));
  const circles = Array.from(radii, (radius, i) => {
    const place = `cx="${short(points[2 * i])}" cy="${short(points[2 * i + 1])}" r="${short(radius)}"`;
    return `<circle ${place} fill="${hex(colors.subarray(3 * i, 3 * i + 3))}"/>`;
  });
  return `<g${rim ? ` stroke="${hex(rim)}" stroke-width="${RIM_WIDTH}"` : ""}>${circles.join("")}</g>`;
}

/** Very many marks would make the file huge and its viewer slow: they go in as pixels. */
function pixelsElement({ width, height }: Drawing, paint: (raster: Raster) => void): string {
  const raster = blankRaster(width * SHARP, height * SHARP);
  paint(raster);
  return imageElement(raster, { x: 0, y: 0, width, height }, false);
}

/** With `afterEach`, every point starts anew and is followed by that command. */
function pathData(points: Pairs, afterEach: string): string {
  let data = "";
  for (let i = 0; i < points.length; i += 2) {
    if (Number.isNaN(points[i])) continue;
    const starts = afterEach !== "" || i === 0 || Number.isNaN(points[i - 2]);
    data += `${starts ? "M" : "L"}${short(points[i])} ${short(points[i + 1])}${afterEach}`;
  }
  return data;
}

function textElement(shape: TextShape, theme: FigureTheme): string {
  const size = fontSizeOf(shape);
  const turn = shape.style === "upward" ? ` transform="rotate(-90 ${short(shape.x)} ${short(shape.y)})"` : "";
  return (
    `<text x="${short(shape.x)}" y="${short(shape.y + BASELINE_DROP * size)}" font-size="${size}"` +
    ` text-anchor="${shape.anchor}" fill="${hex(resolvePaint("ink", theme)[0])}"${turn}>${escapeMarkup(shape.text)}</text>`
  );
}

function rasterElement({ box, render, native }: RasterShape): string {
  const pixels = (length: number, most: number | undefined): number =>
    Math.max(1, most === undefined ? Math.round(length * SHARP) : Math.min(most, Math.round(length)));
  const raster = render(pixels(box.width, native?.width), pixels(box.height, native?.height));
  return imageElement(raster, box, raster.width < box.width - 1 || raster.height < box.height - 1);
}

function imageElement(raster: Raster, { x, y, width, height }: Rect, enlarged: boolean): string {
  const sharpCells = enlarged ? ` image-rendering="optimizeSpeed" style="image-rendering:pixelated"` : "";
  return (
    `<image x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}" preserveAspectRatio="none"` +
    `${sharpCells} xlink:href="data:image/png;base64,${Buffer.from(pngOf(raster)).toString("base64")}"/>`
  );
}

function hex(color: Rgb | Uint8Array): string {
  return `#${Buffer.from(color).toString("hex")}`;
}

function short(value: number): number {
  return Math.round(value * 10) / 10;
}
