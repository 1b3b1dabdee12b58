import { ELEMENT_TRAITS, type ElementType } from "../core/element-type.ts";
import { allocateGrid, type Grid, indexAt, isGrid } from "../core/grid.ts";
import { restore } from "../core/json.ts";
import type { Rect, Size } from "../core/rectangle.ts";
import { fillNormal, fillUniform } from "../linalg/arrays/build.ts";
import { fillByCallback } from "../linalg/arrays/callbacks.ts";
import { copyOf } from "../linalg/arrays/copy.ts";
import { reshaped } from "../linalg/arrays/rearrange.ts";
import { Mask } from "../linalg/mask.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { gridOf, lineOf } from "../linalg/operands.ts";
import type { PointLike } from "../linalg/point.ts";
import { type PointList, unpackPoints } from "../linalg/point-list.ts";
import type { RandomOptions, Vector2, VectorLike } from "../linalg/vector.ts";
import type {
  Channel,
  Channel8,
  Channel8S,
  Channel16,
  Channel16S,
  Channel32,
  Channel32S,
  Channel64F,
} from "./channel.ts";
import { ChannelC } from "./channel-c.ts";
import { Pen, type ShapeOptions } from "./drawing/pen.ts";
import { type CannyOptions, cannyEdges } from "./filters/canny.ts";
import { type GradientOptions, slopeOf, steepnessOf } from "./filters/linear.ts";
import {
  type AdaptiveThresholdOptions,
  adaptivelyThresholded,
  type ThresholdOptions,
  thresholded,
} from "./filters/threshold.ts";
import { type FourierOptions, transformInPlace } from "./fourier/fourier.ts";
import { templateScores } from "./fourier/match-template.ts";
import { equalized } from "./histograms/equalize.ts";
import type { Histogram1D } from "./histograms/histogram-1d.ts";
import { type ChannelHistogramOptions, histogramOf, otsuLevelOf } from "./histograms/levels.ts";
import { addPictureMethods, type Picture } from "./picture.ts";
import { checkLinearMap, checkNotEmpty, checkRegion, finitePoint, pixelPoint } from "./pixels/checks.ts";
import { type ConvertOptions, convertGrid, mapRangeInto } from "./pixels/convert.ts";
import { rangeOf } from "./pixels/range.ts";
import { sampleBilinear } from "./pixels/sample.ts";
import { distancesToZero } from "./regions/distance.ts";
import { localMaximaOf, type MaximaOptions } from "./regions/local-maxima.ts";
import {
  type ConnectivityOptions,
  type HoleOptions,
  labelled,
  withHolesFilled,
  withoutBorderObjects,
  withoutSmallObjects,
} from "./regions/objects.ts";
import { flooded, type WatershedOptions } from "./regions/watershed.ts";
import type { BorderOptions } from "./rows/border.ts";

/** Filled in by `channel.ts`. Its classes extend `AnyChannel`, so they cannot be imported before that exists. */
export const channelClasses = {} as Record<ElementType, new (grid: Grid) => AnyChannel>;

/** The channel of the class that fits the grid's element type. */
export function channelOver(grid: Grid): AnyChannel {
  return new channelClasses[grid.type](grid);
}

/** A copy of a matrix with its values as they are, or of a channel converted range to range. A mask is white on black. */
export function pixelsAs(type: ElementType, rows: MatrixLike | Mask): Grid {
  if (rows instanceof Mask) {
    const { grid } = rows;
    return mapRangeInto(grid, allocateGrid(type, grid.rows, grid.cols), [0, 1], [0, rangeOf(type)[1]]);
  }
  return rows instanceof AnyChannel ? convertGrid(rows.grid, type) : copyOf(gridOf(rows), type);
}

/** The element type that a class of channels stands for, which its subclasses inherit. */
function typeOfClass({ prototype }: { prototype: AnyChannel }): ElementType {
  const types = Object.keys(channelClasses) as ElementType[];
  const isOf = (base: object): boolean => base === prototype || Object.prototype.isPrototypeOf.call(base, prototype);
  return types.find((type) => isOf(channelClasses[type].prototype)) ?? "f32";
}

