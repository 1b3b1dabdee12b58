import { type BoardGrid, checkBoardGrid } from "../../geometry/cameras/board-grid.ts";
import type { AnyChannel } from "../../image/channel.ts";
import type { Image } from "../../image/image.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import type { Picture } from "../inputs/picture.ts";
import {
  brightnessNear,
  isWhole,
  type Lattice,
  latticesAmong,
  mostMarks,
  type Pattern,
  refined,
  type Site,
  siteAt,
} from "./lattice.ts";
import { type Level, levelsOf } from "./levels.ts";
import { inReadingOrder } from "./order.ts";
import { brightnessAt, cross, lengthOf, moved, type Point, scaled, stepBetween } from "./plane.ts";
import { findSaddles, type Saddle } from "./saddles.ts";
import { isSmooth } from "./smoothness.ts";
import { symmetryCenter } from "./symmetry-center.ts";

/** The share of a corner's contrast that its edges, and the corners beside it, must have. */
const LEAST_CONTRAST = 0.3;
/** Where an edge is looked at: shares of its length, and pixels to either side. */
const EDGE_STATIONS = [0.5, 0.25, 0.75];
const EDGE_OFFSET = 2;
/** With squares of fewer pixels a side, where the board ends cannot be told. */
const SMALLEST_SQUARE = 5;
/** Squares of this many pixels show all that a larger level would. */
const CLEAR_SQUARE = 24;
/** The radius of the window that places a corner, in squares. Many boards have outer squares of half the size. */
const WINDOW = 0.4;
const SMALLEST_WINDOW = 2.5;
/** A window of more pixels than this is taken from a smaller level. */
const LARGEST_WINDOW = 24;

/**
 * The inner corners of a chessboard, to a fraction of a pixel, or `null` if the picture does not show them all. A board
 * of 10×7 squares has `{ cols: 9, rows: 6 }`; a board of another size gives `null`. Squares need about 6 pixels a side.
 * Clutter can pass for a grid of a dozen points or fewer.
 *
 * The corners come row by row, `cols` to a row, and never mirrored: with the board turned so that rows run to the right,
 * the next row lies below. If `cols + rows` is odd, every view starts at the same corner of the board, beside a dark
 * corner square. Other boards look the same after half a turn. Their start is the possible one nearest the picture's top
 * left, beside a dark corner square if there is one.
 * @example
 * const board = Channel.zeros(100, 120).map((_, y, x) => (Math.floor(x / 20) + Math.floor(y / 20)) % 2)
 * findChessboard(board, { cols: 5, rows: 4 })
 */
export function findChessboard(channel: AnyChannel | Image, grid: BoardGrid): Vector2[] | null {
  checkBoardGrid(grid);
  const levels = levelsOf(channel, grid.cols * grid.rows);
  for (const { smooth, scale } of levels) {
    for (const lattice of latticesAmong(findSaddles(smooth, mostMarks(grid)), chessPattern(smooth), grid)) {
      const corners = refined(lattice, (_, site) => placeCorner(site, scale, levels));
      if (!corners) continue;
      const widths = corners.flatMap((points, row) => points.map((_, col) => widthAt(siteAt(corners, row, col))));
      if (widths.reduce((sum, width) => sum + width) < SMALLEST_SQUARE * widths.length || !isSmooth(corners)) continue;
      // A small level may show only the nearest part of a larger board.
      const narrowest = widths.reduce((least, width) => Math.min(least, width));
      const clear = levels.find((level) => narrowest >= CLEAR_SQUARE * level.scale) ?? levels[levels.length - 1];
      const inClear = (board: Lattice): Lattice =>
        board.map((line) => line.map((point) => scaled(point, 1 / clear.scale)));
      if (!isCheckered(clear.smooth, inClear(corners)) || !isWhole(inClear(corners), chessPattern(clear.smooth)))
        continue;
      return inReadingOrder(corners, grid, (turn) => checkerContrast(clear.smooth, siteAt(inClear(turn), 0, 0)) < 0);
    }
  }
  return null;
}

function chessPattern(picture: Picture): Pattern<Saddle> {
  return {
    separation: (from: Saddle, to: Saddle): number => (to.x - from.x) ** 2 + (to.y - from.y) ** 2,
    mayAdjoin: (first: Saddle, second: Saddle): boolean => shareEdge(picture, first, second),
    continuation: (site: Site, previous: Site): number =>
      -checkerContrast(picture, site) / checkerContrast(picture, previous),
  };
}

/** Whether one edge runs all the way between two corners, with its light side where both have theirs. */
function shareEdge(picture: Picture, first: Saddle, second: Saddle): boolean {
  const step = stepBetween(first, second);
  const side = lightSide(first, step);
  const least = LEAST_CONTRAST * Math.max(first.contrast, second.contrast);
  if (side === lightSide(second, step) || Math.min(first.contrast, second.contrast) < least) return false;
  const toLight = scaled({ x: -step.y, y: step.x }, (side * EDGE_OFFSET) / lengthOf(step));
  return EDGE_STATIONS.every((share) => {
    const { x, y } = moved(first, step, share);
    const light = brightnessAt(picture, x + toLight.x, y + toLight.y);
    return light - brightnessAt(picture, x - toLight.x, y - toLight.y) > least;
  });
}

/** 1 if the brightness around the corner rises with the angle at this direction, -1 if it falls. */
function lightSide({ cosine, sine }: Saddle, { x, y }: Point): number {
  return Math.sign(sine * (x * x - y * y) - cosine * 2 * x * y);
}

/** How much lighter both squares on the main diagonal are than the other two: negative if darker, 0 if neither. */
function checkerContrast(picture: Picture, site: Site): number {
  const main = [brightnessNear(picture, site, 0.25, 0.25), brightnessNear(picture, site, -0.25, -0.25)];
  const other = [brightnessNear(picture, site, 0.25, -0.25), brightnessNear(picture, site, -0.25, 0.25)];
  return Math.max(0, Math.min(...main) - Math.max(...other)) - Math.max(0, Math.min(...other) - Math.max(...main));
}

/** The distance between the nearer two sides of a square. */
function widthAt({ down, across }: Site): number {
  return Math.abs(cross(across, down)) / Math.max(lengthOf(across), lengthOf(down));
}

function isCheckered(picture: Picture, corners: Lattice): boolean {
  const contrasts = corners.flatMap((points, row) =>
    points.map((_, col) => (-1) ** (row + col) * checkerContrast(picture, siteAt(corners, row, col))),
  );
  return contrasts.every((contrast) => contrast * contrasts[0] > 0);
}

/** Takes a site of the level with this scale to its corner in the whole picture. */
function placeCorner(site: Site, scale: number, levels: Level[]): Point | undefined {
  const radius = Math.max(SMALLEST_WINDOW, WINDOW * widthAt(site) * scale);
  const level = levels.findLast((finer) => radius <= LARGEST_WINDOW * finer.scale) ?? levels[0];
  const corner = symmetryCenter(level.smooth, scaled(site.center, scale / level.scale), radius / level.scale);
  return corner && scaled(corner, level.scale);
}
