// Reads and writes the elements where some rows and some columns cross.
import { ELEMENT_TRAITS, storable } from "../../core/element-type.ts";
import { allocateUncleared, type Grid, indexAt, sizeOf, stridedView } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import { copyInto, copyOf } from "./copy.ts";

/** Indices that are in range, or nothing for all in their order. */
export type Chosen = Uint32Array | undefined;

/** How many elements are moved between two polls of the interrupt. */
const STRETCH = 2 ** 14;

export function gathered(grid: Grid, rows: Chosen, cols: Chosen): Grid {
  const result = allocateUncleared(grid.type, rows?.length ?? grid.rows, cols?.length ?? grid.cols);
  const [source, target, step] = [grid.data, result.data, grid.colStride];
  inStretches(result, (row, start, end) => {
    const from = indexAt(grid, rows ? rows[row] : row, 0);
    const to = indexAt(result, row, 0);
    if (cols) for (let i = start; i < end; i++) target[to + i] = source[from + cols[i] * step];
    else for (let i = start; i < end; i++) target[to + i] = source[from + i * step];
  });
  return result;
}

/** `values` has the shape of the selection, and may overlap it. Where an index repeats, the last value stays. */
export function scatter(grid: Grid, rows: Chosen, cols: Chosen, values: Grid): void {
  const stable = values.data === grid.data ? copyOf(values) : values;
  const { data, type, colStride } = grid;
  const { data: source, colStride: step } = stable;
  const rounds = ELEMENT_TRAITS[type].isInteger && stable.type !== type;
  inStretches(stable, (row, start, end) => {
    const from = indexAt(stable, row, 0);
    const to = indexAt(grid, rows ? rows[row] : row, 0);
    for (let i = start; i < end; i++) {
      const value = source[from + i * step];
      data[to + (cols ? cols[i] : i) * colStride] = rounds ? storable(value, type) : value;
    }
  });
}

/** The elements in row order as one row: a view where the rows join up, and otherwise a copy. */
export function flattened(grid: Grid): Grid {
  const joined = grid.rows <= 1 || grid.rowStride === grid.cols * grid.colStride ? grid : copyOf(grid);
  return stridedView(joined, 0, 0, 1, sizeOf(grid), 0, joined.colStride);
}

/** As `scatter`, for places that are counted in row order. */
export function scatterAtPlaces(grid: Grid, places: Uint32Array, values: Grid): void {
  const line = flattened(grid);
  scatter(line, undefined, places, values);
  if (line.data !== grid.data) copyInto(grid, line);
}

function inStretches({ rows, cols }: Grid, visit: (row: number, start: number, end: number) => void): void {
  for (let row = 0, unpolled = 0; row < rows && cols > 0; row++) {
    for (let start = 0; start < cols; start += STRETCH) {
      const end = Math.min(cols, start + STRETCH);
      visit(row, start, end);
      unpolled += end - start;
      if (unpolled < STRETCH) continue;
      checkInterrupt();
      unpolled = 0;
    }
  }
}
