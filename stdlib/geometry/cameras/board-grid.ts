import { checkInteger, checkPositive } from "../../core/checks.ts";

/** The pattern of a calibration board: the inner corners of a chessboard, or the centres of circles. */
export interface BoardGrid {
  /** The points in each row. */
  cols: number;
  /** The rows of points. */
  rows: number;
  /** The distance between neighbours, which gives poses their unit of length; 1 by default. */
  spacing?: number;
}

export function checkBoardGrid({ cols, rows, spacing = 1 }: BoardGrid): void {
  checkInteger("cols", cols, 2);
  checkInteger("rows", rows, 2);
  checkPositive("spacing", spacing);
}
