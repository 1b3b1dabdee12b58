// Rosenfeld's thinning: pixels are peeled from each side in turn, as long as that breaks and shortens no line.
import { allocate, checkInterrupt } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import { markedPixels } from "./edge-points.ts";

/** The neighbours of a pixel, clockwise from the east. */
export const AROUND_X: readonly number[] = [1, 1, 0, -1, -1, -1, 0, 1];
export const AROUND_Y: readonly number[] = [0, 1, 1, 1, 0, -1, -1, -1];
export const PEELED = 1;
const SIDES: readonly number[] = [0, 2, 4, 6];

/** Leaves 255 on lines one pixel wide, and `PEELED` where the rest of the marked pixels were. */
export function thin(mask: Uint8Array, width: number): void {
  const isListed = allocate(Uint8Array, mask.length);
  // After the first round, only the neighbours of peeled pixels can have become spare.
  for (let pending = markedPixels(mask); pending.length > 0; ) {
    const exposed = new IntegerList();
    for (const side of SIDES) {
      for (const pixel of pending.filter((each) => isSpare(mask, width, each, side))) {
        mask[pixel] = PEELED;
        for (let way = 0; way < 8; way++) {
          const next = neighbourOf(pixel, way, width);
          if (mask[next] !== 255 || isListed[next]) continue;
          isListed[next] = 1;
          exposed.push(next);
        }
      }
    }
    pending = exposed.values();
    for (const pixel of pending) isListed[pixel] = 0;
  }
}

/** An offset outside the mask where there is no such neighbour. */
export function neighbourOf(pixel: number, way: number, width: number): number {
  const col = (pixel % width) + AROUND_X[way];
  return col < 0 || col >= width ? -1 : pixel + AROUND_Y[way] * width + AROUND_X[way];
}

function isSpare(mask: Uint8Array, width: number, pixel: number, side: number): boolean {
  checkInterrupt();
  const isMarked = (way: number): boolean => mask[neighbourOf(pixel, way % 8, width)] === 255;
  if (mask[pixel] !== 255 || isMarked(side)) return false;
  let neighbours = 0;
  let branches = 0;
  for (const way of SIDES) {
    neighbours += Number(isMarked(way)) + Number(isMarked(way + 1));
    if (!isMarked(way) && (isMarked(way + 1) || isMarked(way + 2))) branches++;
  }
  return branches === 1 && neighbours > 1;
}
