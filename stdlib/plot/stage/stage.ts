// A 3-D figure, ready to be seen from any side. The viewer in a page is built from this folder too, so that it shows
// what the still picture does; nothing here may import Node's modules.
import type { Interval, Triple } from "../scene/description.ts";

/** Data in a box that is centred on the origin, and at most 1 long. */
export interface Stage {
  sides: Triple;
  /** The values at the ends of each side. */
  intervals: readonly Interval[];
  axes: readonly { name: string; ticks: readonly { value: number; label: string }[] }[];
  meshes: readonly Mesh[];
}

/** Points, a line through them, or a surface over rows of `cols` of them. */
export interface Mesh {
  kind: "cloud" | "wire" | "surface";
  cols: number;
  /** x, y and z of each vertex, from −0.5 to 0.5 along the sides of the box. NaN is a gap. */
  positions: Float32Array;
  /** Red, green and blue: once for all vertices, once for each, or with `byHeight` for even steps from floor to top. */
  colors: Uint8Array;
  byHeight: boolean;
  /** The diameter of a point or the width of a line: once for all, or once for each. */
  sizes: Float32Array;
}
