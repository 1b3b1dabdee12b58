import { allocate, checkInterrupt } from "../../core/host.ts";
import type { DotsShape, Pairs, PathShape } from "../drawing/drawing.ts";
import { blend, type Raster } from "../drawing/raster.ts";
import type { Rgb } from "../scene/color.ts";

/** Shapes with more points than this are drawn for speed: lines a pixel wide, and dots shaded by their density. */
export const DENSE_POINTS = 8000;
const SCANLINES_PER_PIXEL = 4;

/** How much of each pixel one shape covers, so that where it overlaps itself the paint goes on once. */
export class Stencil {
  private readonly raster: Raster;
  /** Pixels to a unit of the drawing. */
  private readonly scale: number;
  private readonly cover: Float32Array;
  private top: number = Infinity;
  private bottom: number = 0;

  constructor(raster: Raster, scale: number) {
    this.raster = raster;
    this.scale = scale;
    this.cover = allocate(Float32Array, raster.width * raster.height);
  }

  path({ points, width }: Pick<PathShape, "points" | "width">): this {
    const { scale } = this;
    const dense = points.length > 2 * DENSE_POINTS;
    for (let i = 2; i < points.length; i += 2) {
      const [x0, y0, x1, y1] = [points[i - 2] * scale, points[i - 1] * scale, points[i] * scale, points[i + 1] * scale];
      if (Number.isNaN(x0 + x1)) continue;
      checkInterrupt();
      if (dense && Math.abs(x1 - x0) + Math.abs(y1 - y0) > 8) this.hairline(x0, y0, x1, y1);
      else this.capsule(x0, y0, x1, y1, (width * scale) / 2, 1);
    }
    return this;
  }

  dots({ points, radius }: DotsShape): this {
    const { scale } = this;
    const { width, height } = this.raster;
    if (points.length <= 2 * DENSE_POINTS) {
      for (let i = 0; i < points.length; i += 2) this.disc(points[i] * scale, points[i + 1] * scale, radius * scale, 1);
      return this;
    }
    const counts = allocate(Uint32Array, width * height);
    let most = 2;
    for (let i = 0; i < points.length; i += 2) {
      if ((i & 0xffff) === 0) checkInterrupt();
      const col = Math.min(width - 1, Math.floor(points[i] * scale));
      most = Math.max(most, ++counts[Math.min(height - 1, Math.floor(points[i + 1] * scale)) * width + col]);
    }
    for (let pixel = 0; pixel < counts.length; pixel++) {
      if (counts[pixel] === 0) continue;
      const strength = 0.5 + (0.5 * Math.log(counts[pixel])) / Math.log(most);
      this.disc((pixel % width) + 0.5, Math.floor(pixel / width) + 0.5, radius * scale, strength);
    }
    return this;
  }

  /** Fills closed outlines by the non-zero winding rule. */
  outline(points: Pairs): this {
    const { scale, cover } = this;
    const { width } = this.raster;
    const ys = Array.from(points).filter((value, index) => index % 2 === 1 && !Number.isNaN(value));
    const [top, bottom] = this.touchRows(Math.min(...ys) * scale, Math.max(...ys) * scale);
    for (let line = top * SCANLINES_PER_PIXEL; line < bottom * SCANLINES_PER_PIXEL; line++) {
      checkInterrupt();
      const crossings = crossingsAt(points, (line + 0.5) / SCANLINES_PER_PIXEL / scale);
      const rowStart = Math.floor(line / SCANLINES_PER_PIXEL) * width;
      let winding = 0;
      for (let k = 0; k + 1 < crossings.length; k++) {
        winding += crossings[k].direction;
        if (winding === 0) continue;
        const [from, to] = [Math.max(0, crossings[k].x * scale), Math.min(width, crossings[k + 1].x * scale)];
        for (let col = Math.floor(from); col < to; col++) {
          cover[rowStart + col] += (Math.min(to, col + 1) - Math.max(from, col)) / SCANLINES_PER_PIXEL;
        }
      }
    }
    return this;
  }

  /** Paints the raster through the stencil, which is then empty again. */
  paint(color: Rgb, opacity: number = 1): void {
    const { cover, raster } = this;
    for (let pixel = this.top * raster.width; pixel < this.bottom * raster.width; pixel++) {
      if ((pixel & 0xffff) === 0) checkInterrupt();
      if (cover[pixel] > 0) blend(raster, pixel, color, opacity * Math.min(1, cover[pixel]));
      cover[pixel] = 0;
    }
    [this.top, this.bottom] = [Infinity, 0];
  }

  private disc(x: number, y: number, radius: number, strength: number): void {
    checkInterrupt();
    this.capsule(x, y, x, y, radius, strength);
  }

  /** All that is within `radius` of a segment, with an edge one pixel soft. */
  private capsule(x0: number, y0: number, x1: number, y1: number, radius: number, strength: number): void {
    const { cover } = this;
    const { width } = this.raster;
    const [dx, dy, reach] = [x1 - x0, y1 - y0, radius + 0.5];
    const perSquaredLength = 1 / (dx * dx + dy * dy || 1);
    const [top, bottom] = this.touchRows(Math.min(y0, y1) - reach, Math.max(y0, y1) + reach);
    for (let row = top; row < bottom; row++) {
      const y = row + 0.5 - y0;
      const enters = dy === 0 ? 0 : dx * clampUnit((y - reach) / dy);
      const leaves = dy === 0 ? dx : dx * clampUnit((y + reach) / dy);
      const end = Math.min(width, x0 + Math.max(enters, leaves) + reach);
      for (let col = Math.max(0, Math.floor(x0 + Math.min(enters, leaves) - reach)); col < end; col++) {
        const x = col + 0.5 - x0;
        const along = clampUnit((x * dx + y * dy) * perSquaredLength);
        const amount = strength * clampUnit(reach - Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2));
        if (amount > cover[row * width + col]) cover[row * width + col] = amount;
      }
    }
  }

  private hairline(x0: number, y0: number, x1: number, y1: number): void {
    const { cover } = this;
    const { width } = this.raster;
    this.touchRows(Math.min(y0, y1), Math.max(y0, y1) + 1);
    const steps = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)));
    const [stepX, stepY] = [(x1 - x0) / steps, (y1 - y0) / steps];
    for (let step = 0, x = x0, y = y0; step <= steps; step++, x += stepX, y += stepY) {
      if (x < width) cover[(y | 0) * width + (x | 0)] = 1;
    }
  }

  /** The rows from `from` to `to`, which `paint` will then visit. */
  private touchRows(from: number, to: number): [top: number, bottom: number] {
    const [top, bottom] = [Math.max(0, Math.floor(from)), Math.min(this.raster.height, Math.ceil(to))];
    this.top = Math.min(this.top, top);
    this.bottom = Math.max(this.bottom, bottom);
    return [top, bottom];
  }
}

function crossingsAt(points: Pairs, y: number): { x: number; direction: number }[] {
  const crossings: { x: number; direction: number }[] = [];
  for (let i = 2; i < points.length; i += 2) {
    const [from, to] = [points[i - 1], points[i + 1]];
    if (!((from <= y && to > y) || (to <= y && from > y))) continue;
    const x = points[i - 2] + ((y - from) / (to - from)) * (points[i] - points[i - 2]);
    crossings.push({ x, direction: Math.sign(to - from) });
  }
  return crossings.sort((a, b) => a.x - b.x);
}

function clampUnit(value: number): number {
  return value < 0 ? 0 : Math.min(value, 1);
}
