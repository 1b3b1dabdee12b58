import type { Grid } from "../../stdlib/core/grid.ts";
import type { Size } from "../../stdlib/core/rectangle.ts";
import { USUAL_MODELS } from "../../stdlib/image/pixels/color-model.ts";
import { convertInto, mapRangeInto } from "../../stdlib/image/pixels/convert.ts";
import { allocatePlanes, joinedPlanes } from "../../stdlib/image/pixels/raster.ts";
import { pngOfPixels } from "../../stdlib/io/image/png/encode.ts";
import { largestMagnitude } from "../../stdlib/linalg/arrays/reductions.ts";
import type { Picture } from "../../stdlib/plot/scene/picture.ts";

/**
 * The PNG of a grey or RGB picture that needs no resampling at this size and has nothing transparent. It takes a
 * quarter of the time of the general way, which a slider makes felt.
 */
export function pngAtOwnSize(picture: Picture, { width, height }: Size): Uint8Array | undefined {
  const { planes, alpha, table, range } = picture;
  if (alpha || table || width !== picture.width || height !== picture.height) return undefined;
  if (planes.some((plane) => plane.type.startsWith("f") && Number.isNaN(largestMagnitude(plane)))) return undefined;
  const channels = planes.length === 1 ? 1 : 3;
  const targets = allocatePlanes({
    width,
    height,
    type: "u8",
    model: USUAL_MODELS[channels - 1],
    layout: "interleaved",
  });
  const [source, target] = [joinedPlanes(planes), joinedPlanes(targets)];
  const isAsStored = planes[0].type === "u8" && range[0] === 0 && range[1] === 255;
  const write = (from: Grid, to: Grid): Grid =>
    isAsStored ? convertInto(from, to) : mapRangeInto(from, to, range, [0, 255]);
  if (source && target) write(source, target);
  else for (const [index, plane] of planes.entries()) write(plane, targets[index]);
  return pngOfPixels(targets[0].data as Uint8Array, width, height, channels);
}
