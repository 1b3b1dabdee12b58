import { packedGrid } from "../../core/grid.ts";
import { allocate } from "../../core/host.ts";
import { type OptionSet, resolveOptions } from "../../core/options.ts";
import { asChannel, atModerateBrightness } from "../../image/as-channel.ts";
import type { AnyChannel } from "../../image/channel.ts";
import type { Image } from "../../image/image.ts";
import { Matrix } from "../../linalg/matrix.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import { channelOf, magnitudeOf, type Picture, pictureOf } from "../inputs/picture.ts";
import { pointAt } from "../inputs/points.ts";
import { DESCRIPTOR_BYTES, describe, PATCH_RADIUS } from "./descriptor.ts";
import { blobMeasure } from "./measures.ts";
import { type Peak, PeakList } from "./peak-list.ts";
import { findPeaks, type Measure } from "./peaks.ts";

/** Points of a picture, each with a binary descriptor of its surroundings. */
export interface Features {
  /** Where the features are. */
  points: Vector2[];
  /** One row of bytes for each point: 32 from `detectFeatures`. */
  descriptors: Matrix;
  /** The diameter of each feature. With it, the ratio test does not take one spot at two scales for two features. */
  sizes?: number[];
}

/** What `detectFeatures` finds: features that have an angle and a size. */
export interface DetectedFeatures extends Features {
  /** The direction of each feature in radians, from the x axis toward the y axis. */
  angles: number[];
  /** The diameter in pixels of the patch that each descriptor covers. */
  sizes: number[];
}

/** Options of `detectFeatures`. */
export interface FeatureOptions {
  /** The most features to give; 2,000 by default. */
  max?: number;
  /** The most scales to search, three to an octave; 10 by default. */
  levels?: number;
  /** A larger picture is searched from a reduced copy of this many pixels; 4,000,000 by default. */
  maxPixels?: number;
}

const KIND: OptionSet<Required<FeatureOptions>> = {
  name: "detectFeatures",
  rules: {
    max: { default: 2000, integer: true, min: 1 },
    levels: { default: 10, integer: true, min: 1, max: 64 },
    maxPixels: { default: 4_000_000, integer: true, min: 1024 },
  },
};

const LEVEL_RATIO = 2 ** (1 / 3);
const SMOOTHING = 2;
/** Nearer the edge, too much of a patch is missing. */
const BORDER = 8;
const SMALLEST_LEVEL = 2 * PATCH_RADIUS;
const CELLS_PER_SIDE = 8;

interface Level {
  smoothed: Picture;
  /** The largest pixel value. */
  magnitude: number;
  /** The peaks in each part of the picture. */
  cells: PeakList[];
}

/**
 * Finds blobs at many scales, spread over the picture, and gives each a 32-byte descriptor in the manner of ORB that
 * withstands rotation, zoom, blur and changes of light and viewpoint. A picture without texture gives none.
 * @example
 * const texture = Channel.random(120, 160, { seed: 1 }).gaussianBlur(2)
 * detectFeatures(texture, { max: 100 }).descriptors.rows
 */
export function detectFeatures(channel: AnyChannel | Image, options: FeatureOptions = {}): DetectedFeatures {
  const { max, levels: levelCount, maxPixels } = resolveOptions(KIND, options);
  const levels = searchLevels(atModerateBrightness(asChannel(channel)), levelCount, maxPixels);
  const quotas = shareOut(
    max,
    levels.map(({ cells }) => cells.reduce((sum, { size }) => sum + size, 0)),
  );
  const count = quotas.reduce((sum, quota) => sum + quota, 0);

  const bytes = allocate(Uint8Array, count * DESCRIPTOR_BYTES);
  const points: Vector2[] = [];
  const angles: number[] = [];
  const sizes: number[] = [];
  levels.forEach((level, index) => {
    const [scaleX, scaleY] = [channel.width / level.smoothed.width, channel.height / level.smoothed.height];
    const peaks = spreadOut(level.cells, quotas[index]);
    const target = bytes.subarray(points.length * DESCRIPTOR_BYTES);
    for (const angle of describe(level.smoothed, level.magnitude, peaks, target)) angles.push(angle);
    for (const { x, y } of peaks) {
      points.push(pointAt((x + 0.5) * scaleX - 0.5, (y + 0.5) * scaleY - 0.5));
      sizes.push(2 * PATCH_RADIUS * scaleX);
    }
  });
  return { points, descriptors: new Matrix(packedGrid("u8", bytes, count, DESCRIPTOR_BYTES)), angles, sizes };
}

function searchLevels(channel: AnyChannel, levelCount: number, maxPixels: number): Level[] {
  const finest = Math.min(1, Math.sqrt(maxPixels / (channel.width * channel.height)));
  const sizeAt = (level: number): [number, number] => {
    const scale = finest / LEVEL_RATIO ** level;
    return [Math.round(channel.width * scale), Math.round(channel.height * scale)];
  };
  if (Math.min(...sizeAt(0)) <= 2 * BORDER) return [];
  const base = pictureOf(finest < 1 ? channel.resize(...sizeAt(0)) : channel);
  const magnitude = magnitudeOf(base);
  const measure = blobMeasure(magnitude);
  const levels: Level[] = [];
  for (let smoothed = channelOf(base).gaussianBlur(SMOOTHING); ; ) {
    const picture = pictureOf(smoothed);
    levels.push({ smoothed: picture, magnitude, cells: peaksByCell(picture, measure) });
    const size = sizeAt(levels.length);
    if (levels.length === levelCount || Math.min(...size) < SMALLEST_LEVEL) return levels;
    // Shrinking leaves a smoothing of SMOOTHING / LEVEL_RATIO, and variances add.
    smoothed = smoothed
      .resize(...size, { interpolation: "linear" })
      .gaussianBlur(SMOOTHING * Math.sqrt(1 - LEVEL_RATIO ** -2));
  }
}

/** Each level's share follows its side length; what a level cannot fill goes to the others. */
function shareOut(total: number, available: number[]): number[] {
  const weights = available.map((_, level) => LEVEL_RATIO ** -level);
  const scarcestFirst = [...available.keys()].sort((a, b) => available[a] / weights[a] - available[b] / weights[b]);
  const quotas = available.map(() => 0);
  let remaining = total;
  let remainingWeight = weights.reduce((sum, weight) => sum + weight, 0);
  for (const level of scarcestFirst) {
    quotas[level] = Math.min(available[level], Math.round((remaining * weights[level]) / remainingWeight));
    remaining -= quotas[level];
    remainingWeight -= weights[level];
  }
  return quotas;
}

function peaksByCell(picture: Picture, measure: Measure): PeakList[] {
  const cells = Array.from({ length: CELLS_PER_SIDE ** 2 }, () => new PeakList());
  const [across, down] = [CELLS_PER_SIDE / picture.width, CELLS_PER_SIDE / picture.height];
  findPeaks(picture, measure, BORDER, (col, row) => cells[CELLS_PER_SIDE * ((row * down) | 0) + ((col * across) | 0)]);
  return cells;
}

/** The best peaks, where each counts for less the more have been taken from its cell. */
function spreadOut(cells: PeakList[], count: number): Peak[] {
  const taken = new Int32Array(cells.length);
  const bids = Float64Array.from(cells, (cell) => cell.nextStrength);
  return Array.from({ length: count }, () => {
    let best = 0;
    for (let cell = 1; cell < bids.length; cell++) if (bids[cell] > bids[best]) best = cell;
    const peak = cells[best].take();
    bids[best] = cells[best].nextStrength / (++taken[best] + 1);
    return peak;
  });
}
