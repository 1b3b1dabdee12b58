import { packedGrid } from "../../core/grid.ts";
import { allocate, pollAt } from "../../core/host.ts";
import { median } from "../../linalg/arrays/order.ts";

/** Where points lie and how far they spread, by medians, since an outlier may be any distance away. */
export interface Extent {
  readonly centre: readonly number[];
  /** The median distance from the centre, among the points that are not right on it. */
  readonly radius: number;
}

export function extentOf(points: Float64Array, dimension: number): Extent {
  const count = points.length / dimension;
  const values = allocate(Float64Array, count);
  const centre = Array.from({ length: dimension }, (_, axis) => {
    for (let i = 0; i < count; i++) values[i] = points[dimension * i + axis];
    return median(packedGrid("f64", values, 1, count));
  });
  let apart = 0;
  for (let i = 0; i < count; i++) {
    pollAt(i);
    values[apart] = Math.hypot(...centre.map((middle, axis) => points[dimension * i + axis] - middle));
    if (values[apart] > 0) apart++;
  }
  return { centre, radius: apart === 0 ? 1 : median(packedGrid("f64", values, 1, apart)) };
}

/** The points measured from the centre, in radii. */
export function centred(points: Float64Array, { centre, radius }: Extent): Float64Array {
  const result = allocate(Float64Array, points.length);
  for (let i = 0; i < points.length; i++) {
    pollAt(i);
    result[i] = (points[i] - centre[i % centre.length]) / radius;
  }
  return result;
}
