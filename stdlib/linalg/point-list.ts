// Algorithms work on packed points: one Float64Array of x0, y0, x1, y1, …

import { checkIndex } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { indexAt, packedGrid, rowOf } from "../core/grid.ts";
import { allocate, checkInterrupt, reserve } from "../core/host.ts";
import { Matrix } from "./matrix.ts";
import { coordinateOf, dimensionOf, type Point3Like, type PointLike } from "./point.ts";
import { type Vector, vectorOver } from "./vector.ts";

/** An array of points, or a matrix with one point in each row. */
export type PointList = readonly PointLike[] | Matrix;

/** An array of points in space, or a matrix with one point in each row. */
export type Point3List = readonly Point3Like[] | Matrix;

/** A vector and its grid, and twice as much again once a script holds it. So a list too long for that fails at once. */
const BYTES_PER_VECTOR = 400;
const POINTS_PER_POLL = 4096;

export function countOf(points: PointList | Point3List): number {
  return points instanceof Matrix ? points.rows : points.length;
}

/** Copies the points, which must be finite. `name` is what errors call them. */
export function packPoints(name: string, points: PointList | Point3List, dimension: number = 2): Float64Array {
  const count = countOf(points);
  const packed = allocate(Float64Array, count * dimension);
  for (let i = 0; i < count; i++) {
    if (i % POINTS_PER_POLL === 0) checkInterrupt();
    const found = points instanceof Matrix ? points.cols : dimensionOf(points[i]);
    if (found !== dimension) throw new ShapeError(`${name}[${i}] must have ${dimension} coordinates, not ${found}`);
    for (let axis = 0; axis < dimension; axis++) {
      const value =
        points instanceof Matrix ? points.grid.data[indexAt(points.grid, i, axis)] : coordinateOf(points[i], axis);
      if (!Number.isFinite(value)) throw new RangeError(`${name}[${i}] must have finite coordinates, not ${value}`);
      packed[i * dimension + axis] = value;
    }
  }
  return packed;
}

/** The coordinates of one point, which must be finite. */
export function packPoint(name: string, point: PointLike | Point3Like, dimension: number = 2): Float64Array {
  const found = dimensionOf(point);
  if (found !== dimension) throw new ShapeError(`${name} must have ${dimension} coordinates, not ${found}`);
  const packed = new Float64Array(dimension);
  for (let axis = 0; axis < dimension; axis++) {
    const value = coordinateOf(point, axis);
    if (!Number.isFinite(value)) throw new RangeError(`${name} must have finite coordinates, not ${value}`);
    packed[axis] = value;
  }
  return packed;
}

/** Vectors that share the packed storage. `Point` is the class of vector that has this dimension. */
export function unpackPoints<Point extends Vector>(packed: Float64Array, dimension: number = 2): Point[] {
  const count = packed.length / dimension;
  reserve(count * BYTES_PER_VECTOR);
  const rows = packedGrid("f64", packed, count, dimension);
  return Array.from({ length: count }, (_, i) => {
    if (i % POINTS_PER_POLL === 0) checkInterrupt();
    return vectorOver(rowOf(rows, i)) as Point;
  });
}

/** Copies the points at `indices` to the start of `target`, and gives that part of it. */
export function gatherPoints(
  packed: Float64Array,
  dimension: number,
  indices: ArrayLike<number>,
  target: Float64Array = allocate(Float64Array, indices.length * dimension),
): Float64Array {
  const length = indices.length * dimension;
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < dimension; axis++) target[i * dimension + axis] = packed[indices[i] * dimension + axis];
  }
  return target.length === length ? target : target.subarray(0, length);
}

export function checkPaired(from: PointList | Point3List, to: PointList | Point3List): void {
  if (countOf(from) !== countOf(to)) {
    throw new ShapeError(`from has ${countOf(from)} points, but to has ${countOf(to)}: they must pair up`);
  }
}

/** Packs the points at `indices`, or all of them. */
export function packSelected(
  name: string,
  points: PointList | Point3List,
  dimension: number,
  indices?: ArrayLike<number>,
): Float64Array {
  const packed = packPoints(name, points, dimension);
  if (!indices) return packed;
  for (let i = 0; i < indices.length; i++) checkIndex("Index", indices[i], countOf(points));
  return gatherPoints(packed, dimension, indices);
}
