import type { Rgb } from "../../../stdlib/plot/scene/color.ts";

/** xterm's defaults; themes differ. */
const SIXTEEN: readonly Rgb[] = [
  [0, 0, 0],
  [205, 0, 0],
  [0, 205, 0],
  [205, 205, 0],
  [0, 0, 238],
  [205, 0, 205],
  [0, 205, 205],
  [229, 229, 229],
  [127, 127, 127],
  [255, 0, 0],
  [0, 255, 0],
  [255, 255, 0],
  [92, 92, 255],
  [255, 0, 255],
  [0, 255, 255],
  [255, 255, 255],
];
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

/** The parameters of the SGR sequence that sets a colour, or the terminal's own where there is none. */
export function colorCode(color: Rgb | undefined, layer: "foreground" | "background", level: 1 | 2 | 3): string {
  const base = layer === "foreground" ? 30 : 40;
  if (!color) return String(base + 9);
  if (level === 3) return `${base + 8};2;${color.map(Math.round).join(";")}`;
  if (level === 2) return `${base + 8};5;${nearestOf256(color)}`;
  const index = nearestOf16(color);
  return String(index < 8 ? base + index : base + 52 + index);
}

/** By distance alone, most muted colours would be grey, and series could not be told apart. */
function nearestOf16(color: Rgb): number {
  const colorful = Math.max(...color) - Math.min(...color) > 48;
  return indexOfLeast(
    SIXTEEN.map((candidate) => (new Set(candidate).size > 1 === colorful ? distance(color, candidate) : Infinity)),
  );
}

/** The nearer of the colour cube's entry and the grey ramp's. */
function nearestOf256(color: Rgb): number {
  const [r, g, b] = color.map((value) => indexOfLeast(CUBE_LEVELS.map((level) => Math.abs(level - value))));
  const step = Math.max(0, Math.min(23, Math.round(((color[0] + color[1] + color[2]) / 3 - 8) / 10)));
  const grey = 8 + 10 * step;
  const inCube = distance(color, [CUBE_LEVELS[r], CUBE_LEVELS[g], CUBE_LEVELS[b]]);
  return distance(color, [grey, grey, grey]) < inCube ? 232 + step : 16 + 36 * r + 6 * g + b;
}

function distance(a: Rgb, b: Rgb): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}

function indexOfLeast(values: number[]): number {
  return values.indexOf(Math.min(...values));
}
