import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import type { Grid } from "../../core/grid.ts";
import type { Size } from "../../core/rectangle.ts";
import type { AnyChannel } from "../../image/channel.ts";
import { labelColors } from "../../image/color-labels.ts";
import { Image, imageOver } from "../../image/image.ts";
import { hasAlpha } from "../../image/pixels/color-model.ts";
import { finiteRange } from "../../image/pixels/convert.ts";
import { rangeOf } from "../../image/pixels/range.ts";
import { showsAsLabels } from "../../image/regions/labels.ts";
import { copyOf } from "../../linalg/arrays/copy.ts";
import type { Rgb } from "./color.ts";
import type { Interval } from "./description.ts";
import { brief, extentOf, widened } from "./values.ts";

/** Rounding in a filter may leave a value this far outside 0 to 1, which is no reason to stretch. */
const ROUNDING = 1e-4;
/** Cameras of 10 to 14 bits store their values in 16 as they are, and so use at most this share of the range. */
const CAMERA_SHARE = 1 / 4;
const [ENLARGED_SIDE, LARGEST_WIDTH, LARGEST_HEIGHT] = [320, 800, 600];

/** Numbers on a grid, and how they become colours. */
export interface Picture extends Size {
  /** One plane, or red, green and blue. */
  planes: readonly Grid[];
  alpha?: { plane: Grid; range: Interval };
  /** The values of the darkest and the lightest colour. */
  range: Interval;
  /** The 256 colours for one plane, which is otherwise grey. */
  table?: readonly Rgb[];
  /** Says so where `range` is not that of the element type. */
  note?: string;
}

/**
 * A view of the pixels. Without a `range`, floats outside 0 to 1 are stretched, as are wide integers that would show too
 * dim or flat.
 */
export function pictureOf(source: Image | AnyChannel, range?: Interval): Picture {
  const { width, height } = source;
  if (width === 0 || height === 0) throw new ShapeError(`A picture of ${width}×${height} pixels cannot be drawn`);
  if (!range && !(source instanceof Image) && showsAsLabels(source.grid)) {
    return { ...pictureOf(labelColors(source.grid)), note: `labels up to ${source.max()}` };
  }
  let image = imageOver(source);
  if (image.model === "cmyk") {
    image = Image.wrap(image.toRGBA8(), { width, height, type: "u8", model: "rgba", layout: "interleaved" });
  }
  const [black, white] = rangeOf(image.type);
  const planes = hasAlpha(image.model) ? image.planes.slice(0, -1) : image.planes;
  const alpha = hasAlpha(image.model) ? { plane: image.planes[planes.length], range: rangeOf(image.type) } : undefined;
  const picture: Picture = { width, height, planes, alpha, range: range ?? [black, white] };
  const extent = range || white - black === 255 ? undefined : extentOf(planes.map((plane) => finiteRange(plane) ?? []));
  if (!extent) return picture;
  const [low, high] = extent;
  const { isInteger } = ELEMENT_TRAITS[image.type];
  const isDim = Math.max(-low, high) <= white * CAMERA_SHARE && (low !== 0 || high !== 0);
  const needsNote = isInteger
    ? isDim || (high > low && high - low < (white - black) / 256)
    : low < -ROUNDING || high > 1 + ROUNDING;
  if (!needsNote) return picture;
  const [from, to] = extent.map((value) => (isInteger ? String(value) : brief(value)));
  if (low < high) return { ...picture, range: widened(extent), note: `stretched from ${from} to ${to}` };
  return { ...picture, range: isInteger ? picture.range : widened(extent), note: `every value is ${from}` };
}

/** The picture with pixels of its own. */
export function detached(picture: Picture): Picture {
  const { planes, alpha } = picture;
  return {
    ...picture,
    planes: planes.map((plane) => copyOf(plane)),
    alpha: alpha && { ...alpha, plane: copyOf(alpha.plane) },
  };
}

/** Small pictures are enlarged by a whole factor, to at most `side`, and large ones shrunk to fit a page. */
export function sensibleSize({ width, height }: Size, side: number = ENLARGED_SIDE): Size {
  const fit = Math.min(LARGEST_WIDTH / width, LARGEST_HEIGHT / height);
  const scale = fit < 1 ? fit : Math.max(1, Math.floor(Math.min(fit, side / Math.max(width, height))));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}
