import { loadPackaged } from "../../core/files/packaged.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Medium } from "../drawing/drawing.ts";
import type { Interval } from "../scene/description.ts";

export interface Tick {
  value: number;
  label: string;
}

const MOST_DECIMALS = 20;

/** About `count` round values in the interval. */
export function linearTicks([low, high]: Interval, count: number, wholeOnly: boolean = false): Tick[] {
  return labelled(roundValues(low, high, count).filter((value) => !wholeOnly || Number.isInteger(value)));
}

/** Round values, all written in one way. */
export function labelled(values: readonly number[]): Tick[] {
  const size = Math.max(...values.map(Math.abs));
  let decimals = 0;
  while (decimals < MOST_DECIMALS && values.some((value) => Number(value.toFixed(decimals)) !== value)) decimals++;
  const plain = values.map((value) => ({ value, label: value.toFixed(decimals) }));
  if (size < 1e7 && (size === 0 || size >= 1e-3)) return plain;
  // An exponent saves nothing where the values differ only in their last digits, as times and map coordinates do.
  const short = values.map((value) => ({ value, label: scientific(value) }));
  return size >= 1e7 && size < 1e21 && longestLabel(plain) <= longestLabel(short) + 1 ? plain : short;
}

export function widest(ticks: readonly Tick[], medium: Medium): number {
  return ticks.reduce((most, { label }) => {
    checkInterrupt();
    return Math.max(most, medium.textWidth(label));
  }, 0);
}

function longestLabel(ticks: readonly Tick[]): number {
  return Math.max(...ticks.map(({ label }) => label.length));
}

/** Powers of ten; with their doubles and fives, or as on a linear axis, where those would be too few. */
export function logTicks([low, high]: Interval, count: number): Tick[] {
  const [first, last] = [Math.log10(low), Math.log10(high)];
  if (last - first < 1) return linearTicks([low, high], count).filter(({ value }) => value > 0);
  const multiples = 3 * (last - first) <= Math.max(count + 1, 6) ? [1, 2, 5] : [1];
  const exponents = roundValues(Math.floor(first), Math.ceil(last), multiples.length > 1 ? 10 : count);
  const values = exponents
    .filter(Number.isInteger)
    .flatMap((exponent) => multiples.map((multiple) => Number(`${multiple}e${exponent}`)))
    .filter((value) => value >= low * (1 - 1e-12) && value <= high * (1 + 1e-12));
  const plain = values.every((value) => value >= 1e-3 && value <= 1e5);
  return values.map((value) => ({ value, label: plain ? String(value) : scientific(value) }));
}

function roundValues(low: number, high: number, count: number): number[] {
  // A step would be too small for a number.
  if (high - low < 1e-305) return [low, high];
  const { scaleLinear } = loadPackaged<typeof import("d3-scale")>("d3-scale");
  // The width of the widest intervals overflows.
  const unit = Number.isFinite(high - low) ? 1 : 10;
  const scale = scaleLinear([low / unit, high / unit], [0, 1]);
  let values = scale.ticks(Math.max(2, count));
  if (values.length < 2) values = scale.ticks(4);
  return values.map((value) => Number((value * unit).toPrecision(15)));
}

function scientific(value: number): string {
  return value === 0 || value === 1 ? String(value) : value.toExponential().replace("e+", "e");
}
