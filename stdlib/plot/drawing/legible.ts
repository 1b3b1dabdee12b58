// A series whose colour is that of the page is drawn in a grey of the same tint.
import { linearLight } from "../../image/color/spaces.ts";
import type { Rgb } from "../scene/color.ts";
import type { Chart, Layer, Space, SpaceLayer } from "../scene/description.ts";
import type { FigureTheme } from "./theme.ts";

/** Below this luminance, a colour has a contrast of less than 2 to 1 on a dark page. */
const DARKEST_LUMINANCE = 0.069;
/** With every part above this level, a colour is lost on white. */
const LIGHTEST_LEVEL = 222;

/** The greys that stand for black and white. A figure without a background may come to lie on either. */
const STAND_INS: Record<FigureTheme, { black?: number; white?: number }> = {
  light: { white: 140 },
  dark: { black: 170 },
  transparent: { black: 108, white: 140 },
};

/** Marks over a picture keep their colours, since the page is not what they have to stand out from. */
export function withLegibleColors<D extends Chart | Space>(description: D, theme: FigureTheme): D {
  const layers: readonly (Layer | SpaceLayer)[] = description.layers;
  const series = layers.filter((layer) => layer.kind !== "picture");
  if (series.length < layers.length) return description;
  return { ...description, layers: series.map((layer) => ({ ...layer, color: legible(layer.color, theme) })) };
}

function legible(color: Rgb, theme: FigureTheme): Rgb {
  const { black, white } = STAND_INS[theme];
  const [least, greatest] = [Math.min(...color), Math.max(...color)];
  if (black && luminanceOf(color) < DARKEST_LUMINANCE) return shifted(color, black - least);
  if (white && least > LIGHTEST_LEVEL) return shifted(color, white - greatest);
  return color;
}

function luminanceOf(color: Rgb): number {
  const [red, green, blue] = color.map((level) => linearLight(level / 255));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function shifted(color: Rgb, step: number): Rgb {
  const [red, green, blue] = color.map((level) => Math.min(255, level + step));
  return [red, green, blue];
}
