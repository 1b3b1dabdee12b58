import type { VisionKernels } from "../../compute/generated/vision.ts";
import type { Workspace } from "../../compute/workspace.ts";
import { checkInterrupt } from "../../core/host.ts";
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
const CLOSE_FIT = 0.9;

/** A level of a frame in Wasm memory. */
export type Placed = { address: number; width: number; height: number };

/** Gaussian weights along one side of a square, in Wasm memory. */
type Window = { address: number; radius: number };

/**
 * Aligns one point at a time. The middle of the window is tried first: it is quicker, and less often spans two
 * motions. The whole window is for points that noise or faint texture leave uncertain.
 */
export class Aligner {
  private readonly kernels: VisionKernels;
  private readonly middle: Window;
  private readonly whole: Window;
  /** x, y, their standard error, and the window's texture. */
  private readonly found: Float64Array;

  constructor(
    workspace: Workspace<VisionKernels>,
    private readonly leastTexture: number,
    private readonly options: LkTrackerOptions,
  ) {
    const windowOf = (radius: number, sigma: number): Window => {
      const weights = workspace.claimArray(Float32Array, 2 * radius + 1);
      for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(-0.5 * ((i - radius) / sigma) ** 2);
      return { address: weights.byteOffset, radius };
    };
    const radius = (options.window - 1) / 2;
    const middleRadius = Math.max(2, Math.round(radius * MIDDLE_SHARE));
    this.kernels = workspace.kernels;
    this.middle = windowOf(middleRadius, 0.6 * middleRadius);
    this.whole = windowOf(radius, radius);
    this.found = workspace.claimArray(Float64Array, 4);
  }

  get x(): number {
    return this.found[0];
  }

  get y(): number {
    return this.found[1];
  }

  /**
   * Whether the place just found looks like (x, y). Unrelated textures can be made to fit fairly well in a small
   * window, so the middle alone only counts when it fits closely, as on a small object before another background.
   */
  isAlike(x: number, y: number): boolean {
    const { minCorrelation } = this.options;
    const fitsClosely = this.correlation(this.middle, x, y) >= Math.max(CLOSE_FIT, minCorrelation);
    return fitsClosely || this.correlation(this.whole, x, y) >= minCorrelation;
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
   * to move elsewhere; so where that level was much fainter, or its shift leads nowhere, a start from rest
   * competes with it.
   */
  private alignOnLevel(x: number, y: number, shiftX: number, shiftY: number, coarserTexture: number): boolean {
    const isFound = this.alignFrom(x, y, shiftX, shiftY);
    if (shiftX * shiftX + shiftY * shiftY < 1) return isFound;
    if (!isFound) return this.alignFrom(x, y, 0, 0) && this.correlation(this.whole, x, y) > CLOSE_FIT;
    if (this.found[3] < ALIAS_RATIO * coarserTexture) return true;
    const toMatch = this.correlation(this.middle, x, y) - CORRELATION_TIE;
    return (
      (this.alignFrom(x, y, 0, 0) && this.correlation(this.middle, x, y) > toMatch) ||
      this.alignFrom(x, y, shiftX, shiftY)
    );
  }

  private correlation({ address, radius }: Window, x: number, y: number): number {
    return this.kernels.correlation(x, y, this.x, this.y, address, radius);
  }

  private alignFrom(x: number, y: number, shiftX: number, shiftY: number): boolean {
    const isCertain = this.align(this.middle, x, y, shiftX, shiftY) && this.found[2] <= CERTAIN_ENOUGH;
    return isCertain || this.align(this.whole, x, y, shiftX, shiftY);
  }

  private align({ address, radius }: Window, x: number, y: number, shiftX: number, shiftY: number): boolean {
    return this.kernels.alignPoint(x, y, x + shiftX, y + shiftY, address, radius, this.found.byteOffset) !== 0;
  }
}
