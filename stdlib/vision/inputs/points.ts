import { packedGrid } from "../../core/grid.ts";
import { reserve } from "../../core/host.ts";
import { Vector2 } from "../../linalg/vector.ts";

/** A `Vector2` with its grid and typed array. */
const BYTES_PER_POINT = 250;

export function pointAt(x: number, y: number): Vector2 {
  reserve(BYTES_PER_POINT);
  const data = new Float64Array(2);
  data[0] = x;
  data[1] = y;
  return new Vector2(packedGrid("f64", data, 1, 2));
}
