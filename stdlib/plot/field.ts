// Where the elements of a matrix lie in a plot.

import { ShapeError } from "../core/errors.ts";
import { type Grid, shapeText } from "../core/grid.ts";
import { pollAt } from "../core/host.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import type { VectorLike } from "../linalg/vector.ts";
import type { Coordinates } from "./scene/description.ts";
import { indices, valuesOfLine } from "./scene/values.ts";

/** The coordinates of a matrix's elements. They rise or fall, and need not be evenly spaced. */
export interface FieldOptions {
  /** The x of each column. By default it counts from 0. */
  x?: VectorLike | MatrixLike;
  /** The y of each row. By default it counts from 0. */
  y?: VectorLike | MatrixLike;
}

/** The coordinates that are given. */
export function givenPlaces(grid: Grid, { x, y }: FieldOptions): Partial<Coordinates> {
  if (grid.rows === 0 || grid.cols === 0) throw new ShapeError(`A ${shapeText(grid)} matrix has nothing to draw`);
  return { xs: x && placesOf("x", x, grid.cols, "columns"), ys: y && placesOf("y", y, grid.rows, "rows") };
}

export function placesIn(grid: Grid, options: FieldOptions): Coordinates {
  const { xs = indices(grid.cols), ys = indices(grid.rows) } = givenPlaces(grid, options);
  return { xs, ys };
}

function placesOf(name: string, given: VectorLike | MatrixLike, count: number, lines: string): Float64Array {
  const places = valuesOfLine(name, given);
  if (places.length !== count) {
    throw new ShapeError(`${name} has ${places.length} values, but there are ${count} ${lines}`);
  }
  const direction = Math.sign(places[1] - places[0]);
  for (let i = 0; i < count; i++) {
    pollAt(i);
    if (!Number.isFinite(places[i]) || (i > 0 && !((places[i] - places[i - 1]) * direction > 0))) {
      throw new RangeError(
        `${name} must be finite, and keep rising or keep falling, but ${name}[${i}] is ${places[i]}`,
      );
    }
  }
  return places;
}
