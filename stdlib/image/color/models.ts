// Conversions between colour models.
import type { Grid } from "../../core/grid.ts";
import { type ColorModel, hasAlpha } from "../pixels/color-model.ts";
import { convertInto, fillPlane } from "../pixels/convert.ts";
import { visitPixels } from "../pixels/pixel-runs.ts";
import { rangeOf } from "../pixels/range.ts";
import { joinedPlanes } from "../pixels/raster.ts";
import { BT601, type GrayWeights, grayOf, mixGrayInto } from "./gray.ts";

/** Alpha is dropped where the target has none, and opaque where the source has none. */
export function convertPlanes(
  sources: readonly Grid[],
  from: ColorModel,
  targets: readonly Grid[],
  to: ColorModel,
  weights: GrayWeights = BT601,
): void {
  if (from === to) {
    copyPlanes(sources, targets);
    return;
  }
  const colors = hasAlpha(to) ? targets.slice(0, -1) : targets;
  if (from === "cmyk" || to === "cmyk") {
    visitPixels(sources, colors, "unit", (inputs, outputs, count) =>
      fromRgb(to, toRgb(from, inputs, count), outputs, count, weights),
    );
  } else if (isGray(to) && !isGray(from)) {
    mixGrayInto(sources.slice(0, 3), colors[0], weights);
  } else {
    for (const [index, color] of colors.entries()) convertInto(sources[isGray(from) ? 0 : index], color);
  }
  if (!hasAlpha(to)) return;
  const alpha = targets[colors.length];
  if (hasAlpha(from)) convertInto(sources[sources.length - 1], alpha);
  else fillPlane(alpha, rangeOf(alpha.type)[1]);
}

function copyPlanes(sources: readonly Grid[], targets: readonly Grid[]): void {
  const [source, target] = [joinedPlanes(sources), joinedPlanes(targets)];
  if (source && target) convertInto(source, target);
  else for (const [index, plane] of sources.entries()) convertInto(plane, targets[index]);
}

function isGray(model: ColorModel): boolean {
  return model === "gray" || model === "grayAlpha";
}

/** Runs of red, green and blue from 0 to 1 for runs of the model's channels, which may be overwritten. */
export function toRgb(model: ColorModel, runs: Float64Array[], count: number): Float64Array[] {
  if (isGray(model)) return [runs[0], runs[0], runs[0]];
  const rgb = runs.slice(0, 3);
  if (model === "cmyk") {
    const black = runs[3];
    for (const ink of rgb) for (let i = 0; i < count; i++) ink[i] = (1 - ink[i]) * (1 - black[i]);
  }
  return rgb;
}

/** Fills the model's channels, all but alpha. */
export function fromRgb(
  model: ColorModel,
  rgb: Float64Array[],
  runs: Float64Array[],
  count: number,
  weights: GrayWeights = BT601,
): void {
  if (isGray(model)) for (let i = 0; i < count; i++) runs[0][i] = grayOf(rgb[0][i], rgb[1][i], rgb[2][i], weights);
  else if (model === "cmyk") separateInks(rgb, runs, count);
  else for (let k = 0; k < 3; k++) runs[k].set(rgb[k]);
}

/** Black ink replaces as much of the other three as it can. */
function separateInks(rgb: Float64Array[], inks: Float64Array[], count: number): void {
  for (let i = 0; i < count; i++) {
    const brightest = Math.max(rgb[0][i], rgb[1][i], rgb[2][i]);
    for (let k = 0; k < 3; k++) inks[k][i] = brightest === 0 ? 0 : 1 - rgb[k][i] / brightest;
    inks[3][i] = 1 - brightest;
  }
}
