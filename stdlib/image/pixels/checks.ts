import { checkInteger, checkNumber } from "../../core/checks.ts";
import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import { type Grid, indexAt } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Rect, Size } from "../../core/rectangle.ts";
import { type PointLike, xOf, yOf } from "../../linalg/point.ts";

/** Wider than any picture that fits in memory needs, and short enough to tabulate at once. */
export const LARGEST_KERNEL = 2 ** 20 - 1;

export function checkWindowSize(size: number, most: number = LARGEST_KERNEL): void {
  checkInteger("The size", size, 1, most);
  if (size % 2 === 0) throw new RangeError(`The size must be odd, so that the window has a centre, not ${size}`);
}

export function checkNotEmpty(action: string, { width, height }: Size): void {
  if (width === 0 || height === 0)
    throw new ShapeError(`Cannot ${action} an empty picture of ${width}×${height} pixels`);
}

export function checkRegion({ x, y, width, height }: Rect, picture: Size): void {
  checkInteger("The region's x", x);
  checkInteger("The region's y", y);
  checkInteger("The region's width", width);
  checkInteger("The region's height", height);
  if (x + width > picture.width || y + height > picture.height) {
    const region = `${width}×${height} pixels at (${x}, ${y})`;
    throw new RangeError(`The region of ${region} does not fit in a picture of ${picture.width}×${picture.height}`);
  }
}

/** The coordinates of a point, which must be finite. */
export function finitePoint(point: PointLike, farthest: number = Infinity): [x: number, y: number] {
  const [x, y] = [xOf(point), yOf(point)];
  checkNumber("x", x, -farthest, farthest);
  checkNumber("y", y, -farthest, farthest);
  return [x, y];
}

/** The coordinates of a point, which must be those of one of the picture's pixels. */
export function pixelPoint(point: PointLike, { width, height }: Size): [x: number, y: number] {
  const [x, y] = [xOf(point), yOf(point)];
  if (!Number.isInteger(x) || !Number.isInteger(y)) {
    throw new RangeError(`A pixel has whole coordinates, not (${x}, ${y}); sample() reads between pixels`);
  }
  if (x < 0 || y < 0 || x >= width || y >= height) {
    throw new RangeError(`The point (${x}, ${y}) is outside the picture of ${width}×${height} pixels`);
  }
  return [x, y];
}

export function checkSameSize(action: string, a: Size, b: Size): void {
  if (a.width !== b.width || a.height !== b.height) {
    throw new ShapeError(`Cannot ${action} pictures of ${a.width}×${a.height} and ${b.width}×${b.height} pixels`);
  }
}

export function checkLinearMap(lo: number, hi: number, toLo: number, toHi: number): void {
  for (const [name, value] of Object.entries({ lo, hi, toLo, toHi })) checkNumber(name, value);
  if (lo === hi) throw new RangeError(`lo and hi must differ, but both are ${lo}`);
}

export function checkFinitePixels(name: string, grid: Grid): void {
  if (ELEMENT_TRAITS[grid.type].isInteger) return;
  const { data, rows, cols, colStride } = grid;
  for (let y = 0; y < rows; y++) {
    checkInterrupt();
    const row = indexAt(grid, y, 0);
    for (let x = 0; x < cols; x++) {
      const value = data[row + x * colStride];
      if (!Number.isFinite(value)) throw new RangeError(`${name} must be finite, but is ${value} at (${x}, ${y})`);
    }
  }
}