/**
 * A grey picture, or one component of a colour picture: the base of `Channel`, `Channel8` and the others. All of
 * `Matrix` applies to it. Results keep the channel's type. Integer types round and saturate, with a warning where
 * that spoils the values.
 * @example
 * Channel8.from([[200]]).add(50).get(0, 0)
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: `addPictureMethods` provides what the interface declares
export abstract class AnyChannel extends Matrix {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one, as `from` does.
   * @example
   * new Channel8([[0, 128], [255, 64]])
   */
  constructor(rows: MatrixLike | Mask);
  /** @internal */
  constructor(grid: Grid);
  constructor(source: MatrixLike | Mask | Grid) {
    super(isGrid(source) ? source : pixelsAs(typeOfClass(new.target), source));
  }

  // biome-ignore-start lint/complexity/noThisInStatic: the class that is named in the call decides the element type

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel8.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): AnyChannel {
    return channelOver(allocateGrid(typeOfClass(this), rows, cols));
  }

  /** A channel with the value 1 in every pixel, which is white only for floats. */
  static override ones(rows: number, cols: number): AnyChannel {
    return this.zeros(rows, cols).fill(1);
  }

  /** The square channel with the value 1 on its diagonal. */
  static override identity(size: number): AnyChannel {
    return channelOver(copyOf(Matrix.identity(size).grid, typeOfClass(this)));
  }

  /** The square channel with `values` on a diagonal. `offset` is 0 by default, and positive above the main one. */
  static override diagonal(values: VectorLike, offset: number = 0): AnyChannel {
    return channelOver(copyOf(Matrix.diagonal(values, offset).grid, typeOfClass(this)));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel8.fromFlat(2, 2, [0, 128, 255, 64])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): AnyChannel {
    return channelOver(reshaped(lineOf(values), rows, cols, typeOfClass(this)));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel.fromFunction(8, 8, (y, x) => (x + y) / 14)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): AnyChannel {
    return channelOver(fillByCallback(this.zeros(rows, cols).grid, [], "row and column", fn));
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Channel8.fromJSON(JSON.stringify(Channel8.from([[1, 2]])))
   */
  static override fromJSON(json: unknown): AnyChannel {
    return restore("channel", json, [[0]], (rows) => channelOver(copyOf(Matrix.from(rows).grid, typeOfClass(this))));
  }

  /**
   * Noise, uniform from black to white.
   * @example
   * Channel8.random(8, 8, { seed: 1 })
   */
  static override random(rows: number, cols: number, options: RandomOptions = {}): AnyChannel {
    const { grid } = this.zeros(rows, cols);
    if (!ELEMENT_TRAITS[grid.type].isInteger) return channelOver(fillUniform(grid, options.seed));
    const [black, white] = rangeOf(grid.type);
    return channelOver(mapRangeInto(Matrix.random(rows, cols, options).grid, grid, [0, 1], [black - 0.5, white + 0.5]));
  }

  /**
   * Gaussian noise of mean 0 and standard deviation 1, which an integer type rounds.
   * @example
   * Channel.randomNormal(8, 8, { seed: 1 }).mul(0.05)
   */
  static override randomNormal(rows: number, cols: number, options: RandomOptions = {}): AnyChannel {
    return channelOver(fillNormal(this.zeros(rows, cols).grid, options.seed));
  }

  /**
   * Pictures of one height side by side. Channels of other types are converted range to range.
   * @example
   * const noise = Channel.random(16, 16)
   * Channel.hstack([noise, noise.threshold(0.5)])
   */
  static override hstack(parts: readonly (MatrixLike | VectorLike)[]): AnyChannel {
    return stackedAs(typeOfClass(this), parts, Matrix.hstack);
  }

  /**
   * Pictures of one width, one below the other. Channels of other types are converted range to range.
   * @example
   * Channel8.vstack([Channel.random(4, 16), Channel8.zeros(1, 16)])
   */
  static override vstack(parts: readonly (MatrixLike | VectorLike)[]): AnyChannel {
    return stackedAs(typeOfClass(this), parts, Matrix.vstack);
  }

  // biome-ignore-end lint/complexity/noThisInStatic: see above

  /** The number of columns. */
  get width(): number {
    return this.cols;
  }

  /** The number of rows. */
  get height(): number {
    return this.rows;
  }

  /**
   * The pixel at a point (x, y), which is the element at row y and column x.
   * @example
   * Channel.from([[0, 0.5]]).at([1, 0])
   */
  at(point: PointLike): number {
    const [x, y] = pixelPoint(point, this);
    return this.get(y, x);
  }

  /**
   * Changes the pixel at a point (x, y).
   * @example
   * Channel8.zeros(2, 2).setAt({ x: 1, y: 0 }, 255)
   */
  setAt(point: PointLike, value: number): void {
    const [x, y] = pixelPoint(point, this);
    this.set(y, x, value);
  }

  /**
   * The value between pixels, by bilinear interpolation, not rounded.
   * @example
   * Channel.from([[0, 1]]).sample([0.25, 0])
   */
  sample(point: PointLike, options: BorderOptions = {}): number {
    checkNotEmpty("sample", this);
    return sampleBilinear(this.grid, ...finitePoint(point), options.border ?? "mirror");
  }

  /**
   * A region of interest: a view that writes through. Filters treat its edges as the picture's.
   * @example
   * Channel.zeros(8, 8).roi({ x: 2, y: 1, width: 4, height: 3 }).fill(1)
   */
  roi(region: Rect): this {
    checkRegion(region, this);
    return this.block(region.y, region.x, region.height, region.width);
  }

  /**
   * A copy of a region.
   * @example
   * Channel.random(16, 16).crop({ x: 2, y: 1, width: 4, height: 3 })
   */
  crop(region: Rect): this {
    return this.roi(region).clone();
  }

  /**
   * Goes through the pixels, row after row. Iterating over the channel itself gives its rows.
   * @example
   * for (const { x, y, value } of Channel.from([[0, 1]]).pixels()) console.log(x, y, value)
   */
  *pixels(): IterableIterator<{ x: number; y: number; value: number }> {
    const { grid } = this;
    for (let y = 0; y < grid.rows && grid.cols > 0; y++) {
      for (let x = 0; x < grid.cols; x++) yield { x, y, value: grid.data[indexAt(grid, y, x)] };
    }
  }

  /**
   * A copy of another element type, range to range: black stays black and white stays white. Integers round and
   * saturate. `cast` keeps the values instead.
   * @example
   * Channel.from([[0, 0.5, 1]]).convert("u8")
   * Channel16.from([[100, 300]]).convert("f32", { stretch: "both" })
   */
  convert(type: "f32", options?: ConvertOptions): Channel;
  convert(type: "f64", options?: ConvertOptions): Channel64F;
  convert(type: "u8", options?: ConvertOptions): Channel8;
  convert(type: "i8", options?: ConvertOptions): Channel8S;
  convert(type: "u16", options?: ConvertOptions): Channel16;
  convert(type: "i16", options?: ConvertOptions): Channel16S;
  convert(type: "u32", options?: ConvertOptions): Channel32;
  convert(type: "i32", options?: ConvertOptions): Channel32S;
  convert(type: ElementType, options?: ConvertOptions): AnyChannel;
  convert(type: ElementType, options: ConvertOptions = {}): AnyChannel {
    return channelOver(convertGrid(this.grid, type, options));
  }

  /**
   * Maps the values linearly, so that `lo` becomes `toLo` and `hi` becomes `toHi`. Swap a pair to invert. Floats are
   * not clamped.
   * @example
   * Channel8.from([[0, 55]]).mapLinear(0, 255, 255, 0)
   */
  mapLinear(lo: number, hi: number, toLo: number, toHi: number): this {
    checkLinearMap(lo, hi, toLo, toHi);
    return this.mapPlanes((source, target) => mapRangeInto(source, target, [lo, hi], [toLo, toHi]));
  }

  /**
   * The slopes along x and y as floats, in this channel's own values per pixel.
   * @example
   * const { dx, dy } = Channel.from([[0, 0.25, 0.5]]).gradients()
   */
  gradients(options: GradientOptions = {}): { dx: Channel; dy: Channel } {
    return { dx: channelOver(slopeOf(this.grid, "x", options)), dy: channelOver(slopeOf(this.grid, "y", options)) };
  }

  /**
   * The length of the gradient: how steep the picture is at each pixel, in its own values per pixel.
   * @example
   * Channel.random(16, 16).gradientMagnitude()
   */
  gradientMagnitude(options: GradientOptions = {}): Channel {
    return channelOver(steepnessOf(this.grid, options));
  }

  /**
   * Canny's edges: 255 on lines one pixel wide, and 0 elsewhere.
   * @example
   * Channel.zeros(32, 32).drawCircle([16, 16], 9, { fill: true }).canny({ sigma: 1.5, low: 0.1, high: 0.2 })
   */
  canny(options: CannyOptions = {}): Channel8 {
    return channelOver(cannyEdges(this.grid, options));
  }

  /**
   * 255 where a pixel is above the level, and 0 elsewhere. The level is in the channel's own values; `"otsu"` takes
   * `otsuLevel()`.
   * @example
   * Channel.random(16, 16).threshold("otsu")
   */
  threshold(level: number | "otsu", options: ThresholdOptions = {}): Channel8 {
    return channelOver(thresholded(this.grid, level === "otsu" ? this.otsuLevel() : level, options));
  }

  /**
   * A threshold for uneven light: each pixel's level is the mean of the `size` × `size` pixels around it, less an
   * offset.
   * @example
   * Channel.random(16, 16).adaptiveThreshold(7, { offset: 0.02 })
   */
  adaptiveThreshold(size: number, options: AdaptiveThresholdOptions = {}): Channel8 {
    return channelOver(adaptivelyThresholded(this.grid, size, options));
  }

  /**
   * The level that best parts the dark pixels from the bright ones, by Otsu's method.
   * @example
   * Channel8.from([[10, 20, 200, 210]]).otsuLevel()
   */
  otsuLevel(): number {
    return otsuLevelOf(this.grid);
  }

  /**
   * Counts the pixels in equal bins. For 8-bit channels, there is one bin for each value by default.
   * @example
   * Channel8.from([[0, 1, 1]]).histogram().counts.get(1)
   */
  histogram(options: ChannelHistogramOptions = {}): Histogram1D {
    return histogramOf(this.grid, options);
  }

  /**
   * Spreads the values evenly from black to white, keeping their order, as `cv2.equalizeHist` does.
   * @example
   * Channel8.from([[100, 101, 102]]).equalizeHistogram()
   */
  equalizeHistogram(): this {
    return this.over(equalized(this.grid));
  }

  /**
   * The discrete Fourier transform, at any size, as `numpy.fft.fft2` gives it: not scaled, frequency 0 at (0, 0).
   * Integer channels are first converted to the range 0 to 1.
   * @example
   * Channel.random(12, 17).fft().abs()
   */
  fft(options: FourierOptions = {}): ChannelC {
    return new ChannelC(transformInPlace(ChannelC.from(this).parts, "forward", options));
  }

  /**
   * Numbers the connected pieces from 1, in reading order. Pixels that are zero or NaN are the background, 0. The
   * result shows in distinct colours, and its `max()` is the count.
   * @example
   * Channel8.from([[255, 0, 255], [255, 0, 0]]).label().toArray()
   */
  label(options: ConnectivityOptions = {}): Channel32S {
    return channelOver(labelled(this.grid, options));
  }

  /**
   * 255 on the objects and in their holes, and 0 elsewhere. A hole is background that has no way to the picture's edge
   * through the sides of pixels.
   * @example
   * Channel8.from([[0, 1, 0], [1, 0, 1], [0, 1, 0]]).fillHoles().toArray()
   */
  fillHoles(options: HoleOptions = {}): Channel8 {
    return channelOver(withHolesFilled(this.grid, options));
  }

  /**
   * A mask or label image without the objects of fewer than `minArea` pixels. An object is a connected piece of one
   * value, and those that stay keep it.
   * @example
   * Channel8.from([[255, 0, 255, 255]]).removeSmallObjects(2).toArray()
   */
  removeSmallObjects(minArea: number, options: ConnectivityOptions = {}): this {
    return this.over(withoutSmallObjects(this.grid, minArea, options));
  }

  /**
   * A mask or label image without the objects that reach the picture's edge. An object is a connected piece of one
   * value, and those that stay keep it.
   * @example
   * Channel8.from([[1, 0, 0], [0, 2, 0], [0, 0, 0]]).removeBorderObjects().toArray()
   */
  removeBorderObjects(options: ConnectivityOptions = {}): this {
    return this.over(withoutBorderObjects(this.grid, options));
  }

  /**
   * The exact Euclidean distance from each pixel to the nearest that is zero or NaN; Infinity if there is none.
   * @example
   * Channel8.from([[0, 255, 255], [255, 255, 255]]).distanceTransform().toArray()
   */
  distanceTransform(): Channel {
    return channelOver(distancesToZero(this.grid));
  }

  /**
   * The pixels (x, y) that none within `distance` exceeds, the highest first. Those at the picture's edge count, and
   * those of its lowest value do not.
   * @example
   * Channel.from([[0, 0.5, 0, 0, 0.9, 0]]).localMaxima({ threshold: 0.2 })
   */
  localMaxima(options: MaximaOptions = {}): Vector2[] {
    return unpackPoints(localMaximaOf(this.grid, options));
  }

  /**
   * Floods the picture from the markers, lowest pixels first, and labels each pixel by the marker that reaches it.
   * Markers are a label image of the same size, or points, of which the first has the label 1. To part objects that
   * touch, flood the negated distance transform.
   * @example
   * Channel.from([[0, 1, 5, 2, 0]]).watershed([[0, 0], [4, 0]]).toArray()
   */
  watershed(markers: PointList | MatrixLike, options: WatershedOptions = {}): Channel32S {
    return channelOver(flooded(this.grid, markers, options));
  }

  /**
   * How well a template fits with its top left corner at each pixel where it lies inside: the normalised
   * cross-correlation, from -1 to 1, which ignores brightness and contrast. It is 0 where the picture is flat.
   * @example
   * const scene = Channel.random(32, 32, { seed: 1 })
   * scene.matchTemplate(scene.crop({ x: 9, y: 4, width: 8, height: 8 })).localMaxima({ threshold: 0.9 })
   */
  matchTemplate(template: MatrixLike): Channel {
    return channelOver(templateScores(this.grid, gridOf(template)));
  }

  /** @internal */
  get isChannel(): boolean {
    return true;
  }

  /** @internal */
  protected override over(grid: Grid): this {
    return channelOver(grid) as this;
  }

  /** @internal */
  protected override get resultType(): ElementType {
    return this.type;
  }

  /** @internal */
  protected mapPlanes(fill: (source: Grid, target: Grid) => Grid, { width, height }: Size = this): this {
    return this.over(fill(this.grid, allocateGrid(this.type, height, width)));
  }

  /** @internal */
  protected pen(options: ShapeOptions): Pen {
    return new Pen([this.grid], "gray", options);
  }
}

export interface AnyChannel extends Picture<never> {}
addPictureMethods(AnyChannel);

function stackedAs(
  type: ElementType,
  parts: readonly (MatrixLike | VectorLike)[],
  stack: typeof Matrix.hstack,
): AnyChannel {
  const { grid } = stack(
    parts.map((part) => (part instanceof AnyChannel && part.type !== type ? part.convert(type) : part)),
  );
  return channelOver(grid.type === type ? grid : copyOf(grid, type));
}
