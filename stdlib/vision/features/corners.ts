import { type OptionSet, resolveOptions } from "../../core/options.ts";
import { asChannel, atModerateBrightness } from "../../image/as-channel.ts";
import type { AnyChannel } from "../../image/channel.ts";
import type { Image } from "../../image/image.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import { magnitudeOf, type Picture, pictureOf } from "../inputs/picture.ts";
import { pointAt } from "../inputs/points.ts";
import { cornerMeasure } from "./measures.ts";
import { type Peak, PeakList } from "./peak-list.ts";
import { findPeaks } from "./peaks.ts";
import { refineCorner } from "./refine-corner.ts";

/** Options of `detectCorners`. */
export interface CornerOptions {
  /** The measure of a corner. By default `"shi-tomasi"`, the smaller eigenvalue of the structure tensor. */
  method?: "shi-tomasi" | "harris";
  /** The most corners to give; 1,000 by default. */
  max?: number;
  /** The least strength, as a share of the strongest corner's; 0.01 by default. */
  quality?: number;
  /** The least distance between corners in pixels; 5 by default. */
  minDistance?: number;
  /** The standard deviation of the window in pixels, from 0.5 to 10; 1.2 by default. */
  sigma?: number;
  /** Harris's constant, for that method only; 0.04 by default. */
  k?: number;
  /** Whether to move each corner to where its edges meet; true by default. If not, corners are whole pixels. */
  subpixel?: boolean;
}

const KIND: OptionSet<Required<CornerOptions>> = {
  name: "detectCorners",
  rules: {
    method: { default: "shi-tomasi", oneOf: ["shi-tomasi", "harris"] },
    max: { default: 1000, integer: true, min: 1 },
    quality: { default: 0.01, min: 0, max: 1 },
    minDistance: { default: 5, min: 0 },
    sigma: { default: 1.2, min: 0.5, max: 10 },
    k: { default: 0.04, min: 0, max: 0.25 },
    subpixel: { default: true },
  },
};

/** The mirrored border makes corners of edges that meet it aslant. */
const BORDER = 3;

/**
 * Shi–Tomasi or Harris corners, the strongest first, to a fraction of a pixel.
 * @example
 * const square = Channel.zeros(40, 40).map((_, y, x) => (x >= 10 && x < 30 && y >= 10 && y < 30 ? 1 : 0))
 * detectCorners(square, { method: "harris" })
 */
export function detectCorners(channel: AnyChannel | Image, options: CornerOptions = {}): Vector2[] {
  return findCorners(asChannel(channel), options, []);
}

/** `taken` lists the x and y of points to keep away from. Those with a NaN do not count. */
export function findCorners(channel: AnyChannel, options: CornerOptions, taken: ArrayLike<number>): Vector2[] {
  const { method, max, quality, minDistance, sigma, k, subpixel } = resolveOptions(KIND, options);
  if (options.k !== undefined && method !== "harris") throw new RangeError('k needs { method: "harris" }');
  const picture = pictureOf(atModerateBrightness(channel));
  const measure = cornerMeasure(sigma, method === "harris" ? k : undefined, magnitudeOf(picture));
  const peaks = new PeakList();
  findPeaks(picture, measure, BORDER, () => peaks);
  const weakest = quality * peaks.nextStrength;

  const spacing = new Spacing(minDistance);
  for (let i = 0; i < taken.length; i += 2) if (!Number.isNaN(taken[i])) spacing.add(taken[i], taken[i + 1]);
  const corners: Vector2[] = [];
  while (corners.length < max && peaks.size > 0 && peaks.nextStrength >= weakest) {
    const peak = peaks.take();
    if (!spacing.allows(peak.x, peak.y)) continue;
    const [x, y] = placeOf(peak, picture, subpixel, sigma);
    if (!spacing.allows(x, y)) continue;
    spacing.add(x, y);
    corners.push(pointAt(x, y));
  }
  return corners;
}

function placeOf({ x, y, col, row }: Peak, picture: Picture, subpixel: boolean, sigma: number): [number, number] {
  if (!subpixel) return [col, row];
  return refineCorner(picture, x, y, Math.ceil(2 * sigma + 2)) ?? [x, y];
}

/** The points taken so far, in square cells, so that only nine cells can hold one that is too near. */
class Spacing {
  private readonly cells: Map<number, [number, number][]> = new Map();
  private readonly cellSize: number;

  constructor(private readonly minDistance: number) {
    this.cellSize = Math.max(minDistance, 4);
  }

  allows(x: number, y: number): boolean {
    for (let down = -1; down <= 1; down++) {
      for (let across = -1; across <= 1; across++) {
        const cell = this.cells.get(this.keyOf(x + across * this.cellSize, y + down * this.cellSize));
        if (cell?.some((other) => (other[0] - x) ** 2 + (other[1] - y) ** 2 < this.minDistance ** 2)) return false;
      }
    }
    return true;
  }

  add(x: number, y: number): void {
    const key = this.keyOf(x, y);
    const cell = this.cells.get(key) ?? [];
    cell.push([x, y]);
    this.cells.set(key, cell);
  }

  /** Cells that share a key only cost a few more comparisons. */
  private keyOf(x: number, y: number): number {
    return Math.floor(y / this.cellSize) * 32_749 + Math.floor(x / this.cellSize);
  }
}
