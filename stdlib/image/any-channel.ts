import { ELEMENT_TRAITS, type ElementType } from "../core/element-type.ts";
import { allocateGrid, type Grid, indexAt, isGrid } from "../core/grid.ts";
import { restore } from "../core/json.ts";
import type { Rect, Size } from "../core/rectangle.ts";
import { fillNormal, fillUniform } from "../linalg/arrays/build.ts";
import { fillByCallback } from "../linalg/arrays/callbacks.ts";
import { copyOf } from "../linalg/arrays/copy.ts";
import { reshaped } from "../linalg/arrays/rearrange.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { gridOf, lineOf } from "../linalg/operands.ts";
import type { PointLike } from "../linalg/point.ts";
import type { PointList } from "../linalg/point-list.ts";
import type { RandomOptions, VectorLike } from "../linalg/vector.ts";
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
import { drawEllipse, type EllipseLike } from "./drawing/ellipses.ts";
import { drawPath, drawRect } from "./drawing/lines.ts";
import { Pen, type PenOptions, type ShapeOptions } from "./drawing/pen.ts";
import { type CannyOptions, cannyEdges } from "./filters/canny.ts";
import {
  type ConvolveOptions,
  correlating,
  type GradientOptions,
  gainOf,
  type KernelLike,
  kernelOf,
  slopeOf,
  smoothing,
  steepnessOf,
  watchingSigns,
} from "./filters/linear.ts";
import { medianInto } from "./filters/median.ts";
import { type MorphologyOptions, morphology } from "./filters/morphology.ts";
import { doubling, halfOf, halving, pyramidOf } from "./filters/pyramid.ts";
import { type ResizeOptions, resizing } from "./filters/resize.ts";
import {
  type AdaptiveThresholdOptions,
  adaptivelyThresholded,
  type ThresholdOptions,
  thresholded,
} from "./filters/threshold.ts";
import { type FourierOptions, transformInPlace } from "./fourier/fourier.ts";
import { equalized } from "./histograms/equalize.ts";
import type { Histogram1D } from "./histograms/histogram-1d.ts";
import { type ChannelHistogramOptions, histogramOf, otsuLevelOf } from "./histograms/levels.ts";
import { Kernel1D } from "./kernels/kernel-1d.ts";
import { checkLinearMap, checkNotEmpty, checkRegion, finitePoint, pixelPoint } from "./pixels/checks.ts";
import { type ConvertOptions, convertGrid, mapRangeInto } from "./pixels/convert.ts";
import { rangeOf } from "./pixels/range.ts";
import { sampleBilinear } from "./pixels/sample.ts";
import type { BorderOptions } from "./rows/border.ts";
import { filterInto, type RowFilter } from "./rows/row-stream.ts";

/** Filled in by `channel.ts`. Its classes extend `AnyChannel`, so they cannot be imported before that exists. */
export const channelClasses = {} as Record<ElementType, new (grid: Grid) => AnyChannel>;

/** The channel of the class that fits the grid's element type. */
export function channelOver(grid: Grid): AnyChannel {
  return new channelClasses[grid.type](grid);
}

