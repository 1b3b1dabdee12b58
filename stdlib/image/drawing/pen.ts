import { checkNumber } from "../../core/checks.ts";
import { type Grid, indexAt, sizeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { type Paint, samplesOfPaint } from "../color/paint.ts";
import type { ColorModel } from "../pixels/color-model.ts";

/** Options of drawing points and lines. */
export type PenOptions = {
  /** White by default. */
  color?: Paint;
  /** The width of the stroke in pixels; 1 by default. */
  lineWidth?: number;
};

/** Options of drawing closed shapes. */
export type ShapeOptions = PenOptions & {
  /** Paints the inside as well. */
  fill?: boolean;
};

/** Far beyond any picture, and near enough that products of coordinates keep their precision. */
export const FARTHEST = 1e9;

/** Paints runs of pixels, without blending, and drops what falls outside the picture. */
export class Pen {
  readonly width: number;
  readonly height: number;
  readonly lineWidth: number;
  readonly fills: boolean;
  private readonly samples: number[];

  constructor(
    private readonly planes: readonly Grid[],
    model: ColorModel,
    { color = "white", lineWidth = 1, fill = false }: ShapeOptions,
  ) {
    checkNumber("The line width", lineWidth, 1, FARTHEST);
    // An empty picture may still be very long.
    [this.width, this.height] = sizeOf(planes[0]) === 0 ? [0, 0] : [planes[0].cols, planes[0].rows];
    this.lineWidth = lineWidth;
    this.fills = fill;
    this.samples = samplesOfPaint(color, model, planes[0].type);
  }

  /** Paints the pixels `first` to `last` of row `y`, all whole numbers. */
  span(y: number, first: number, last: number): void {
    if (y < 0 || y >= this.height) return;
    const [from, to] = [Math.max(0, first), Math.min(this.width - 1, last)];
    for (const [k, plane] of this.planes.entries()) {
      for (let x = from; x <= to; x++) plane.data[indexAt(plane, y, x)] = this.samples[k];
    }
  }

  /** Visits the picture's rows whose centres lie from `top` to `bottom`. */
  forEachRow(top: number, bottom: number, visit: (y: number) => void): void {
    for (let y = Math.max(0, Math.ceil(top)); y <= Math.min(this.height - 1, bottom); y++) {
      checkInterrupt();
      visit(y);
    }
  }
}
