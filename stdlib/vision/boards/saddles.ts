// Where four squares meet, the smoothed brightness has a saddle, and looks the same after half a turn.

import { allocate, checkInterrupt } from "../../core/host.ts";
import { PeakList } from "../features/peak-list.ts";
import { magnitudeOf, type Picture } from "../inputs/picture.ts";
import { brightnessAt, directions, type Point } from "./plane.ts";

const RING = directions(16);
const RING_RADIUS = 2.5;
/** Curvatures below this share of the largest pixel value cannot be told from f32 rounding. */
const FAINTEST = 2e-5;
/** How far a saddle may lie from the peak of its curvature, in pixels. */
const LARGEST_SHIFT = 1.5;
/** The part of a ring that changes under half a turn, as a share of its contrast. */
const MOST_ASYMMETRY = 0.35;
const PEAKS_PER_SADDLE = 4;

export interface Saddle extends Point {
  /** The brightness on a ring around it varies as `cosine` cos 2θ + `sine` sin 2θ. */
  cosine: number;
  sine: number;
  /** About the difference between its light and dark squares. */
  contrast: number;
}

/** The strongest saddles of a smoothed picture, in that order. */
export function findSaddles(picture: Picture, most: number): Saddle[] {
  const peaks = saddlePeaks(picture);
  const saddles: Saddle[] = [];
  for (let tries = PEAKS_PER_SADDLE * most; tries > 0 && peaks.size > 0 && saddles.length < most; tries--) {
    const { x, y } = peaks.take();
    const saddle = saddleAt(picture, x, y);
    if (saddle) saddles.push(saddle);
  }
  return saddles;
}

/** The local maxima of the Hessian's negated determinant. */
function saddlePeaks(picture: Picture): PeakList {
  const { width, height } = picture;
  const floor = (FAINTEST * magnitudeOf(picture)) ** 2;
  const peaks = new PeakList();
  let [above, middle, below] = [0, 1, 2].map(() => allocate(Float64Array, width));
  for (let row = 0; row < height - 2; row++) {
    checkInterrupt();
    [above, middle, below] = [middle, below, above];
    measureRow(picture, row + 1, below);
    for (let col = 1; col < width - 1; col++) {
      const strength = middle[col];
      if (strength <= floor || strength <= middle[col - 1] || strength < middle[col + 1]) continue;
      if (strength <= above[col - 1] || strength <= above[col] || strength <= above[col + 1]) continue;
      if (strength < below[col - 1] || strength < below[col] || strength < below[col + 1]) continue;
      addStationary(picture, col, row, peaks);
    }
  }
  return peaks;
}

function measureRow({ pixels, width }: Picture, row: number, strengths: Float64Array): void {
  for (let col = 1, at = row * width + 1; col < width - 1; col++, at++) {
    const xx = pixels[at - 1] + pixels[at + 1] - 2 * pixels[at];
    const yy = pixels[at - width] + pixels[at + width] - 2 * pixels[at];
    const xy = (pixels[at + width + 1] + pixels[at - width - 1] - pixels[at + width - 1] - pixels[at - width + 1]) / 4;
    strengths[col] = xy * xy - xx * yy;
  }
}

/** One Newton step to where the slope is zero. The corner of a single square has no such place nearby. */
function addStationary({ pixels, width }: Picture, col: number, row: number, peaks: PeakList): void {
  const at = row * width + col;
  const dx = (pixels[at + 1] - pixels[at - 1]) / 2;
  const dy = (pixels[at + width] - pixels[at - width]) / 2;
  const xx = pixels[at - 1] + pixels[at + 1] - 2 * pixels[at];
  const yy = pixels[at - width] + pixels[at + width] - 2 * pixels[at];
  const xy = (pixels[at + width + 1] + pixels[at - width - 1] - pixels[at + width - 1] - pixels[at - width + 1]) / 4;
  const strength = xy * xy - xx * yy;
  const shiftX = (yy * dx - xy * dy) / strength;
  const shiftY = (xx * dy - xy * dx) / strength;
  if (shiftX ** 2 + shiftY ** 2 < LARGEST_SHIFT ** 2) peaks.add(Math.sqrt(strength), col, row, shiftX, shiftY);
}

function saddleAt(picture: Picture, x: number, y: number): Saddle | undefined {
  const pairs = RING.length / 2;
  let cosine = 0;
  let sine = 0;
  let asymmetry = 0;
  for (let i = 0; i < pairs; i++) {
    const ahead = brightnessAt(picture, x + RING_RADIUS * RING[i].x, y + RING_RADIUS * RING[i].y);
    const behind = brightnessAt(picture, x - RING_RADIUS * RING[i].x, y - RING_RADIUS * RING[i].y);
    cosine += ((ahead + behind) * RING[2 * i].x) / pairs;
    sine += ((ahead + behind) * RING[2 * i].y) / pairs;
    asymmetry += Math.abs(ahead - behind) / pairs;
  }
  const contrast = 2 * Math.sqrt(cosine * cosine + sine * sine);
  return asymmetry < MOST_ASYMMETRY * contrast ? { x, y, cosine, sine, contrast } : undefined;
}
