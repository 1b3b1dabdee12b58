import { checkIndex } from "../../core/checks.ts";
import { EstimationError, ShapeError } from "../../core/errors.ts";
import { readText } from "../../core/files/plain-files.ts";
import { allocate } from "../../core/host.ts";
import { Estimator } from "../../geometry/estimator/estimator.ts";
import { parseSaved, type SavedEstimator } from "../../geometry/estimator/saved-estimator.ts";
import { asChannel } from "../../image/as-channel.ts";
import { type AnyChannel, Channel } from "../../image/channel.ts";
import type { Image } from "../../image/image.ts";
import { checkFitsF32 } from "../../image/pixels/brightness-unit.ts";
import { countOf, type PointList, packPoints } from "../../linalg/point-list.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import { findCorners } from "../features/corners.ts";
import { channelOf, magnitudeOf, type Picture, pictureOf } from "../inputs/picture.ts";
import { pointAt } from "../inputs/points.ts";
import { type Frame, followPoints, isInside } from "./follow-points.ts";
import { LK_TRACKER, type LkTrackerOptions } from "./options.ts";

const SMALLEST_FRAME = 8;
/** In a level with a shorter side, the edges outweigh the content. */
const SMALLEST_LEVEL = 10;

/**
 * Follows points through a sequence of frames by pyramidal Lucas–Kanade. A point keeps its index. It is lost when it
 * leaves the frame, has no texture about it, no longer looks the same, or does not track back to where it was; and it
 * stays lost until it is reset. Saving keeps the options, not the points.
 * @example
 * const scene = Channel.random(80, 100, { seed: 1 }).gaussianBlur(2), tracker = new LkTracker()
 * tracker.start(scene.roi({ x: 3, y: 0, width: 90, height: 80 }), [[40, 40]])
 * tracker.track(scene.roi({ x: 0, y: 0, width: 90, height: 80 }))
 */
export class LkTracker extends Estimator<LkTrackerOptions> {
  // Both are replaced and never changed, so clones may share them.
  private frame: Frame | undefined;
  private coordinates: Float64Array = new Float64Array(0);

  /** A tracker with no points yet. */
  constructor(options: Partial<LkTrackerOptions> = {}) {
    super(LK_TRACKER, options);
    if (this.settings.window % 2 === 0) {
      throw new RangeError(`window must be odd, so that it has a centre, not ${this.settings.window}`);
    }
  }

  /**
   * A tracker with the options that `toJSON` gave.
   * @example
   * LkTracker.fromJSON(JSON.stringify(new LkTracker({ window: 21 }))).options
   */
  static fromJSON(json: string | SavedEstimator): LkTracker {
    return new LkTracker(parseSaved(LK_TRACKER, json).options);
  }

  /**
   * A tracker with the options that `save` wrote.
   * @example
   * new LkTracker({ window: 21 }).save("tracker.json")
   * LkTracker.load("tracker.json").options
   */
  static load(path: string): LkTracker {
    return LkTracker.fromJSON(readText(path));
  }

  /** Where the points are in the latest frame; null for those that are lost. */
  get points(): (Vector2 | null)[] {
    const { coordinates } = this;
    return Array.from({ length: coordinates.length / 2 }, (_, i) =>
      Number.isNaN(coordinates[2 * i]) ? null : pointAt(coordinates[2 * i], coordinates[2 * i + 1]),
    );
  }

  /** How many of the points are lost. */
  get lostCount(): number {
    return this.coordinates.reduce((count, value, i) => count + Number(i % 2 === 0 && Number.isNaN(value)), 0);
  }

  /**
   * Begins a sequence at `frame`, with the given points or else with its Shi–Tomasi corners, and gives those points.
   * Given points must lie in the frame; a frame without corners is an `EstimationError`.
   * @example
   * new LkTracker({ maxCorners: 5 }).start(Channel.random(60, 60, { seed: 1 }).gaussianBlur(2))
   */
  start(frame: AnyChannel | Image, points?: PointList): Vector2[] {
    return this.begin(this.frameOf(frame), points);
  }

  /**
   * Follows the points into the next frame, which has the size of the first, and gives their new places; null for
   * those that are lost.
   * @example
   * const scene = Channel.random(60, 60, { seed: 1 }).gaussianBlur(2), tracker = new LkTracker()
   * tracker.start(scene, [[30, 30]])
   * tracker.track(scene.gaussianBlur(0.5))
   */
  track(frame: AnyChannel | Image): (Vector2 | null)[] {
    const earlier = this.latestFrame("track");
    const { width, height } = earlier.levels[0];
    if (frame.width !== width || frame.height !== height) {
      throw new ShapeError(
        `This frame has ${frame.width}×${frame.height} pixels, but the first had ${width}×${height}`,
      );
    }
    const later = this.frameOf(frame);
    const coordinates = this.copyOfCoordinates();
    followPoints(earlier, later, coordinates, this.settings);
    [this.frame, this.coordinates] = [later, coordinates];
    return this.points;
  }

