// Error bars and bands.

import { allocate, pollAt } from "../core/host.ts";
import type { VectorLike } from "../linalg/vector.ts";
import type { Rgb } from "./scene/color.ts";
import type { Coordinates, SpreadLayer } from "./scene/description.ts";
import { valuesForEach, valuesOfLine } from "./scene/values.ts";
import { colorOf, type Series, type SeriesOptions } from "./series.ts";

/** How far an error bar reaches to each side: one distance, one for each point, or a pair `[below, above]` of vectors. */
export type ErrorSize = number | VectorLike | readonly [below: VectorLike, above: VectorLike];

/** Error bars on a series. */
export interface ErrorBarOptions {
  /** Bars to the left and right of each point. NaN leaves one out. */
  xError?: ErrorSize;
  /** Bars below and above each point. NaN leaves one out. */
  yError?: ErrorSize;
}

export function errorLayers({ xs, ys }: Coordinates, options: ErrorBarOptions, color: Rgb): SpreadLayer[] {
  return (["x", "y"] as const).flatMap((along): SpreadLayer[] => {
    const name = `${along}Error` as const;
    const size = options[name];
    if (size === undefined) return [];
    const [values, places] = along === "x" ? [xs, ys] : [ys, xs];
    const [below, above] = isPair(size) ? size : [size, size];
    const [lows, highs] = [moved(name, values, below, -1), moved(name, values, above, 1)];
    return [{ kind: "errors", along, places, lows, highs, color }];
  });
}

export function bandLayer(x: Series, low: Series, high: Series, options: SeriesOptions, fallback: Rgb): SpreadLayer {
  const places = valuesOfLine("x", x);
  const [lows, highs] = [valuesForEach("low", low, places.length), valuesForEach("high", high, places.length)];
  return { kind: "band", along: "y", places, lows, highs, label: options.label, color: colorOf(options, fallback) };
}

function isPair(size: ErrorSize): size is readonly [VectorLike, VectorLike] {
  return Array.isArray(size) && typeof size[0] === "object";
}

function moved(name: string, values: Float64Array, by: number | VectorLike, sign: number): Float64Array {
  const { length } = values;
  const ends = typeof by === "number" ? allocate(Float64Array, length).fill(by) : valuesForEach(name, by, length);
  for (let i = 0; i < length; i++) {
    pollAt(i);
    if (ends[i] < 0) throw new RangeError(`${name} is a distance from the point, so it cannot be ${ends[i]}`);
    ends[i] = values[i] + sign * ends[i];
  }
  return ends;
}
