// What the kernel hands to the code in `page/`, as JSON. Bytes are base64.
import type { ElementType } from "../../../stdlib/core/element-type.ts";
import type { Rect, Size } from "../../../stdlib/core/rectangle.ts";
import type { Interval, View } from "../../../stdlib/plot/scene/description.ts";
import type { Picture } from "../../../stdlib/plot/scene/picture.ts";
import type { Mesh, Stage } from "../../../stdlib/plot/stage/stage.ts";

/** Numbers are stored in 16 bits, as so many steps through an interval. One step more stands for NaN. */
export const STEPS = 0xfffe;
export const POSITIONS: Interval = [-0.5, 0.5];
export const SIZES: Interval = [0, 100];

/** A figure of which only `box` changes. */
export interface Backdrop extends Size {
  /** All the rest, as an SVG document. */
  captions: string;
  summary: string;
  box: Rect;
}

interface PackedMesh extends Omit<Mesh, "positions" | "colors" | "sizes"> {
  positions: string;
  colors: string;
  sizes: string;
}

export interface SpacePayload extends Backdrop {
  stage: Omit<Stage, "meshes">;
  meshes: PackedMesh[];
  view: View;
  /** Says what was thinned. */
  notice: string;
}

/** A zlib stream of the rows, with each byte less the same byte of the element to its left. */
export interface PackedPlane {
  type: ElementType;
  bytes: string;
}

export interface PixelsPayload extends Backdrop {
  picture: Omit<Picture, "planes" | "alpha">;
  /** The last is alpha, if there is an `alphaRange`. */
  shown: PackedPlane[];
  alphaRange?: Interval;
  /** Absent where they are the planes that are shown. */
  values?: PackedPlane[];
  /** Such as "rgb". Empty for a single plane. */
  model: string;
}
