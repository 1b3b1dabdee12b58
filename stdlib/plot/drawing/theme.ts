import type { Rgb } from "../scene/color.ts";
import type { AxesShape, Paint, PathShape } from "./drawing.ts";

/** `light` and `dark` have a background. `transparent` has none, and grey text that can be read on either. */
export type FigureTheme = "light" | "dark" | "transparent";

const THEMES: Record<FigureTheme, { ink: Rgb; background?: Rgb }> = {
  light: { ink: [60, 60, 66], background: [255, 255, 255] },
  dark: { ink: [208, 208, 214], background: [24, 24, 28] },
  transparent: { ink: [124, 124, 130] },
};

export function backgroundOf(theme: FigureTheme): Rgb | undefined {
  return THEMES[theme].background;
}

export function resolvePaint(paint: Paint, theme: FigureTheme): [color: Rgb, opacity: number] {
  if (paint === "faint") return [THEMES.transparent.ink, 0.22];
  return [paint === "ink" ? THEMES[theme].ink : paint, 1];
}

/** Axes as graphics draw them: a grid, and two lines with ticks. Half units put thin lines on whole pixels. */
export function axesPaths({ box, xTicks, yTicks }: AxesShape): PathShape[] {
  const [left, right, bottom] = [box.x - 0.5, box.x + box.width, box.y + box.height + 0.5];
  const [xs, ys] = [xTicks, yTicks].map((ticks) => ticks.map((position) => Math.floor(position) + 0.5));
  const segment = (...ends: number[]): number[] => [...ends, Number.NaN, Number.NaN];
  const grid = [...xs.flatMap((x) => segment(x, box.y, x, bottom)), ...ys.flatMap((y) => segment(left, y, right, y))];
  const axes = [
    ...segment(left, box.y, left, bottom, right, bottom),
    ...xs.flatMap((x) => segment(x, bottom, x, bottom + 4)),
    ...ys.flatMap((y) => segment(left - 4, y, left, y)),
  ];
  return [
    { kind: "path", points: grid, paint: "faint", width: 1 },
    { kind: "path", points: axes, paint: "ink", width: 1 },
  ];
}
