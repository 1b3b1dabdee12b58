import type { Rect } from "../../core/rectangle.ts";
import type { Chart, Interval, Layer } from "../scene/description.ts";
import { fractionOf } from "../scene/fraction.ts";
import { extentOf, widened } from "../scene/values.ts";
import { cellsOf } from "./cells.ts";
import { linearTicks, logTicks, type Tick } from "./ticks.ts";

const MARGIN = 0.04;
/** Positions further out are moved here, so that arithmetic on them stays finite. */
const FAR = 1e12;

/** The values that one axis spans. */
export interface Domain {
  interval: Interval;
  log: boolean;
  /** It counts things, such as pixels. */
  whole: boolean;
  names?: readonly string[];
}

/** The position of a value, or NaN where it has none. */
export type Scale = (value: number) => number;

/** Where a chart's data goes. */
export interface Area {
  box: Rect;
  toX: Scale;
  toY: Scale;
}

export function domainOf(chart: Chart, name: "x" | "y"): Domain {
  const { log = false, names } = chart[name];
  const whole = chart[name].whole || chart.layers.some((layer) => layer.kind === "picture" && !layer[`${name}s`]);
  return { interval: intervalOf(chart, name, log), log, whole, names };
}

function intervalOf(chart: Chart, name: "x" | "y", log: boolean): Interval {
  const { range } = chart[name];
  if (range) return log && range[0] < 1e-280 ? range : widened(range);
  const pictures = chart.layers.filter((layer) => layer.kind === "picture");
  const arrays = (pictures.length > 0 ? pictures : chart.layers).flatMap((layer) => valuesAlong(layer, name, log));
  const extent = extentOf(arrays, log ? 0 : -Infinity);
  const isField = pictures.length > 0 || chart.layers.every((layer) => layer.kind === "contours");
  if (isField && extent && extent[0] < extent[1]) return log ? extent : widened(extent);
  const onBars = name === "y" && chart.layers.some((layer) => "heights" in layer);
  if (!log) {
    const [low, high] = padded(widened(extent));
    return [onBars && (extent?.[0] ?? 0) === 0 ? 0 : low, high];
  }
  const [least, greatest] = extent ?? [1, 10];
  // An interval of exponents this close to 0 would hold no number but 1.
  const exponentOf = (value: number): number => (Math.abs(value - 1) < 1e-11 ? 0 : Math.log10(value));
  const [low, high] = padded(widened([exponentOf(onBars ? least / 2 : least), exponentOf(greatest)]));
  return [Math.max(10 ** low, Number.MIN_VALUE), Math.min(10 ** high, Number.MAX_VALUE)];
}

/** The length of the domain in the units that are spaced evenly. */
export function spanOf({ interval: [low, high], log }: Domain): number {
  return log ? Math.log10(high) - Math.log10(low) : Math.min(high - low, Number.MAX_VALUE);
}

export function scaleOf({ interval, log }: Domain, start: number, end: number): Scale {
  const [low, high] = log ? interval.map(Math.log10) : interval;
  return (value: number): number => {
    const spaced = log ? Math.log10(value) : value;
    if (!Number.isFinite(spaced)) return Number.NaN;
    return Math.max(-FAR, Math.min(FAR, start + (end - start) * fractionOf(spaced, low, high)));
  };
}

export function ticksOf({ interval, log, whole }: Domain, count: number): Tick[] {
  return log ? logTicks(interval, count) : linearTicks(interval, count, whole);
}

function valuesAlong(layer: Layer, name: "x" | "y", log: boolean): ArrayLike<number>[] {
  switch (layer.kind) {
    case "bars":
    case "histogram":
      return name === "x" ? [layer.lefts, layer.rights] : [layer.heights, [0]];
    case "errors":
    case "band":
      return name === layer.along ? [layer.lows, layer.highs] : [layer.places];
    case "arrows":
      return [layer.from[`${name}s`], layer.to[`${name}s`]];
    case "picture": {
      const { first, end, edgeAt } = cellsOf(layer, name, log);
      return [[edgeAt(first), edgeAt(end)]];
    }
    default:
      return [layer[`${name}s`]];
  }
}

function padded([low, high]: Interval): Interval {
  const margin = high * MARGIN - low * MARGIN;
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}
