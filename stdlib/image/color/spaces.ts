import type { Grid } from "../../core/grid.ts";
import type { ColorModel } from "../pixels/color-model.ts";
import { visitPixels } from "../pixels/pixel-runs.ts";
import { modulo } from "../rows/border.ts";
import { grayOf } from "./gray.ts";
import { toRgb } from "./models.ts";

/**
 * Other coordinates for sRGB colours. `"hsv"`: all from 0 to 1, hue in turns from red. `"ycbcr"`: BT.601 from 0 to 1,
 * as in JPEG, with grey at Cb = Cr = ½. `"lab"`: CIELAB under D65, with L from 0 to 100.
 */
export type ColorSpace = "hsv" | "ycbcr" | "lab";

type Triple = [number, number, number];
type PixelMap = (a: number, b: number, c: number) => Triple;

const SPACES: Readonly<Record<ColorSpace, { fromRgb: PixelMap; toRgb: PixelMap }>> = {
  hsv: { fromRgb: hsvFromRgb, toRgb: rgbFromHsv },
  ycbcr: { fromRgb: ycbcrFromRgb, toRgb: rgbFromYcbcr },
  lab: { fromRgb: labFromRgb, toRgb: rgbFromLab },
};

export function planesToSpace(
  sources: readonly Grid[],
  model: ColorModel,
  targets: readonly Grid[],
  space: ColorSpace,
): void {
  visitPixels(sources, targets, "unit", (inputs, outputs, count) =>
    mapPixels(toRgb(model, inputs, count), outputs, count, SPACES[space].fromRgb),
  );
}

export function planesFromSpace(sources: readonly Grid[], space: ColorSpace, rgb: readonly Grid[]): void {
  visitPixels(sources, rgb, "unit", (inputs, outputs, count) => mapPixels(inputs, outputs, count, SPACES[space].toRgb));
}

function mapPixels([a, b, c]: Float64Array[], outputs: Float64Array[], count: number, map: PixelMap): void {
  for (let i = 0; i < count; i++) {
    const mapped = map(a[i], b[i], c[i]);
    for (let k = 0; k < 3; k++) outputs[k][i] = mapped[k];
  }
}

function hsvFromRgb(red: number, green: number, blue: number): Triple {
  const value = Math.max(red, green, blue);
  const chroma = value - Math.min(red, green, blue);
  if (chroma === 0) return [0, 0, value];
  let sextant = 4 + (red - green) / chroma;
  if (value === red) sextant = (green - blue) / chroma;
  else if (value === green) sextant = 2 + (blue - red) / chroma;
  return [(sextant < 0 ? sextant + 6 : sextant) / 6, chroma / value, value];
}

function rgbFromHsv(hue: number, saturation: number, value: number): Triple {
  // A primary is full within one sextant of its own hue, and fades over the next.
  const primary = (ownSextant: number): number => {
    const distance = Math.abs(modulo(6 * hue - ownSextant + 3, 6) - 3);
    return value * (1 - saturation * Math.min(1, Math.max(0, distance - 1)));
  };
  return [primary(0), primary(2), primary(4)];
}

/** Twice what pure blue and pure red exceed their luma by, so that Cb and Cr end at 0 and 1. */
const [CB_SPAN, CR_SPAN] = [1.772, 1.402];

function ycbcrFromRgb(red: number, green: number, blue: number): Triple {
  const luma = grayOf(red, green, blue);
  return [luma, 0.5 + (blue - luma) / CB_SPAN, 0.5 + (red - luma) / CR_SPAN];
}

function rgbFromYcbcr(luma: number, cb: number, cr: number): Triple {
  const red = luma + (cr - 0.5) * CR_SPAN;
  const blue = luma + (cb - 0.5) * CB_SPAN;
  return [red, (luma - grayOf(red, 0, blue)) / grayOf(0, 1, 0), blue];
}

/** Where CIELAB's cube root gives way to a straight line. */
const LAB_KNEE = 6 / 29;
const LAB_SLOPE = 3 * LAB_KNEE * LAB_KNEE;

// The matrices go between linear sRGB and XYZ relative to the white point, so each row adds up to 1.
function labFromRgb(red: number, green: number, blue: number): Triple {
  const r = linearLight(red);
  const g = linearLight(green);
  const b = linearLight(blue);
  const x = labCurve(0.43395 * r + 0.37621 * g + 0.18984 * b);
  const y = labCurve(0.212673 * r + 0.715152 * g + 0.072175 * b);
  const z = labCurve(0.017757 * r + 0.109467 * g + 0.872776 * b);
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

function rgbFromLab(lightness: number, a: number, b: number): Triple {
  const curved = (lightness + 16) / 116;
  const [x, y, z] = [inverseLabCurve(curved + a / 500), inverseLabCurve(curved), inverseLabCurve(curved - b / 200)];
  return [
    encodedLight(3.07995719 * x - 1.53714228 * y - 0.54281491 * z),
    encodedLight(-0.92125969 * x + 1.8760124 * y + 0.04524728 * z),
    encodedLight(0.05288497 * x - 0.20402304 * y + 1.15113807 * z),
  ];
}

function labCurve(ratio: number): number {
  return ratio > LAB_KNEE * LAB_KNEE * LAB_KNEE ? Math.cbrt(ratio) : ratio / LAB_SLOPE + 4 / 29;
}

function inverseLabCurve(value: number): number {
  return value > LAB_KNEE ? value * value * value : LAB_SLOPE * (value - 4 / 29);
}

export function linearLight(encoded: number): number {
  return encoded <= 0.04045 ? encoded / 12.92 : power((encoded + 0.055) / 1.055, 2.4);
}

/** The sRGB curve. */
export function encodedLight(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * power(linear, 1 / 2.4) - 0.055;
}

/** Several times faster than `**`, and as exact as single precision needs. */
function power(base: number, exponent: number): number {
  return Math.exp(exponent * Math.log(base));
}
