// Arranges loose marks into rows and columns. One cell grows by a whole row at a time, on any side, as in Geiger,
// Moosmann, Car and Schuster (2012). Each row is predicted from those beside it, so the lens may bend the board.

import { checkInterrupt } from "../../core/host.ts";
import type { BoardGrid } from "../../geometry/cameras/board-grid.ts";
import type { Picture } from "../inputs/picture.ts";
import { brightnessAt, cross, lengthOf, moved, type Point, scaled, stepBetween } from "./plane.ts";

/** How far a mark may lie from where it is expected, in cells. */
const TOLERANCE = 0.35;
const SEED_NEIGHBORS = 12;
/** The sine of the sharpest angle of a cell. */
const LEAST_SINE = 0.3;
/** A board goes on if half of a next row is clear, or most of it faint. Its rim can show a few faint points by chance. */
const CLEAR = 0.45;
const FAINT = 0.2;

/** Rows of equal length. */
export type Lattice<Mark extends Point = Point> = Mark[][];

/** A place on a board, with the steps to the next row and the next column. */
export interface Site {
  center: Point;
  down: Point;
  across: Point;
}

/** What differs between kinds of board. */
export interface Pattern<Mark extends Point> {
  /** Any measure that grows with the distance on the board. */
  separation(from: Mark, to: Mark): number;
  mayAdjoin(first: Mark, second: Mark): boolean;
  /** How clearly `site` shows what would follow the board's point at `previous`, as a share of that one's contrast. */
  continuation(site: Site, previous: Site): number;
}

/** How many marks are worth keeping. The limit bounds the search, which compares all pairs. */
export function mostMarks({ cols, rows }: BoardGrid): number {
  return 1000 + 4 * cols * rows;
}

/** The lattices that have the grid's size, either way round, and are not part of a larger one. */
export function* latticesAmong<Mark extends Point>(
  marks: Mark[],
  pattern: Pattern<Mark>,
  { cols, rows }: BoardGrid,
): Generator<Lattice<Mark>> {
  if (marks.length < cols * rows) return;
  const tried = new Set<Mark>();
  for (const seed of marks) {
    const cell = tried.has(seed) ? undefined : cellAt(seed, marks, pattern);
    if (!cell) continue;
    const lattice = grown(cell, marks, pattern);
    const members = lattice.flat();
    for (const mark of members) tried.add(mark);
    const hasSize = members.length === cols * rows && (lattice.length === rows || lattice.length === cols);
    if (hasSize && isWhole(lattice, pattern)) yield lattice;
  }
}

/** Whether the pattern ends on all four sides. */
export function isWhole<Mark extends Point>(lattice: Lattice, pattern: Pattern<Mark>): boolean {
  return !turnsOf(lattice).some((turn) => continuesBelow(turn, pattern));
}

/** The lattice after none to three quarter turns. */
export function turnsOf<Mark extends Point>(lattice: Lattice<Mark>): Lattice<Mark>[] {
  const turns = [lattice];
  while (turns.length < 4) turns.push(turned(turns[turns.length - 1]));
  return turns;
}

/** The steps lead forward, also from the last row and column. */
export function siteAt(lattice: Lattice, row: number, col: number): Site {
  const [above, left] = [Math.max(row - 1, 0), Math.max(col - 1, 0)];
  return {
    center: lattice[row][col],
    down: stepBetween(lattice[above][col], lattice[above + 1][col]),
    across: stepBetween(lattice[row][left], lattice[row][left + 1]),
  };
}

/** The brightness so many rows and columns away from a site. */
export function brightnessNear(picture: Picture, { center, down, across }: Site, rows: number, cols: number): number {
  const { x, y } = moved(moved(center, down, rows), across, cols);
  return brightnessAt(picture, x, y);
}

/** The lattice with each mark placed exactly, or undefined if one cannot be. */
export function refined<Mark extends Point>(
  lattice: Lattice<Mark>,
  place: (mark: Mark, site: Site) => Point | undefined,
): Lattice | undefined {
  const rows = lattice.map((marks, row) => marks.flatMap((mark, col) => place(mark, siteAt(lattice, row, col)) ?? []));
  return rows.every((points) => points.length === lattice[0].length) ? rows : undefined;
}

function turned<Mark extends Point>(lattice: Lattice<Mark>): Lattice<Mark> {
  return lattice[0].map((_, col) => lattice.map((row) => row[col]).reverse());
}

