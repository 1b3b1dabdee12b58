import { packedGrid } from "../../core/grid.ts";
import { Matrix } from "../../linalg/matrix.ts";
import type { Point3Like, PointLike } from "../../linalg/point.ts";
import { type Point3List, type PointList, packPoint, packPoints, unpackPoints } from "../../linalg/point-list.ts";
import type { Vector } from "../../linalg/vector.ts";

/** Has `move` change a packed copy of one point, an array or a matrix of them, and gives it back in the same form. */
export function mapPoints<Point extends Vector>(
  input: PointLike | Point3Like | PointList | Point3List,
  dimension: number,
  move: (packed: Float64Array) => void,
): Point | Point[] | Matrix {
  const packed = isList(input) ? packPoints("points", input, dimension) : packPoint("The point", input, dimension);
  move(packed);
  if (input instanceof Matrix) return new Matrix(packedGrid("f64", packed, input.rows, dimension));
  const points = unpackPoints<Point>(packed, dimension);
  return isList(input) ? points : points[0];
}

function isList(input: PointLike | Point3Like | PointList | Point3List): input is PointList | Point3List {
  return input instanceof Matrix || (Array.isArray(input) && typeof input[0] !== "number");
}
