// Canny's edges, with the blur and the thresholds taken from the picture's own noise, placed to a fraction of a pixel.

import { allocate, checkInterrupt } from "../../core/host.ts";
import { Random } from "../../core/random.ts";
import type { AnyChannel } from "../../image/any-channel.ts";
import { floatPixels } from "../../image/pixels/convert.ts";
import { pixelAt } from "../../image/pixels/sample.ts";
import { EdgePoints } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";

const SIGMAS: readonly number[] = [0.7, 1.1, 1.7, 2.6, 4, 6];
/** The scatter of edge points, in pixels, that is small enough to need no more blur. */
const MAX_JITTER = 0.36;
/** The same as a share of the blur's width, which is also the length of the wiggles that noise leaves. */
const MAX_ROUGHNESS = 0.28;
/** The rise of a soft edge over its slope, in widths of the blur. For a sharp edge it is 2.5. */
const SOFT_WIDTH = 5.5;
const FRAME = 2;
const NOISE_SAMPLES = 4000;
/** The least quarter of the absolute values of a normal variable lie within this many standard deviations. */
const QUARTILE = 0.319;
/** In standard deviations of the slope's noise: an edge starts above the first, and goes on above the second. */
const [START_LEVEL, FOLLOW_LEVEL] = [6, 3.5];
/** The Sobel response to a slope of 1. */
const SOBEL_GAIN = 8;
/** The blur that the Sobel mask itself adds. */
const SOBEL_VARIANCE = 0.45;
/** How much steeper than white noise of the same grain a camera's noise may be. */
const GRAIN_MARGIN = 3;

export function findGrayEdges(channel: AnyChannel, { sigma, minContrast }: EllipseExtractorOptions): EdgePoints {
  const { width, height } = channel;
  if (Math.min(width, height) <= 2 * FRAME)
    return new EdgePoints(allocate(Uint8Array, width * height), width, height, 0);
  const floats = channel.type === "f32" ? channel : channel.convert("f32");
  const sigmas = sigma > 0 ? [sigma] : SIGMAS;
  const grain = grainOf(floats);
  for (let step = 0; ; step++) {
    const { edges, isSmooth } = edgesAt(floats, sigmas[step], grain, minContrast);
    if (isSmooth || step === sigmas.length - 1) return edges;
  }
}

/** `isSmooth` tells whether this much blur is enough. */
function edgesAt(
  channel: AnyChannel,
  sigma: number,
  grain: number,
  minContrast: number,
): { edges: EdgePoints; isSmooth: boolean } {
  const { width, height } = channel;
  const blurred = channel.gaussianBlur(sigma, { border: "replicate" });
  const blurVariance = sigma ** 2 + SOBEL_VARIANCE;
  const pixels = floatPixels(blurred.grid);
  const steepest = steepestSlope(pixels, width);

  const slopeAt = (at: number): number => sobel(pixels, at, 1, width) / SOBEL_GAIN;
  const measured = noiseOf(channel, slopeAt);
  // A dense pattern leaves no flat place to measure. Noise that would hide strong edges must show in the grain too.
  const fromGrain = grain / (Math.sqrt(8 * Math.PI) * blurVariance);
  const noise = Math.min(measured, Math.max(GRAIN_MARGIN * fromGrain, steepest / (3 * START_LEVEL)));
  const changeNoise = noiseOf(channel, (at) => slopeAt(at + 1) - slopeAt(at)) * (noise / measured || 0);

  const high = SOBEL_GAIN * Math.max(minContrast * steepest, START_LEVEL * noise);
  const low = SOBEL_GAIN * Math.max((minContrast * steepest) / 2, FOLLOW_LEVEL * noise);
  const mask = blurred.canny({ sigma: 0, low, high }).grid.data as Uint8Array;
  clearFrame(mask, width, height);
  const edges = new EdgePoints(mask, width, height, blurVariance);
  // How far noise typically moves an edge point.
  const jitter = changeNoise / placePoints(edges, pixels);
  const isSteady = jitter <= Math.min(MAX_JITTER, MAX_ROUGHNESS * Math.sqrt(blurVariance));
  return { edges, isSmooth: steepest === 0 || (isSteady && !isSoft(edges, blurred)) };
}

