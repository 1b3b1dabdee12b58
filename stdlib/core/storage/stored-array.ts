import type { Grid } from "../grid.ts";

/** An array of any number of dimensions as it is in a file. The grids hold its elements with the last index fastest. */
export interface StoredArray {
  shape: number[];
  real: Grid;
  imag?: Grid;
  /** Whether the file itself says that the last index counts channels. */
  hasChannels?: boolean;
}

export type StoredValue = StoredArray | string;
