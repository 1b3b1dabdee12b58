import type { BoardGrid } from "../../geometry/cameras/board-grid.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import { pointAt } from "../inputs/points.ts";
import { type Lattice, turnsOf } from "./lattice.ts";
import { lengthOf } from "./plane.ts";

/** The points row by row. Of the turns that fit the grid, a preferred one wins, and then the start nearest the top left. */
export function inReadingOrder(lattice: Lattice, grid: BoardGrid, isPreferred?: (turn: Lattice) => boolean): Vector2[] {
  const turns = turnsOf(lattice).filter((turn) => turn.length === grid.rows);
  turns.sort((first, second) => lengthOf(first[0][0]) - lengthOf(second[0][0]));
  const chosen = turns.find((turn) => isPreferred?.(turn)) ?? turns[0];
  return chosen.flat().map(({ x, y }) => pointAt(x, y));
}
