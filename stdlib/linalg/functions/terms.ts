// What the functions of matrices build their polynomials from.

import type { Grid } from "../../core/grid.ts";
import { combineInto } from "../arrays/elementwise.ts";
import { addScaled } from "../arrays/loops.ts";
import { allocateBlock, type Block } from "../arrays/transfer.ts";

export type Term = readonly [factor: number, matrix: Grid];

/** `constant` times the identity, plus the terms, of which there is at least one. */
export function sumOfTerms(constant: number, ...terms: Term[]): Block {
  const { rows } = terms[0][1];
  const sum = allocateBlock(rows, rows);
  for (let k = 0; k < rows; k++) sum.data[k * rows + k] = constant;
  for (const [factor, matrix] of terms) combineInto(sum, sum, matrix, addScaled(factor));
  return sum;
}
