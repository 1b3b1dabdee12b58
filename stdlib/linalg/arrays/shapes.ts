// Checks that shapes fit an operation.
import { ShapeError } from "../../core/errors.ts";
import { shapeText } from "../../core/grid.ts";

/** A shape as error messages describe it. Vectors are stored as one row. */
export interface Shape {
  rows: number;
  cols: number;
  isVector: boolean;
}

export function shapeOf({ rows, cols }: { rows: number; cols: number }, isVector: boolean = false): Shape {
  return { rows, cols, isVector };
}

export function describeShape(shape: Shape): string {
  return shape.isVector ? `a vector of length ${shape.cols}` : `a ${shapeText(shape)} matrix`;
}

/** `action` is a verb, such as "add". */
export function mismatch(action: string, left: Shape, right: Shape, rule: string): ShapeError {
  return new ShapeError(`Cannot ${action} ${describeShape(left)} and ${describeShape(right)}: ${rule}`);
}

/** In a product, a vector is a row on the left and a column on the right. */
export function checkProduct(left: Shape, right: Shape): void {
  const inner = right.isVector ? right.cols : right.rows;
  if (left.cols === inner) return;
  const areAlike = left.rows === right.rows && left.cols === right.cols && !left.isVector;
  const advice = areAlike ? "; mulElements multiplies element by element" : "";
  throw mismatch("multiply", left, right, `the inner sizes ${left.cols} and ${inner} differ${advice}`);
}

export function checkSquare(action: string, shape: { rows: number; cols: number }, advice: string = ""): void {
  if (shape.rows === shape.cols) return;
  throw new ShapeError(`${action} needs a square matrix, not a ${shapeText(shape)} one${advice}`);
}
