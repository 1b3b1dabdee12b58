import { indexAt, transposeOf } from "../core/grid.ts";
import { allocate, checkInterrupt, pollAt } from "../core/host.ts";
import { powerOfTwoNear } from "./arrays/reductions.ts";
import { type Block, stored } from "./arrays/transfer.ts";
import type { MatrixLike } from "./matrix.ts";
import { gridOf } from "./operands.ts";

const NONE = -1;

/**
 * Pairs rows with columns, each at most once, so that the shorter side is used up and the total cost is least (the
 * Hungarian method). Row `rows[k]` goes with column `cols[k]`; `rows` ascends. A cost of Infinity forbids a pair.
 * @example
 * const { rows, cols, cost } = optimalAssignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
 */
export function optimalAssignment(
  costs: MatrixLike,
  options: {
    /** Seeks the greatest total instead. Then -Infinity forbids a pair. */
    maximize?: boolean;
  } = {},
): { rows: number[]; cols: number[]; cost: number } {
  const given = gridOf(costs);
  const isTall = given.rows > given.cols;
  const wide = stored(isTall ? transposeOf(given) : given);
  prepareCosts(wide, options.maximize ? -1 : 1, isTall);
  const pairs = Array.from(assignRows(wide), (col, row) => (isTall ? [col, row] : [row, col]));
  pairs.sort(([first], [second]) => first - second);
  return {
    rows: pairs.map(([row]) => row),
    cols: pairs.map(([, col]) => col),
    cost: pairs.reduce((total, [row, col]) => total + given.data[indexAt(given, row, col)], 0),
  };
}

/** Turns the costs into ones to minimise, small enough that their sums cannot overflow. */
function prepareCosts({ data, cols }: Block, sign: 1 | -1, isTransposed: boolean): void {
  let largest = 1;
  for (let i = 0; i < data.length; i++) {
    pollAt(i);
    if (Number.isFinite(data[i])) largest = Math.max(largest, Math.abs(data[i]));
    else if (sign * data[i] !== Infinity) {
      const place = [Math.floor(i / cols), i % cols];
      const [row, col] = isTransposed ? place.reverse() : place;
      throw new RangeError(`The cost at (${row}, ${col}) is ${data[i]}: use ${sign * Infinity} to forbid a pair`);
    }
  }
  const factor = largest > 1e290 ? sign / powerOfTwoNear(largest / 1e290) : sign;
  if (factor !== 1) for (let i = 0; i < data.length; i++) data[i] *= factor;
}

/** The column of each row. Rows join one by one along shortest augmenting paths (Jonker and Volgenant). */
function assignRows({ data: costs, rows, cols }: Block): Int32Array {
  const [rowPrices, colPrices] = [allocate(Float64Array, rows), allocate(Float64Array, cols)];
  const [colOfRow, rowOfCol] = [allocate(Int32Array, rows).fill(NONE), allocate(Int32Array, cols).fill(NONE)];
  const distances = allocate(Float64Array, cols);
  const cameFrom = allocate(Int32Array, cols);
  // The first `open` of these are not yet reached.
  const columns = allocate(Int32Array, cols).map((_, col) => col);

  for (let newRow = 0; newRow < rows; newRow++) {
    distances.fill(Infinity);
    let open = cols;
    let reach = 0;
    for (let row = newRow; row !== NONE; row = rowOfCol[columns[open]]) {
      checkInterrupt();
      const base = reach - rowPrices[row];
      let nearest = 0;
      reach = Infinity;
      for (let k = 0; k < open; k++) {
        const col = columns[k];
        const distance = base + costs[row * cols + col] - colPrices[col];
        if (distance < distances[col]) {
          distances[col] = distance;
          cameFrom[col] = row;
        }
        // Among equals, a free column ends the search at once.
        if (distances[col] < reach || (distances[col] === reach && rowOfCol[col] === NONE)) {
          reach = distances[col];
          nearest = k;
        }
      }
      if (reach === Infinity) throw new RangeError("There is no assignment without a forbidden pair");
      open--;
      [columns[nearest], columns[open]] = [columns[open], columns[nearest]];
    }

    rowPrices[newRow] += reach;
    for (const col of columns.subarray(open + 1)) {
      rowPrices[rowOfCol[col]] += reach - distances[col];
      colPrices[col] -= reach - distances[col];
    }
    for (let col = columns[open]; col !== NONE; ) {
      const row = cameFrom[col];
      rowOfCol[col] = row;
      [colOfRow[row], col] = [col, colOfRow[row]];
    }
  }
  return colOfRow;
}
