// Pyramidal Lucas–Kanade between two frames (after Bouguet), checked by tracking back (after Kalal).
import { checkInterrupt } from "../../runtime/host.ts";
import type { Workspace } from "../../simd/simd-module.ts";
import { type VisionKernels, visionSimd } from "../kernels.ts";
import type { Picture } from "../picture.ts";
import type { LkTrackerOptions } from "./options.ts";

/** The next level corrects what a coarse one leaves. */
const COARSE_TOLERANCE = 0.2;
/** The side of the window's middle, as a share of the whole. */
const MIDDLE_SHARE = 0.45;
/** The standard error in pixels up to which the middle is enough. */
const CERTAIN_ENOUGH = 0.15;
/** A level with this many times the texture of the coarser one shows detail that the coarser could not hold. */
const ALIAS_RATIO = 10;
const CORRELATION_TIE = 0.02;
/** Slopes below this share of the largest pixel value are no texture: less than a fortieth of an 8-bit step. */
const FAINTEST_SLOPE = 1e-4;

/** A frame as its pyramid, the finest level first. */
export interface Frame {
  levels: Picture[];
  /** The largest magnitude of a pixel. */
  magnitude: number;
}

/** A level of a frame in Wasm memory. */
type Placed = { address: number; width: number; height: number };

/** Moves `points`, which are pairs of x and y, from one frame to the next. The x of a lost point is NaN. */
export function followPoints(earlier: Frame, later: Frame, points: Float64Array, options: LkTrackerOptions): void {
  // Windows at the first and last row read up to their width beyond the picture.
  const guard = 2 * options.window;
  const pixelCount = earlier.levels.reduce((sum, { pixels }) => sum + pixels.length + 2 * guard, 0);
  visionSimd.run(8 * pixelCount, (workspace) => {
    const place = ({ pixels, width, height }: Picture): Placed => {
      const copy = workspace.take(Float32Array, pixels.length + 2 * guard);
      copy
        .fill(0, 0, guard)
        .fill(0, guard + pixels.length)
        .set(pixels, guard);
      return { address: copy.byteOffset + 4 * guard, width, height };
    };
    const [before, after] = [earlier.levels.map(place), later.levels.map(place)];
    const leastTexture = (FAINTEST_SLOPE * Math.max(earlier.magnitude, later.magnitude)) ** 2;
    const aligner = new Aligner(workspace, leastTexture, options);

    for (let i = 0; i < points.length; i += 2) {
      const [x, y] = [points[i], points[i + 1]];
      points[i] = NaN;
      if (Number.isNaN(x) || !aligner.track(before, after, x, y, options.tolerance)) continue;
      const [movedX, movedY] = [aligner.x, aligner.y];
      if (!isInside(movedX, movedY, after[0]) || !(aligner.correlation >= options.minCorrelation)) continue;
      if (!aligner.track(after, before, movedX, movedY, options.maxReturnError / 10)) continue;
      if (Math.hypot(aligner.x - x, aligner.y - y) > options.maxReturnError) continue;
      points[i] = movedX;
      points[i + 1] = movedY;
    }
  });
}

export function isInside(x: number, y: number, { width, height }: { width: number; height: number }): boolean {
  return x >= -0.5 && y >= -0.5 && x <= width - 0.5 && y <= height - 0.5;
}

/** Gaussian weights along one side of a square, in Wasm memory. */
type Window = { address: number; radius: number };

/**
 * Aligns one point at a time. The middle of the window is tried first: it is quicker, and less often spans two
 * motions. The whole window is for points that noise or faint texture leave uncertain.
 */
class Aligner {
  private readonly kernels: VisionKernels;
  private readonly middle: Window;
  private readonly whole: Window;
  /** x, y, their standard error, and the window's texture. */
  private readonly found: Float64Array;
  private lastRadius: number = 0;

  constructor(
    { kernels, take }: Workspace<VisionKernels>,
    private readonly leastTexture: number,
    private readonly options: LkTrackerOptions,
  ) {
    const windowOf = (radius: number, sigma: number): Window => {
      const weights = take(Float32Array, 2 * radius + 1);
      for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(-0.5 * ((i - radius) / sigma) ** 2);
      return { address: weights.byteOffset, radius };
    };
    const radius = (options.window - 1) / 2;
    const middleRadius = Math.max(2, Math.round(radius * MIDDLE_SHARE));
    this.kernels = kernels;
    this.middle = windowOf(middleRadius, 0.6 * middleRadius);
    this.whole = windowOf(radius, radius);
    this.found = take(Float64Array, 4);
  }

  get x(): number {
    return this.found[0];
  }

  get y(): number {
    return this.found[1];
  }

  /** How alike the windows of the last point were. */
  get correlation(): number {
    return this.kernels.correlation(this.lastRadius);
  }

  /** Follows a point from the coarsest level to the finest. A coarse level that fails is passed over. */
  track(earlier: Placed[], later: Placed[], x: number, y: number, tolerance: number): boolean {
    const { maxIterations } = this.options;
    let shiftX = 0;
    let shiftY = 0;
    let coarserTexture = Infinity;
    let isFound = false;
    for (let level = earlier.length - 1; level >= 0; level--) {
      checkInterrupt();
      const { address, width, height } = earlier[level];
      const lastStep = level === 0 ? tolerance : Math.max(tolerance, COARSE_TOLERANCE);
      this.kernels.setLevel(address, later[level].address, width, height, maxIterations, lastStep, this.leastTexture);
      const scale = 1 / (1 << level);
      isFound = this.alignOnLevel(scale * x, scale * y, scale * shiftX, scale * shiftY, coarserTexture);
      if (!isFound) continue;
      shiftX = this.x / scale - x;
      shiftY = this.y / scale - y;
      coarserTexture = this.found[3];
    }
    return isFound;
  }

  /**
   * Starts from the coarser level's shift. A regular pattern leaves only a faint alias on coarse levels, which seems
   * to move elsewhere; so where that level was much fainter, a start from rest competes with it.
   */
  private alignOnLevel(x: number, y: number, shiftX: number, shiftY: number, coarserTexture: number): boolean {
    const isFound = this.alignFrom(x, y, shiftX, shiftY);
    const isDoubtful = shiftX * shiftX + shiftY * shiftY > 1 && this.found[3] > ALIAS_RATIO * coarserTexture;
    if (!isFound || !isDoubtful) return isFound;
    const toMatch = this.correlation - CORRELATION_TIE;
    return (this.alignFrom(x, y, 0, 0) && this.correlation > toMatch) || this.alignFrom(x, y, shiftX, shiftY);
  }

  private alignFrom(x: number, y: number, shiftX: number, shiftY: number): boolean {
    const isCertain = this.align(this.middle, x, y, shiftX, shiftY) && this.found[2] <= CERTAIN_ENOUGH;
    return isCertain || this.align(this.whole, x, y, shiftX, shiftY);
  }

  private align({ address, radius }: Window, x: number, y: number, shiftX: number, shiftY: number): boolean {
    this.lastRadius = radius;
    return this.kernels.alignPoint(x, y, x + shiftX, y + shiftY, address, radius, this.found.byteOffset) !== 0;
  }
}
