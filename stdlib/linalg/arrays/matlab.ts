import { type Grid, sizeOf } from "../../core/grid.ts";
import { reserve } from "../../core/host.ts";
import { readRuns } from "./runs.ts";

/** Such as `[1 2; 3 4]`, with the digits that give the same numbers back. */
export function matlabLiteral(grid: Grid): string {
  if (sizeOf(grid) === 0) return `zeros(${grid.rows}, ${grid.cols})`;
  const pieces: string[] = [];
  readRuns(grid, (values, count, start) => {
    const texts = Array.from(values.subarray(0, count), (value, i) => {
      const separator = start + i === 0 ? "" : (start + i) % grid.cols === 0 ? "; " : " ";
      return separator + String(value).replace("Infinity", "Inf");
    });
    const piece = texts.join("");
    // Once for the piece, and once for the whole.
    reserve(2 * piece.length);
    pieces.push(piece);
  });
  return `[${pieces.join("")}]`;
}
