// Conversions between colour models, through red, green, blue and alpha from 0 to 1.
import type { Grid } from "../../linalg/grid.ts";
import { type ColorModel, hasAlpha } from "../color-model.ts";
import { convertInto } from "../convert.ts";
import { RUN_LENGTH, visitPixels } from "../rows/pixel-runs.ts";

/** The shares of red and blue in a grey; green has the rest. */
export type GrayWeights = readonly [red: number, blue: number];

export const BT601: GrayWeights = [0.299, 0.114];

/** Runs of red, green and blue for runs of the model's channels, which may be overwritten. */
export function toRgb(model: ColorModel, runs: Float64Array[], count: number): Float64Array[] {
  if (model === "gray" || model === "grayAlpha") return [runs[0], runs[0], runs[0]];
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
  if (model === "gray" || model === "grayAlpha") mixGray(rgb, runs[0], count, weights);
  else if (model === "cmyk") separateInks(rgb, runs, count);
  else for (let k = 0; k < 3; k++) runs[k].set(rgb[k]);
}

/** Written with differences, so that a pixel that is grey already keeps its value exactly. */
function mixGray([red, green, blue]: Float64Array[], gray: Float64Array, count: number, weights: GrayWeights): void {
  const [redShare, blueShare] = weights;
  if (red === green) gray.set(green);
  else
    for (let i = 0; i < count; i++)
      gray[i] = green[i] + redShare * (red[i] - green[i]) + blueShare * (blue[i] - green[i]);
}

/** Black ink replaces as much of the other three as it can. */
function separateInks(rgb: Float64Array[], inks: Float64Array[], count: number): void {
  for (let i = 0; i < count; i++) {
    const brightest = Math.max(rgb[0][i], rgb[1][i], rgb[2][i]);
    for (let k = 0; k < 3; k++) inks[k][i] = brightest === 0 ? 0 : 1 - rgb[k][i] / brightest;
    inks[3][i] = 1 - brightest;
  }
}

/** Alpha is dropped where the target has none, and opaque where the source has none. */
export function convertPlanes(
  sources: readonly Grid[],
  from: ColorModel,
  targets: readonly Grid[],
  to: ColorModel,
  weights: GrayWeights = BT601,
): void {
  if (from === to) {
    for (const [index, source] of sources.entries()) convertInto(source, targets[index]);
    return;
  }
  const opaque = new Float64Array(RUN_LENGTH).fill(1);
  visitPixels(sources, targets, "unit", (inputs, outputs, count) => {
    fromRgb(to, toRgb(from, inputs, count), outputs, count, weights);
    if (hasAlpha(to)) outputs[outputs.length - 1].set(hasAlpha(from) ? inputs[inputs.length - 1] : opaque);
  });
}