  /**
   * Replaces all points, in the latest frame, with the given ones or else with its corners, and gives them.
   * @example
   * const tracker = new LkTracker({ maxCorners: 5 })
   * tracker.start(Channel.random(60, 60, { seed: 1 }).gaussianBlur(2), [[30, 30]])
   * tracker.reset()
   */
  reset(points?: PointList): Vector2[] {
    return this.begin(this.latestFrame("reset"), points);
  }

  /**
   * Puts the points with these indices, lost or not, at new places in the latest frame: the given ones, or else its
   * best corners away from the other points. Those for which no corner is left are lost. Gives all points.
   * @example
   * const tracker = new LkTracker()
   * tracker.start(Channel.random(60, 60, { seed: 1 }).gaussianBlur(2), [[30, 30], [10, 10]])
   * tracker.resetPoints([1], [[20, 40]])
   */
  resetPoints(indices: readonly number[], points?: PointList): (Vector2 | null)[] {
    const [picture] = this.latestFrame("resetPoints").levels;
    if (points && countOf(points) !== indices.length) {
      throw new ShapeError(`There are ${indices.length} indices, but ${countOf(points)} points`);
    }
    const coordinates = this.copyOfCoordinates();
    for (const index of indices) {
      checkIndex("Point", index, coordinates.length / 2);
      coordinates[2 * index] = NaN;
    }
    const places = coordinatesOf(points ?? this.cornersOf(picture, indices.length, coordinates), picture);
    for (let i = 0; i < places.length / 2; i++) coordinates.set(places.subarray(2 * i, 2 * i + 2), 2 * indices[i]);
    this.coordinates = coordinates;
    return this.points;
  }

  protected override copyWith(options: LkTrackerOptions): this {
    const copy = super.copyWith(options);
    copy.frame = this.frame && copy.frameOf(channelOf(this.frame.levels[0]));
    copy.coordinates = this.coordinates;
    return copy;
  }

  private begin(frame: Frame, points: PointList | undefined): Vector2[] {
    const [picture] = frame.levels;
    const chosen = points ?? this.cornersOf(picture, this.settings.maxCorners, new Float64Array(0));
    if (!points && countOf(chosen) === 0) throw new EstimationError("The frame has no corners to track");
    [this.frame, this.coordinates] = [frame, coordinatesOf(chosen, picture)];
    return this.points as Vector2[];
  }

  private cornersOf(picture: Picture, max: number, taken: Float64Array): Vector2[] {
    return max === 0 ? [] : findCorners(channelOf(picture), { max, minDistance: this.settings.minDistance }, taken);
  }

  /** Copies the frame, since callers often fill the same channel again. */
  private frameOf(frame: AnyChannel | Image): Frame {
    if (Math.min(frame.width, frame.height) < SMALLEST_FRAME) {
      const size = `${frame.width}×${frame.height}`;
      throw new ShapeError(`A frame needs at least ${SMALLEST_FRAME}×${SMALLEST_FRAME} pixels, not ${size}`);
    }
    const channel = asChannel(frame);
    checkFitsF32(channel.grid);
    const copy = Channel.from(channel);
    const magnitude = magnitudeOf(pictureOf(copy));
    const halvings = Math.max(0, Math.floor(Math.log2(Math.min(frame.width, frame.height) / SMALLEST_LEVEL)));
    const levels = copy.pyramid(Math.min(this.settings.levels, halvings + 1));
    const coarsest = levels[levels.length - 1];
    return { levels: levels.map(pictureOf), magnitude, contrast: coarsest.max() - coarsest.min() };
  }

  private latestFrame(method: string): Frame {
    if (!this.frame) throw new EstimationError(`The tracker has no frame yet: call start(frame) before ${method}`);
    return this.frame;
  }

  private copyOfCoordinates(): Float64Array {
    const copy = allocate(Float64Array, this.coordinates.length);
    copy.set(this.coordinates);
    return copy;
  }
}

function coordinatesOf(points: PointList, picture: Picture): Float64Array {
  const coordinates = packPoints("points", points);
  for (let index = 0; index < coordinates.length / 2; index++) {
    const [x, y] = [coordinates[2 * index], coordinates[2 * index + 1]];
    if (isInside(x, y, picture)) continue;
    throw new RangeError(
      `Point ${index}, (${x}, ${y}), is outside the frame of ${picture.width}×${picture.height} pixels`,
    );
  }
  return coordinates;
}
