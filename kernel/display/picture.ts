import type { Size } from "../../stdlib/core/rectangle.ts";
import type { AnyChannel } from "../../stdlib/image/channel.ts";
import { Image } from "../../stdlib/image/image.ts";
import type { Shape } from "../../stdlib/plot/drawing/drawing.ts";
import type { Raster } from "../../stdlib/plot/drawing/raster.ts";
import { resample } from "../../stdlib/plot/drawing/resample.ts";
import { paintSvg } from "../../stdlib/plot/paint/svg.ts";
import { pictureOf, sensibleSize } from "../../stdlib/plot/scene/picture.ts";
import type { DisplayTarget, Rendering } from "../api/events.ts";
import { withPng } from "./png-bundle.ts";
import { CELL } from "./terminal/cell-grid.ts";
import { paintCells, roomIn } from "./terminal/paint-cells.ts";

/** A small picture is enlarged by a whole factor, to about this many half blocks. */
const SMALLEST_SIDE = 24;
/** In pixels, with room for a wide font. */
const CAPTION = { height: 22, characterWidth: 7 };

export function renderPicture(
  source: Image | AnyChannel,
  target: DisplayTarget,
  kind: string = source instanceof Image ? "Image" : "Channel",
  remark?: string,
): Rendering | undefined {
  if (source.width === 0 || source.height === 0) return undefined;
  const picture = pictureOf(source);
  const notes = [remark, picture.note].filter(Boolean);
  const format = source instanceof Image ? `${source.model} ${source.type}` : source.type;
  // As a matrix, a channel prints its rows first: the unit tells the two apart.
  const caption = [`${kind} ${source.width}×${source.height} px${kind === "Mask" ? "" : ` ${format}`}`, ...notes].join(
    ", ",
  );
  const size = sensibleSize(picture);
  const render = (width: number, height: number): Raster => resample(picture, width, height);
  if (target.kind === "notebook") {
    const raster = render(size.width, size.height);
    const rendering = withPng(caption, raster, size);
    // A notebook shows one form only, so a note has to be in the same one as the pixels.
    if (notes.length > 0) rendering.data["image/svg+xml"] = captioned(raster, caption);
    return rendering;
  }
  const box = { x: 0, y: 0, ...inCells(picture, roomIn({ ...target, rows: target.rows - 1 })) };
  const text = `${caption}\n${paintCells({ ...box, shapes: [{ kind: "raster", box, render }] }, target)}`;
  if (!target.graphics) return { data: { "text/plain": text }, metadata: {} };
  const { data, metadata } = withPng(text, render(size.width, size.height), size);
  return { data, metadata: { ...metadata, caption } };
}

/** As SVG, since JupyterLab's sanitised export prints an `img` in HTML as text. */
function captioned(raster: Raster, caption: string): string {
  const { width, height } = raster;
  const shapes: Shape[] = [
    { kind: "raster", box: { x: 0, y: 0, width, height }, render: () => raster },
    { kind: "text", text: caption, x: 0, y: height + CAPTION.height / 2, anchor: "start" },
  ];
  const whole = { width: Math.max(width, caption.length * CAPTION.characterWidth), height: height + CAPTION.height };
  return paintSvg({ ...whole, shapes }, "transparent", caption);
}

/** A half block is square, and as wide as a cell. */
function inCells({ width, height }: Size, room: Size): Size {
  const enlargement = Math.max(1, Math.floor(SMALLEST_SIDE / Math.max(width, height)));
  const scale = Math.min(enlargement, room.width / CELL.width / width, room.height / CELL.width / height);
  const blocks = (length: number): number => Math.max(1, Math.round(length * scale)) * CELL.width;
  return { width: blocks(width), height: blocks(height) };
}
