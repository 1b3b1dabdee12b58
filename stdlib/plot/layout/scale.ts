import type { Chart, Interval, Layer } from "../scene/description.ts";
import { extentOf, fractionOf, widened } from "../scene/values.ts";
import { linearTicks, logTicks, type Tick } from "./ticks.ts";

const MARGIN = 0.04;
/** Positions further out are moved here, so that arithmetic on them stays finite. */
const FAR = 1e12;

/** The values that one axis spans. */
export interface Domain {
  interval: Interval;
  log: boolean;
  /** It counts pixels or cells. */
  whole: boolean;
}

/** The position of a value, or NaN where it has none. */
export type Scale = (value: number) => number;

export function domainOf(chart: Chart, name: "x" | "y"): Domain {
  const { log = false, range } = chart[name];
  const pictures = chart.layers.filter((layer) => layer.kind === "picture");
  const whole = pictures.length > 0;
  if (range) return { interval: log && range[0] < 1e-280 ? range : widened(range), log, whole };
  const arrays = (whole ? pictures : chart.layers).flatMap((layer) => valuesAlong(layer, name));
  const extent = extentOf(arrays, log ? 0 : -Infinity);
  if (whole) return { interval: widened(extent), log, whole };
  const onBars = name === "y" && chart.layers.some((layer) => layer.kind === "bars");
  if (!log) {
    const [low, high] = padded(widened(extent));
    return { interval: [onBars && (extent?.[0] ?? 0) === 0 ? 0 : low, high], log, whole };
  }
  const [least, greatest] = extent ?? [1, 10];
  const [low, high] = padded(widened([Math.log10(onBars ? least / 2 : least), Math.log10(greatest)]));
  return { interval: [Math.max(10 ** low, Number.MIN_VALUE), Math.min(10 ** high, Number.MAX_VALUE)], log, whole };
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

function valuesAlong(layer: Layer, name: "x" | "y"): ArrayLike<number>[] {
  switch (layer.kind) {
    case "bars":
      return name === "x" ? [layer.edges] : [layer.heights, [0]];
    case "picture": {
      const [start, length] = name === "x" ? [layer.left, layer.picture.width] : [0, layer.picture.height];
      return [[start - 0.5, start + length - 0.5]];
    }
    default:
      return [name === "x" ? layer.xs : layer.ys];
  }
}

function padded([low, high]: Interval): Interval {
  const margin = high * MARGIN - low * MARGIN;
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}
