// EXIF orientations, as views: turning a picture costs nothing until its pixels are copied.

import { type Grid, transposeOf } from "../../../core/grid.ts";
import type { Rect } from "../../../core/rectangle.ts";

/** How to get the upright picture from the stored one: mirror, then transpose. */
export interface Turn {
  readonly mirrorsX: boolean;
  readonly mirrorsY: boolean;
  readonly transposes: boolean;
}

export function turnFor(orientation: number): Turn {
  return {
    mirrorsX: [2, 3, 7, 8].includes(orientation),
    mirrorsY: [3, 4, 6, 7].includes(orientation),
    transposes: orientation >= 5,
  };
}

/** Where a region of the upright picture lies in the stored one, whose size is given. */
export function storedRegion(region: Rect, turn: Turn, stored: { width: number; height: number }): Rect {
  const { x, y, width, height } = turn.transposes
    ? { x: region.y, y: region.x, width: region.height, height: region.width }
    : region;
  return {
    x: turn.mirrorsX ? stored.width - x - width : x,
    y: turn.mirrorsY ? stored.height - y - height : y,
    width,
    height,
  };
}

/** A view of an upright plane whose rows are those that the file stores. */
export function storedView(upright: Grid, turn: Turn): Grid {
  const grid = turn.transposes ? transposeOf(upright) : upright;
  const lastColumn = (grid.cols - 1) * grid.colStride;
  const lastRow = (grid.rows - 1) * grid.rowStride;
  return {
    ...grid,
    offset: grid.offset + (turn.mirrorsX ? lastColumn : 0) + (turn.mirrorsY ? lastRow : 0),
    colStride: turn.mirrorsX ? -grid.colStride : grid.colStride,
    rowStride: turn.mirrorsY ? -grid.rowStride : grid.rowStride,
  };
}
