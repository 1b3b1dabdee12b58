// Each byte of a row is stored as its difference from a prediction. `step` is the size of a pixel in bytes, at least 1.
import { damaged } from "../codec.ts";

export const FILTER = { none: 0, sub: 1, up: 2, average: 3, paeth: 4 } as const;

/** Undoes a filter in place. */
export function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  switch (filter) {
    case FILTER.none:
      return;
    case FILTER.sub:
      for (let i = step; i < row.length; i++) row[i] += row[i - step];
      return;
    case FILTER.up:
      for (let i = 0; i < row.length; i++) row[i] += above[i];
      return;
    case FILTER.average:
      for (let i = 0; i < step; i++) row[i] += above[i] >> 1;
      for (let i = step; i < row.length; i++) row[i] += (row[i - step] + above[i]) >> 1;
      return;
    case FILTER.paeth:
      for (let i = 0; i < step; i++) row[i] += above[i];
      for (let i = step; i < row.length; i++) row[i] += paeth(row[i - step], above[i], above[i - step]);
      return;
    default:
      throw damaged(`there is no row filter ${filter}`);
  }
}

export function applyPaeth(row: Uint8Array, above: Uint8Array, step: number, filtered: Uint8Array): void {
  for (let i = 0; i < step; i++) filtered[i] = row[i] - above[i];
  for (let i = step; i < row.length; i++) filtered[i] = row[i] - paeth(row[i - step], above[i], above[i - step]);
}

/** The neighbour that is nearest to left + up − corner. */
function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  if (fromLeft <= fromUp && fromLeft <= fromCorner) return left;
  return fromUp <= fromCorner ? up : corner;
}
