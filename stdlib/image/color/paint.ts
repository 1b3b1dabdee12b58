import { checkNumber } from "../../core/checks.ts";
import { type ElementType, storable } from "../../core/element-type.ts";
import { ShapeError } from "../../core/errors.ts";
import { Vector, type VectorLike } from "../../linalg/vector.ts";
import { CHANNEL_COUNTS, type ColorModel, hasAlpha } from "../pixels/color-model.ts";
import { rangeOf } from "../pixels/range.ts";
import { fromRgb } from "./models.ts";

/**
 * A colour to draw or fill with: a grey or one value for each channel, in the picture's own values, or else a name
 * such as `"red"`, or `"#rrggbb"`. Alpha is opaque unless it is given.
 */
export type Paint = number | VectorLike | string;

const NAMED: ReadonlyMap<string, string> = new Map([
  ["black", "#000000"],
  ["white", "#ffffff"],
  ["gray", "#808080"],
  ["red", "#ff0000"],
  ["green", "#00ff00"],
  ["blue", "#0000ff"],
  ["yellow", "#ffff00"],
  ["cyan", "#00ffff"],
  ["magenta", "#ff00ff"],
  ["orange", "#ffa500"],
]);

/** The value to store in each channel. */
export function samplesOfPaint(paint: Paint, model: ColorModel, type: ElementType): number[] {
  const samples = unroundedSamples(paint, model, type);
  const count = CHANNEL_COUNTS[model];
  if (hasAlpha(model) && samples.length === count - 1) samples.push(rangeOf(type)[1]);
  if (samples.length !== count) {
    throw new ShapeError(
      `A colour in ${model} has ${count} ${count === 1 ? "value" : "values"}, not ${samples.length}`,
    );
  }
  for (const sample of samples) checkNumber("A colour's value", sample);
  return samples.map((sample) => storable(sample, type));
}

function unroundedSamples(paint: Paint, model: ColorModel, type: ElementType): number[] {
  if (typeof paint === "object") return Vector.from(paint).toArray();
  const [black, white] = rangeOf(type);
  const count = CHANNEL_COUNTS[model] - Number(hasAlpha(model));
  if (typeof paint === "number") {
    return model === "cmyk" ? [black, black, black, white + black - paint] : Array.from({ length: count }, () => paint);
  }
  const runs = Array.from({ length: count }, () => new Float64Array(1));
  fromRgb(
    model,
    parseColor(paint).map((byte) => Float64Array.of(byte / 255)),
    runs,
    1,
  );
  return runs.map(([unit]) => black + unit * (white - black));
}

function parseColor(text: string): number[] {
  const digits = /^#([\da-f]{3}|[\da-f]{6})$/i.exec(NAMED.get(text) ?? text)?.[1];
  if (!digits)
    throw new RangeError(`"${text}" is not a colour: write "#rrggbb" or one of ${[...NAMED.keys()].join(", ")}`);
  const rgb = Number.parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, 16);
  return [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
}