/** Whether the strong edges are far wider than the blur. Enlarging and compression leave steps within such edges. */
function isSoft(edges: EdgePoints, { grid }: AnyChannel): boolean {
  const blur = Math.sqrt(edges.blurVariance);
  const valueAt = (point: number, distance: number): number => {
    const col = Math.round(edges.x[point] + distance * edges.normalX[point]);
    return pixelAt(grid, col, Math.round(edges.y[point] + distance * edges.normalY[point]), "replicate");
  };
  let [rises, slopes] = [0, 0];
  for (let point = 0; point < edges.count; point += Math.ceil(edges.count / NOISE_SAMPLES)) {
    const rise = valueAt(point, SOFT_WIDTH * blur) - valueAt(point, -SOFT_WIDTH * blur);
    if (!Number.isFinite(rise)) continue;
    rises += edges.strength[point] * rise;
    slopes += edges.strength[point] ** 2;
  }
  return rises > SOFT_WIDTH * blur * slopes;
}

/** The standard deviation of the noise from pixel to pixel, by Immerkær's mask, which ignores most structure. */
function grainOf(channel: AnyChannel): number {
  const { width } = channel;
  const pixels = floatPixels(channel.grid);
  const bend = (at: number): number => pixels[at - 1] - 2 * pixels[at] + pixels[at + 1];
  return noiseOf(channel, (at) => (bend(at - width) - 2 * bend(at) + bend(at + width)) / 6);
}

/**
 * Moves each point to the top of a parabola through three slopes, along x or y as Devernay advises. Gives the
 * typical sharpness of these tops, in which strong edges count most.
 */
function placePoints(edges: EdgePoints, pixels: Float32Array): number {
  const { width } = edges;
  const slopeAt = (at: number): number =>
    Math.sqrt(sobel(pixels, at, 1, width) ** 2 + sobel(pixels, at, width, 1) ** 2) / SOBEL_GAIN;
  let [sum, weights] = [0, 0];
  for (let point = 0; point < edges.count; point++) {
    checkInterrupt();
    const at = edges.rows[point] * width + edges.cols[point];
    const dx = sobel(pixels, at, 1, width);
    const dy = sobel(pixels, at, width, 1);
    const step = Math.abs(dx) > Math.abs(dy) ? 1 : width;
    const before = slopeAt(at - step);
    const slope = slopeAt(at);
    const after = slopeAt(at + step);
    const sharpness = 2 * slope - before - after;
    if (!Number.isFinite(sharpness)) continue;
    edges.setNormal(point, dx, dy);
    edges.strength[point] = slope;
    if (sharpness <= 0) continue;
    const shift = (after - before) / (2 * sharpness);
    (step === 1 ? edges.x : edges.y)[point] += Math.max(-1, Math.min(1, shift));
    sum += slope ** 2 * sharpness;
    weights += slope ** 2;
  }
  return sum / weights;
}

function sobel(pixels: Float32Array, at: number, along: number, across: number): number {
  const ahead = at + along;
  const behind = at - along;
  const sides = pixels[ahead - across] + pixels[ahead + across] - pixels[behind - across] - pixels[behind + across];
  return sides + 2 * (pixels[ahead] - pixels[behind]);
}

/** The standard deviation of a measure where the picture is flat, from its lower quartile, which edges hardly move. */
function noiseOf({ width, height }: AnyChannel, measure: (at: number) => number): number {
  const random = new Random(0);
  const samples = new Float32Array(NOISE_SAMPLES).map(() =>
    Math.abs(measure((1 + random.below(height - 2)) * width + 1 + random.below(width - 3))),
  );
  const finite = samples.filter(Number.isFinite).sort();
  return (finite[finite.length >> 2] ?? 0) / QUARTILE;
}

/** By central differences, which spare a second picture of floats. */
function steepestSlope(pixels: Float32Array, width: number): number {
  let largest = 0;
  for (let start = width; start < pixels.length - width; start += width) {
    checkInterrupt();
    for (let at = start + 1; at < start + width - 1; at++) {
      const dx = pixels[at + 1] - pixels[at - 1];
      const dy = pixels[at + width] - pixels[at - width];
      const squared = dx * dx + dy * dy;
      if (squared > largest && squared < Infinity) largest = squared;
    }
  }
  return Math.sqrt(largest) / 2;
}

/** The pixels near the picture's edge lack the neighbours that place an edge point. */
function clearFrame(mask: Uint8Array, width: number, height: number): void {
  mask.fill(0, 0, FRAME * width).fill(0, (height - FRAME) * width);
  for (let row = 1; row < height; row++) mask.fill(0, row * width - FRAME, row * width + FRAME);
}
