// The five-point method in the form of Stewénius, Engels and Nistér. An essential matrix is xX + yY + zZ + wW in the
// null space of the five pairs, with w = 1. It meets ten cubic equations, whose solutions are the eigenvectors of the
// matrix that multiplies by x.
import { ConvergenceError, SingularMatrixError } from "../../core/errors.ts";
import { type Matrix, mat } from "../../linalg/matrix.ts";
import { type Matrix3, multiply3, transpose3 } from "../fitting/matrix3.ts";
import { cross, dot } from "./pose.ts";

const UNKNOWNS = ["x", "y", "z", "w"];
const ELIMINATED = ["xxx", "xxy", "xxz", "xyy", "xyz", "xzz", "yyy", "yyz", "yzz", "zzz"];
const REMAINING = ["wxx", "wxy", "wxz", "wyy", "wyz", "wzz", "wwx", "wwy", "wwz", "www"];
const FIRST_LINEAR = REMAINING.indexOf("wwx");

const columnOf = (factors: string[]): number => [...ELIMINATED, ...REMAINING].indexOf(factors.sort().join(""));
const PRODUCT_COLUMNS = UNKNOWNS.map((a) => UNKNOWNS.map((b) => UNKNOWNS.map((c) => columnOf([a, b, c]))));
const TIMES_X_COLUMNS = REMAINING.map((monomial) => columnOf([...monomial.replace("w", "x")]));

/** The essential matrices, ten at most, among the combinations of four matrices. */
export function essentialMatrices(basis: Matrix3[]): Matrix3[] {
  try {
    const { values, vectors } = actionMatrix(cubicConstraints(basis)).eig();
    const monomials = vectors.real().toArray();
    return values
      .imag()
      .toArray()
      .flatMap((imaginary, solution) => {
        if (imaginary !== 0) return [];
        const weights = UNKNOWNS.map((_, k) => monomials[FIRST_LINEAR + k][solution]);
        return [basis[0].map((_, entry) => weights.reduce((sum, weight, k) => sum + weight * basis[k][entry], 0))];
      });
  } catch (error) {
    if (error instanceof SingularMatrixError || error instanceof ConvergenceError) return [];
    throw error;
  }
}

/** 2EEᵀE − trace(EEᵀ)E = 0 and det E = 0. Both are linear in each of their three factors E. */
function cubicConstraints(basis: Matrix3[]): Matrix {
  const rows = ELIMINATED.map((): number[] => new Array(ELIMINATED.length + REMAINING.length).fill(0));
  for (const [i, first] of basis.entries()) {
    for (const [j, second] of basis.entries()) {
      const square = multiply3(first, transpose3(second));
      const trace = square[0] + square[4] + square[8];
      const cofactors = cross(first.slice(0, 3), second.slice(3, 6));
      for (const [k, third] of basis.entries()) {
        const column = PRODUCT_COLUMNS[i][j][k];
        const cube = multiply3(square, third);
        for (let entry = 0; entry < 9; entry++) rows[entry][column] += 2 * cube[entry] - trace * third[entry];
        rows[9][column] += dot(cofactors, third.slice(6));
      }
    }
  }
  return mat(rows);
}

/** Row by row, x times each remaining monomial, in terms of the remaining monomials. */
function actionMatrix(constraints: Matrix): Matrix {
  const size = ELIMINATED.length;
  const eliminated = constraints.block(0, 0, size, size).solve(constraints.block(0, size, size, size));
  const rows = eliminated.toArray();
  return mat(
    TIMES_X_COLUMNS.map((column) =>
      column < size ? rows[column].map((value) => -value) : REMAINING.map((_, k) => Number(k === column - size)),
    ),
  );
}
