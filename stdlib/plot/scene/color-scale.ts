import { type Colormap, colorTable, type Rgb } from "./color.ts";
import type { ColorScale, Interval } from "./description.ts";
import { fractionOf } from "./fraction.ts";
import { checkInterval, widened } from "./values.ts";

const MOST_COLOR_BARS = 3;

/** How numbers become colours, which a colour bar then explains. */
export interface ColorScaleOptions {
  /** `viridis` by default. */
  colormap?: Colormap;
  /** The values of the first and the last colour. By default those of the data, made symmetric for `diverging`. */
  range?: [number, number];
  /** The name of the colour bar. */
  colorLabel?: string;
}

/** `extent` is that of the data. */
export function colorScaleOf(extent: Interval | undefined, options: ColorScaleOptions): ColorScale {
  const { colormap = "viridis", range, colorLabel } = options;
  checkInterval("range", range);
  const [low, high] = range ?? extent ?? [0, 1];
  const reach = Math.max(-low, high);
  const ends: Interval = colormap === "diverging" && !range ? [-reach, reach] : [low, high];
  return { table: colorTable(colormap), range: widened(ends), label: colorLabel };
}

/** Values outside the range have the colours of its ends. */
export function colorAt({ table, range }: ColorScale, value: number): Rgb {
  return table[Math.round((table.length - 1) * Math.max(0, Math.min(1, fractionOf(value, range[0], range[1]))))];
}

/** Throws where options for a colour scale are given to something that has none. */
export function refuseColorScale(options: ColorScaleOptions, reason: string): void {
  const given = (["colormap", "range", "colorLabel"] as const).find((name) => options[name] !== undefined);
  if (given) throw new RangeError(`${given} has no effect here: ${reason}`);
}

/** One for each colour bar: layers with the same colours for the same values share theirs. */
export function colorScalesOf(layers: readonly { scale?: ColorScale }[]): ColorScale[] {
  const scales: ColorScale[] = [];
  for (const { scale } of layers) {
    if (!scale) continue;
    const index = scales.findIndex((other) => isAlike(other, scale));
    if (index < 0) scales.push(scale);
    else scales[index] = { ...scales[index], label: scales[index].label ?? scale.label };
  }
  if (scales.length <= MOST_COLOR_BARS) return scales;
  throw new RangeError(`A figure has room for ${MOST_COLOR_BARS} colour bars: give series the same range to share one`);
}

/** Tables are cut from those of the colour maps, whose colours are made once. */
function isAlike(a: ColorScale, b: ColorScale): boolean {
  const sameColors = a.table[0] === b.table[0] && a.range.every((end, index) => end === b.range[index]);
  return sameColors && `${a.levels}` === `${b.levels}` && (a.label ?? b.label) === (b.label ?? a.label);
}