/** A copy of a matrix with its values as they are, or of a channel converted range to range. */
export function pixelsAs(type: ElementType, rows: MatrixLike): Grid {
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
export abstract class AnyChannel extends Matrix {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one, as `from` does.
   * @example
   * new Channel8([[0, 128], [255, 64]])
   */
  constructor(rows: MatrixLike);
  /** @internal */
  constructor(grid: Grid);
  constructor(source: MatrixLike | Grid) {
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

  /** The square channel with `values` on its k-th diagonal. */
  static override diagonal(values: VectorLike, k: number = 0): AnyChannel {
    return channelOver(copyOf(Matrix.diagonal(values, k).grid, typeOfClass(this)));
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
    return this.over(mapRangeInto(this.grid, this.blank(), [lo, hi], [toLo, toHi]));
  }

  /**
   * True convolution: the result at p is the sum of k(i) · pixel(p - i), divided by the kernel's norm. Integer types
   * round and saturate, so convert to floats first where the result can be negative.
   * @example
   * Channel.random(16, 16).convolve(Kernel2D.box(5), { border: "replicate" })
   * Channel.random(16, 16).convolve(new Kernel1D([1, 2, 1], { norm: 4 }), { axis: "y" })
   */
  convolve(kernel: KernelLike, options: ConvolveOptions = {}): this {
    return this.correlate(kernelOf(kernel).mirror(), options);
  }

  /**
   * As `convolve`, with pixel(p + i): the kernel lies on the picture as it is written, as in `cv2.filter2D`.
   * @example
   * Channel.random(16, 16).correlate(new Kernel1D([-1, 0, 1]))
   */
  correlate(kernel: KernelLike, options: ConvolveOptions = {}): this {
    const weights = kernelOf(kernel);
    const filter = correlating(weights, options);
    return this.filtered(gainOf(weights, options) > 0 ? filter : watchingSigns(filter, this.type));
  }

  /**
   * Smooths with a Gaussian of standard deviation `sigma`, cut off at 3 sigma.
   * @example
   * Channel.random(16, 16).gaussianBlur(2)
   */
  gaussianBlur(sigma: number, options: BorderOptions = {}): this {
    return this.filtered(smoothing(Kernel1D.gaussian(sigma), options));
  }

  /**
   * The mean of the `size` × `size` pixels around each pixel.
   * @example
   * Channel.random(16, 16).boxBlur(5)
   */
  boxBlur(size: number, options: BorderOptions = {}): this {
    return this.filtered(smoothing(Kernel1D.box(size), options));
  }

  /**
   * The median of the `size` × `size` pixels around each pixel. The size is odd, and at most 255.
   * @example
   * Channel.random(16, 16).medianBlur(3)
   */
  medianBlur(size: number, options: BorderOptions = {}): this {
    return this.over(medianInto(this.grid, this.blank(), size, options));
  }

  /**
   * The least value in each pixel's neighbourhood, which is given by an odd size or by a centred mask.
   * @example
   * Channel.random(16, 16).erode(5, { shape: "disk" })
   */
  erode(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["erode"], neighborhood, options));
  }

  /**
   * The greatest value in each pixel's neighbourhood: each bright pixel grows into the shape of the mask.
   * @example
   * Channel.random(16, 16).dilate([[1, 1, 1]])
   */
  dilate(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["dilate"], neighborhood, options));
  }

  /**
   * Erodes, then dilates: removes bright details that the neighbourhood does not fit in.
   * @example
   * Channel.random(16, 16).open(3)
   */
  open(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["erode", "dilate"], neighborhood, options));
  }

  /**
   * Dilates, then erodes: fills dark gaps that the neighbourhood does not fit in.
   * @example
   * Channel.random(16, 16).close(3)
   */
  close(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["dilate", "erode"], neighborhood, options));
  }

  /**
   * Resamples to another size. The outer edges of the old and the new picture coincide, as in OpenCV.
   * @example
   * Channel.random(16, 16).resize(40, 30, { interpolation: "cubic" })
   */
  resize(width: number, height: number, options: ResizeOptions = {}): this {
    return this.filtered(resizing(this, { width, height }, options), { width, height });
  }

  /**
   * Smooths and keeps every second pixel, as `cv2.pyrDown` does: (x, y) of the result lies at (2x, 2y).
   * @example
   * Channel.random(16, 16).pyramidDown()
   */
  pyramidDown(): this {
    return this.filtered(halving(this), halfOf(this));
  }

  /**
   * Doubles the size and smooths, as `cv2.pyrUp` does. To undo the halving of an odd size, give that size.
   * @example
   * Channel.random(16, 16).pyramidUp()
   */
  pyramidUp(width: number = 2 * this.width, height: number = 2 * this.height): this {
    return this.filtered(doubling(this, { width, height }), { width, height });
  }

  /**
   * A Gaussian pyramid: this channel itself, then each level the `pyramidDown` of the one before.
   * @example
   * Channel.random(16, 16).pyramid(3).map((level) => level.width)
   */
  pyramid(levels: number): this[] {
    return pyramidOf<this>(this, levels, (level) => level.pyramidDown());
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
   * Paints a pixel, or a dot as wide as `lineWidth`, in place.
   * @example
   * Channel.zeros(16, 16).drawPoint([4, 4], { color: 0.5, lineWidth: 3 })
   */
  drawPoint(point: PointLike, options: PenOptions = {}): this {
    drawPath(this.pen(options), [point], false);
    return this;
  }

  /**
   * Paints a line, both ends included, in place. What falls outside the picture is dropped.
   * @example
   * Channel.zeros(16, 16).drawLine([1, 1], [14, 6], { color: 0.5 })
   */
  drawLine(from: PointLike, to: PointLike, options: PenOptions = {}): this {
    drawPath(this.pen(options), [from, to], false);
    return this;
  }

  /**
   * Paints lines from each point to the next, in place.
   * @example
   * Channel.zeros(16, 16).drawPolyline([[1, 1], [14, 6], [3, 12]])
   */
  drawPolyline(points: PointList, options: PenOptions = {}): this {
    drawPath(this.pen(options), points, false);
    return this;
  }

  /**
   * Paints a closed polygon, in place. Where it crosses itself, it is filled by the even-odd rule.
   * @example
   * Channel.zeros(16, 16).drawPolygon([[1, 1], [14, 6], [3, 12]], { fill: true })
   */
  drawPolygon(corners: PointList, options: ShapeOptions = {}): this {
    drawPath(this.pen(options), corners, true);
    return this;
  }

  /**
   * Paints the outermost pixels of a rectangle, or all of them, in place.
   * @example
   * Channel.zeros(16, 16).drawRect({ x: 2, y: 3, width: 10, height: 6 })
   */
  drawRect(rect: Rect, options: ShapeOptions = {}): this {
    drawRect(this.pen(options), rect);
    return this;
  }

  /**
   * Paints a circle, in place. Filled, it covers the pixels whose centres it holds.
   * @example
   * Channel.zeros(16, 16).drawCircle([8, 8], 5, { fill: true })
   */
  drawCircle(center: PointLike, radius: number, options: ShapeOptions = {}): this {
    drawEllipse(this.pen(options), { center, a: radius, b: radius });
    return this;
  }

  /**
   * Paints an ellipse, in place. Filled, it covers the pixels whose centres it holds.
   * @example
   * Channel.zeros(16, 16).drawEllipse({ center: [8, 8], a: 7, b: 3, angle: 0.5 })
   */
  drawEllipse(ellipse: EllipseLike, options: ShapeOptions = {}): this {
    drawEllipse(this.pen(options), ellipse);
    return this;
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

  private blank({ width, height }: Size = this): Grid {
    return allocateGrid(this.type, height, width);
  }

  private filtered(filter: RowFilter, size: Size = this): this {
    return this.over(filterInto(this.grid, this.blank(size), filter));
  }

  private pen(options: ShapeOptions): Pen {
    return new Pen([this.grid], "gray", options);
  }
}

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
