import type { Size } from "../../stdlib/core/rectangle.ts";
import type { AnyChannel } from "../../stdlib/image/channel.ts";
import { Image } from "../../stdlib/image/image.ts";
import { tableOf } from "../../stdlib/linalg/arrays/format.ts";
import type { Shape } from "../../stdlib/plot/drawing/drawing.ts";
import type { Raster } from "../../stdlib/plot/drawing/raster.ts";
import { resample } from "../../stdlib/plot/drawing/resample.ts";
import { paintSvg } from "../../stdlib/plot/paint/svg.ts";
import { pictureOf, sensibleSize } from "../../stdlib/plot/scene/picture.ts";
import type { DisplayTarget, Rendering } from "../api/events.ts";
import { pngAtOwnSize } from "./own-size.ts";
import { withPng } from "./png-bundle.ts";
import { CELL } from "./terminal/cell-grid.ts";
import { paintCells, roomIn } from "./terminal/paint-cells.ts";

/** A small picture is enlarged by a whole factor, to about this many half blocks. */
const SMALLEST_SIDE = 24;
/** In pixels, with room for a wide font. */
const CAPTION = { height: 22, characterWidth: 7 };
/** A picture within these shows its numbers too: up to 8×8 in grey, and 4×4 in colour. */
const TINY = { side: 8, numbers: 64 };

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
  // With a remark, the pixels are not the numbers of the value.
  const numbers = remark || kind === "Mask" ? [] : numbersOf(source);
  const lines = [caption, ...linesOf(numbers)];
  const size = sensibleSize(picture);
  const render = (width: number, height: number): Raster => resample(picture, width, height);
  const pixels = (): Raster | Uint8Array => pngAtOwnSize(picture, size) ?? render(size.width, size.height);
  if (target.kind === "notebook") {
    if (notes.length + numbers.length === 0) return withPng(caption, pixels(), size);
    const raster = render(size.width, size.height);
    const rendering = withPng(lines.join("\n"), raster, size);
    // A notebook shows one form only, so a note has to be in the same one as the pixels.
    rendering.data["image/svg+xml"] = captioned(raster, caption, numbers);
    return rendering;
  }
  const box = { x: 0, y: 0, ...inCells(picture, roomIn({ ...target, rows: target.rows - lines.length })) };
  const text = `${lines.join("\n")}\n${paintCells({ ...box, shapes: [{ kind: "raster", box, render }] }, target)}`;
  if (!target.graphics) return { data: { "text/plain": text }, metadata: {} };
  const { data, metadata } = withPng(text, pixels(), size);
  return { data, metadata: { ...metadata, caption: lines.join("\n") } };
}

/** The text of each pixel of a tiny picture, by rows. */
function numbersOf(source: Image | AnyChannel): string[][] {
  const { width, height } = source;
  const planes = (source instanceof Image ? source.planes : [source.grid]).map(tableOf);
  if (Math.max(width, height) > TINY.side || width * height * planes.length > TINY.numbers) return [];
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, col) => {
      const text = planes.map(({ textAt }) => textAt(row, col)).join(", ");
      return planes.length > 1 ? `(${text})` : text;
    }),
  );
}

function linesOf(numbers: string[][]): string[] {
  const widthOf = (col: number): number => Math.max(...numbers.map((row) => row[col].length));
  return numbers.map((row) => row.map((text, col) => `  ${text.padStart(widthOf(col))}`).join(""));
}

/** As SVG, since JupyterLab's sanitised export prints an `img` in HTML as text. */
function captioned(raster: Raster, caption: string, numbers: string[][]): string {
  const { width, height } = raster;
  const step = (Math.max(0, ...numbers.flat().map(({ length }) => length)) + 2) * CAPTION.characterWidth;
  const middleOf = (line: number): number => height + (line + 0.5) * CAPTION.height;
  const shapes: Shape[] = [
    { kind: "raster", box: { x: 0, y: 0, width, height }, render: () => raster },
    { kind: "text", text: caption, x: 0, y: middleOf(0), anchor: "start" },
    ...numbers.flatMap((texts, row) =>
      texts.map(
        (text, col): Shape => ({ kind: "text", text, x: (col + 1) * step, y: middleOf(row + 1), anchor: "end" }),
      ),
    ),
  ];
  const whole = {
    width: Math.max(width, caption.length * CAPTION.characterWidth, step * (numbers[0]?.length ?? 0)),
    height: height + (numbers.length + 1) * CAPTION.height,
  };
  return paintSvg({ ...whole, shapes }, "transparent", caption);
}

/** A half block is square, and as wide as a cell. */
function inCells({ width, height }: Size, room: Size): Size {
  const enlargement = Math.max(1, Math.floor(SMALLEST_SIDE / Math.max(width, height)));
  const scale = Math.min(enlargement, room.width / CELL.width / width, room.height / CELL.width / height);
  const blocks = (length: number): number => Math.max(1, Math.round(length * scale)) * CELL.width;
  return { width: blocks(width), height: blocks(height) };
}
