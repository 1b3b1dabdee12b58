import { loadPackaged } from "../../core/files/packaged.ts";

/** Red, green and blue from 0 to 255. */
export type Rgb = readonly [number, number, number];

/** How numbers become colours. `diverging` runs from blue through white to red. */
export type Colormap = "viridis" | "magma" | "turbo" | "gray" | "diverging";

/** Of middle lightness, so that each stands out from white and from black. */
const SERIES_COLORS: readonly Rgb[] = [
  [47, 129, 214],
  [224, 115, 26],
  [42, 157, 85],
  [220, 68, 80],
  [154, 104, 214],
  [26, 159, 168],
  [211, 91, 168],
  [154, 138, 28],
];

/** Vivid, so that each stands out from a photograph. */
const MARK_COLORS: readonly Rgb[] = [
  [0, 214, 90],
  [255, 64, 96],
  [255, 176, 0],
  [0, 176, 255],
  [232, 80, 255],
];

/** It shows on a white page and on a black one. */
export const GREY: Rgb = [124, 124, 130];

const tables: Map<Colormap, readonly Rgb[]> = new Map();

export function seriesColor(index: number): Rgb {
  return SERIES_COLORS[index % SERIES_COLORS.length];
}

export function markColor(index: number): Rgb {
  return MARK_COLORS[index % MARK_COLORS.length];
}

export function parseColor(text: string): Rgb {
  const parsed = loadPackaged<typeof import("d3-color")>("d3-color").rgb(text.slice(0, 100));
  if (!parsed.displayable() || parsed.opacity !== 1) {
    const shown = JSON.stringify(text.slice(0, 40));
    throw new RangeError(`color must be an opaque CSS colour such as "red" or "#2f81d6", not ${shown}`);
  }
  const { r, g, b } = parsed.clamp();
  return [r, g, b];
}

/** The 256 colours of a map, from low to high. */
export function colorTable(colormap: Colormap): readonly Rgb[] {
  let table = tables.get(colormap);
  if (!table) {
    const colorAt = interpolator(colormap);
    table = Array.from({ length: 256 }, (_, level) => colorAt(level / 255));
    tables.set(colormap, table);
  }
  return table;
}

/** A colour for lines over a field in the colours of `table`. */
export function colorAgainst(table: readonly Rgb[]): Rgb {
  const [red, green, blue] = table[table.length >> 1];
  if (red === green && green === blue) return markColor(1);
  return Math.max(red, green, blue) > 230 ? [0, 0, 0] : [255, 255, 255];
}

/** For lines and surfaces: the ends of a map would be lost on a white or a black page. `diverging` keeps its middle. */
export function withoutEnds(table: readonly Rgb[], colormap: Colormap | undefined): readonly Rgb[] {
  return colormap === "diverging" ? table.slice(16, 240) : table.slice(40, 240);
}

function interpolator(colormap: Colormap): (fraction: number) => Rgb {
  if (colormap === "gray") {
    return (fraction: number): Rgb => {
      const level = Math.round(255 * fraction);
      return [level, level, level];
    };
  }
  const schemes = loadPackaged<typeof import("d3-scale-chromatic")>("d3-scale-chromatic");
  const cssColorAt = {
    viridis: schemes.interpolateViridis,
    magma: schemes.interpolateMagma,
    turbo: schemes.interpolateTurbo,
    diverging: (fraction: number): string => schemes.interpolateRdBu(1 - fraction),
  }[colormap];
  if (!cssColorAt) throw new RangeError(`There is no colormap "${colormap}"`);
  return (fraction: number): Rgb => parseColor(cssColorAt(fraction));
}