/** The seed, its nearest neighbours in two directions, and the mark opposite. Never mirrored. */
function cellAt<Mark extends Point>(seed: Mark, marks: Mark[], pattern: Pattern<Mark>): Lattice<Mark> | undefined {
  const [first, ...others] = nearestTo(seed, marks, pattern).filter((mark) => pattern.mayAdjoin(seed, mark));
  if (!first) return undefined;
  const across = stepBetween(seed, first);
  const second = others.find((mark) => {
    const step = stepBetween(seed, mark);
    return Math.abs(cross(across, step)) > LEAST_SINE * lengthOf(across) * lengthOf(step);
  });
  if (!second) return undefined;
  const down = stepBetween(seed, second);
  const opposite = markAt({ center: moved(first, down, 1), down, across }, marks, (mark) =>
    [first, second].every((neighbor) => pattern.mayAdjoin(neighbor, mark)),
  );
  if (!opposite) return undefined;
  const [top, bottom] = [
    [seed, first],
    [second, opposite],
  ];
  return cross(across, down) > 0 ? [top, bottom] : [bottom, top];
}

function nearestTo<Mark extends Point>(seed: Mark, marks: Mark[], pattern: Pattern<Mark>): Mark[] {
  checkInterrupt();
  const nearest: { mark: Mark; separation: number }[] = [];
  for (const mark of marks) {
    const separation = pattern.separation(seed, mark);
    let place = nearest.length;
    while (place > 0 && nearest[place - 1].separation > separation) place--;
    if (mark === seed || place === SEED_NEIGHBORS) continue;
    nearest.splice(place, 0, { mark, separation });
    if (nearest.length > SEED_NEIGHBORS) nearest.pop();
  }
  return nearest.map(({ mark }) => mark);
}

/** The nearest acceptable mark. Distances are in cells, so that a slanted view is no harder. */
function markAt<Mark extends Point>(site: Site, marks: Mark[], accepts: (mark: Mark) => boolean): Mark | undefined {
  checkInterrupt();
  const { center, down, across } = site;
  let least = (TOLERANCE * cross(across, down)) ** 2;
  let nearest: Mark | undefined;
  for (const mark of marks) {
    const offset = stepBetween(center, mark);
    const squared = cross(offset, down) ** 2 + cross(offset, across) ** 2;
    if (squared < least && accepts(mark)) [least, nearest] = [squared, mark];
  }
  return nearest;
}

function grown<Mark extends Point>(cell: Lattice<Mark>, marks: Mark[], pattern: Pattern<Mark>): Lattice<Mark> {
  const taken = new Set(cell.flat());
  let lattice = cell;
  for (let closedSides = 0; closedSides < 4; lattice = turned(lattice)) {
    const row: Mark[] = [];
    for (const [col, above] of lattice[lattice.length - 1].entries()) {
      const fits = (mark: Mark): boolean =>
        !taken.has(mark) && pattern.mayAdjoin(above, mark) && (col === 0 || pattern.mayAdjoin(row[col - 1], mark));
      const mark = markAt(siteBelow(lattice, col), marks, fits);
      if (!mark) break;
      row.push(mark);
    }
    if (row.length < lattice[0].length) {
      closedSides++;
      continue;
    }
    closedSides = 0;
    lattice.push(row);
    for (const mark of row) taken.add(mark);
  }
  return lattice;
}

/** Where a column would go on. Its steps shrink or grow as perspective makes them: the cross-ratio is 4/3. */
function siteBelow(lattice: Lattice, col: number): Site {
  const { center, down, across } = siteAt(lattice, lattice.length - 1, col);
  const growth = lengthOf(down) / lengthOf(siteAt(lattice, lattice.length - 2, col).down);
  const step = scaled(down, (1 + growth) / Math.max(3 - growth, 1));
  return { center: moved(center, step, 1), down: step, across };
}

/** Asks the picture and not the marks, which lack what is too small or too faint at their level. */
function continuesBelow<Mark extends Point>(lattice: Lattice, pattern: Pattern<Mark>): boolean {
  const last = lattice.length - 1;
  const shares = lattice[last].map((_, col) =>
    pattern.continuation(siteBelow(lattice, col), siteAt(lattice, last, col)),
  );
  const countAbove = (least: number): number => shares.filter((share) => share > least).length;
  return countAbove(CLEAR) >= Math.floor(shares.length / 2) || countAbove(FAINT) >= 0.75 * shares.length;
}
