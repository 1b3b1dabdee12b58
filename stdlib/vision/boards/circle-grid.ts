import { type BoardGrid, checkBoardGrid } from "../../geometry/cameras/board-grid.ts";
import type { AnyChannel } from "../../image/channel.ts";
import type { Image } from "../../image/image.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import type { Picture } from "../inputs/picture.ts";
import { brightnessNear, isWhole, latticesAmong, mostMarks, type Pattern, refined, type Site } from "./lattice.ts";
import { levelsOf } from "./levels.ts";
import { inReadingOrder } from "./order.ts";
import { spotCenter } from "./spot-center.ts";
import { findSpots, type Polarity, type Spot } from "./spots.ts";

const POLARITIES: Polarity[] = [-1, 1];
/** The largest ratio of the areas of neighbours. */
const MOST_GROWTH = 2.5;

/**
 * The centres of a rectangular grid of circles, dark on light or light on dark, to a fraction of a pixel. Gives `null`
 * if the picture does not show them all, or shows a grid of another size, or staggered rows. Circles need to be about
 * 6 pixels wide. Each point is the centre of the ellipse that the picture shows; for large circles seen aslant from
 * nearby, that lies a little off the circle's own. Clutter can pass for a grid of a dozen points or fewer.
 *
 * The centres come row by row, `cols` to a row, and never mirrored: with the board turned so that rows run to the right,
 * the next row lies below. Of the corners where that order can start, it takes the one nearest the picture's top left.
 * @example
 * const board = Channel.zeros(100, 120).fill(1)
 * for (let i = 0; i < 20; i++) board.drawCircle([20 + 20 * (i % 5), 20 + 20 * Math.floor(i / 5)], 6, { color: 0, fill: true })
 * findCircleGrid(board, { cols: 5, rows: 4 })
 */
export function findCircleGrid(channel: AnyChannel | Image, grid: BoardGrid): Vector2[] | null {
  checkBoardGrid(grid);
  const levels = levelsOf(channel, grid.cols * grid.rows);
  for (const level of levels) {
    for (const polarity of POLARITIES) {
      const spots = findSpots(level, polarity, mostMarks(grid));
      for (const lattice of latticesAmong(spots, circlePattern(level.smooth, polarity), grid)) {
        const centers = refined(lattice, (spot) => spotCenter(spot, level.scale, polarity, levels));
        if (!centers) continue;
        // A small level may show only the nearest part of a larger board.
        if (isWhole(centers, circlePattern(levels[levels.length - 1].smooth, polarity)))
          return inReadingOrder(centers, grid);
      }
    }
  }
  return null;
}

function circlePattern(picture: Picture, polarity: Polarity): Pattern<Spot> {
  /** By how much a site stands out from the gaps around it. */
  const contrastAt = (site: Site): number => {
    const at = (rows: number, cols: number): number => polarity * brightnessNear(picture, site, rows, cols);
    return at(0, 0) - Math.max(at(0, -0.5), at(0, 0.5), at(-0.5, 0));
  };
  return {
    // With the spot made round again, a diagonal is longer than a side from any point of view.
    separation: ({ x, y, xx, xy, yy }: Spot, to: Spot): number =>
      (yy * (to.x - x) - xy * (to.y - y)) ** 2 + (xx * (to.y - y) - xy * (to.x - x)) ** 2,
    mayAdjoin: (first: Spot, second: Spot): boolean =>
      first.area < MOST_GROWTH * second.area && second.area < MOST_GROWTH * first.area,
    continuation: (site: Site, previous: Site): number => contrastAt(site) / contrastAt(previous),
  };
}
