import { checkIndex, checkNumber } from "../core/checks.ts";
import type { Elements, ElementType } from "../core/element-type.ts";
import { allocateGrid, blockOf, type Grid, indexAt, transposeOf } from "../core/grid.ts";
import { refuseJSON } from "../core/json.ts";
import type { Rect, Size } from "../core/rectangle.ts";
import { areClose } from "../linalg/arrays/compare.ts";
import { withColumnsReversed, withRowsReversed } from "../linalg/arrays/views.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import type { PointLike } from "../linalg/point.ts";
import type { PointList } from "../linalg/point-list.ts";
import { type AnyChannel, Channel, channelOver } from "./channel.ts";
import { BT601, EQUAL_PARTS } from "./color/gray.ts";
import { convertPlanes } from "./color/models.ts";
import { type Paint, samplesOfPaint } from "./color/paint.ts";
import { type ColorSpace, planesFromSpace, planesToSpace } from "./color/spaces.ts";
import { drawEllipse, type EllipseLike } from "./drawing/ellipses.ts";
import { drawPath, drawRect } from "./drawing/lines.ts";
import { Pen, type PenOptions, type ShapeOptions } from "./drawing/pen.ts";
import {
  type ConvolveOptions,
  correlating,
  gainOf,
  type KernelLike,
  kernelOf,
  smoothing,
  watchingSigns,
} from "./filters/linear.ts";
import { medianInto } from "./filters/median.ts";
import { type MorphologyOptions, morphology } from "./filters/morphology.ts";
import { doubling, halfOf, halving, pyramidOf } from "./filters/pyramid.ts";
import { type ResizeOptions, resizing } from "./filters/resize.ts";
import { Kernel1D } from "./kernels/kernel-1d.ts";
import { type AlphaOptions, filterWithAlpha, opacityVaries, sampleWithAlpha, weighsByAlpha } from "./pixels/alpha.ts";
import { blendInto } from "./pixels/blend.ts";
import { checkNotEmpty, checkRegion, checkSameSize, finitePoint, pixelPoint } from "./pixels/checks.ts";
import type { ColorModel } from "./pixels/color-model.ts";
import { convertGrid, fillPlane } from "./pixels/convert.ts";
import {
  allocatePlanes,
  commonFormat,
  formatOfData,
  type PixelFormat,
  type PixelLayout,
  planesOver,
  type RasterFormat,
} from "./pixels/raster.ts";
import { sampleBilinear } from "./pixels/sample.ts";
import type { BorderOptions } from "./rows/border.ts";
import { filterInto, type RowFilter } from "./rows/row-stream.ts";

/**
 * A picture of one to four channels of the same size and element type. Where pixels are mixed, as in blurring or
 * resizing, each colour counts by its alpha.
 * @example
 * Image.create(64, 48, { color: "blue" }).drawCircle([32, 24], 15, { color: "yellow", fill: true }).gaussianBlur(2)
 */
export class Image {
  /** @internal */
  readonly planes: readonly Grid[];
  /** What the channels mean. */
  readonly model: ColorModel;

  /** @internal */
  constructor(planes: readonly Grid[], model: ColorModel) {
    this.planes = planes;
    this.model = model;
  }

  /**
   * An image over `data`, without a copy.
   * @internal
   */
  static wrap(data: Elements, format: RasterFormat): Image {
    return new Image(planesOver(data, format), format.model);
  }

  /**
   * An image of one colour: by default opaque black, in interleaved 8-bit RGB.
   * @example
   * Image.create(64, 48, { model: "rgba", type: "f32", color: [1, 0, 0, 0.5] })
   */
  static create(
    width: number,
    height: number,
    options: PixelFormat & {
      /** The colour of every pixel. */
      color?: Paint;
    } = {},
  ): Image {
    const { model = "rgb", type = "u8", layout = "interleaved", color = "black" } = options;
    return new Image(allocatePlanes({ width, height, model, type, layout }), model).fill(color);
  }

  /**
   * An image with a copy of the channel's pixels: grey, unless another model is given.
   * @example
   * Image.from(Channel.random(16, 16), { model: "rgb" }).drawLine([0, 0], [15, 9], { color: "red" })
   */
  static from(channel: AnyChannel, options: PixelFormat = {}): Image {
    return new Image([channel.grid], "gray").convert(options);
  }

  /**
   * Copies samples of any element type, row after row. By default they are interleaved, and their number tells the
   * model: grey, grey with alpha, RGB or RGBA.
   * @example
   * Image.fromData(2, 1, Uint8Array.of(255, 0, 0, 0, 0, 255))
   */
  static fromData(
    width: number,
    height: number,
    data: Elements,
    options: {
      /** What the samples mean. */
      model?: ColorModel;
      /** How the samples are ordered. */
      layout?: PixelLayout;
    } = {},
  ): Image {
    return Image.wrap(data, formatOfData(width, height, data, options)).clone();
  }

  /**
   * Copies channels of one size into an image. By default their number tells the model (grey, grey with alpha, RGB or
   * RGBA), and channels of mixed types become floats.
   * @example
   * const [red, green, blue] = Image.create(16, 16, { color: "orange" }).split()
   * Image.merge([blue, green, red])
   */
  static merge(channels: readonly AnyChannel[], options: PixelFormat = {}): Image {
    const grids = channels.map((channel) => channel.grid);
    const format = commonFormat(grids, options);
    const planes = allocatePlanes(format);
    convertPlanes(grids, format.model, planes, format.model);
    return new Image(planes, format.model);
  }

  /**
   * A float RGB image from three channels as `toColorSpace` gives them.
   * @example
   * const [hue, saturation, value] = Image.create(16, 16, { color: "orange" }).toColorSpace("hsv")
   * Image.fromColorSpace("hsv", [hue.add(0.5), saturation, value])
   */
  static fromColorSpace(space: ColorSpace, channels: readonly AnyChannel[]): Image {
    const grids = channels.map((channel) => channel.grid);
    const planes = allocatePlanes(commonFormat(grids, { model: "rgb", type: "f32" }));
    planesFromSpace(grids, space, planes);
    return new Image(planes, "rgb");
  }

  /** The number of pixels in a row. */
  get width(): number {
    return this.planes[0].cols;
  }

  /** The number of rows. */
  get height(): number {
    return this.planes[0].rows;
  }

  /** How the samples are stored. */
  get type(): ElementType {
    return this.planes[0].type;
  }

  /** How the samples are ordered in memory. */
  get layout(): PixelLayout {
    const [first, second] = this.planes;
    return !second || Math.abs(second.offset - first.offset) === 1 ? "interleaved" : "planar";
  }

  /** The number of channels, alpha included. */
  get channelCount(): number {
    return this.planes.length;
  }

  /**
   * A view of one channel, which writes through.
   * @example
   * Image.create(16, 16, { color: "orange" }).channel(2).fill(255)
   */
  channel(index: number): AnyChannel {
    checkIndex("Channel", index, this.planes.length);
    return channelOver(this.planes[index]);
  }

  /**
   * Copies of all the channels.
   * @example
   * const [red, green, blue] = Image.create(16, 16, { color: "orange" }).split()
   */
  split(): AnyChannel[] {
    return this.planes.map((plane) => channelOver(convertGrid(plane, plane.type)));
  }

  /**
   * An image of what `fn` makes of a copy of each channel, alpha too.
   * @example
   * Image.create(16, 16, { color: "orange" }).mapChannels((channel) => channel.mul(0.5))
   */
  mapChannels(fn: (channel: AnyChannel, index: number) => AnyChannel): Image {
    const channels = this.split().map((channel, index) => fn(channel, index));
    return Image.merge(channels, { model: this.model, layout: this.layout });
  }

  /**
   * A mixture with an image of the same size, which is converted to this one's model and type. `share` is the other
   * image's part, 0.5 by default.
   * @example
   * Image.create(16, 16, { color: "orange" }).blend(Image.create(16, 16, { color: "blue" }), 0.25)
   */
  blend(other: Image, share: number = 0.5, options: AlphaOptions = {}): Image {
    checkSameSize("blend", this, other);
    checkNumber("share", share, 0, 1);
    const mixture = other.convert({ model: this.model, type: this.type, layout: this.layout });
    blendInto(mixture.planes, this.planes, share, weighsByAlpha(this.model, options));
    return mixture;
  }

  /**
   * The samples of the pixel at a point (x, y), one for each channel.
   * @example
   * Image.create(16, 16, { color: "orange" }).at([3, 1])
   */
  at(point: PointLike): number[] {
    const [x, y] = pixelPoint(point, this);
    return this.planes.map((plane) => plane.data[indexAt(plane, y, x)]);
  }

  /**
   * Changes the pixel at a point (x, y).
   * @example
   * Image.create(16, 16, { color: "orange" }).setAt([3, 1], [0, 128, 255])
   */
  setAt(point: PointLike, color: Paint): void {
    const [x, y] = pixelPoint(point, this);
    this.pen({ color }).span(y, x, x);
  }

  /**
   * The samples between pixels, by bilinear interpolation, not rounded.
   * @example
   * Image.create(16, 16, { color: "orange" }).sample([3.5, 1.25])
   */
  sample(point: PointLike, options: BorderOptions & AlphaOptions = {}): number[] {
    checkNotEmpty("sample", this);
    const [x, y] = finitePoint(point);
    const { border = "mirror" } = options;
    if (weighsByAlpha(this.model, options)) return sampleWithAlpha(this.planes, x, y, border);
    return this.planes.map((plane) => sampleBilinear(plane, x, y, border));
  }

  /**
   * A region of interest: a view that writes through.
   * @example
   * Image.create(16, 16, { color: "orange" }).roi({ x: 2, y: 1, width: 4, height: 3 }).fill("blue")
   */
  roi(region: Rect): Image {
    checkRegion(region, this);
    return this.view((plane) => blockOf(plane, region.y, region.x, region.height, region.width));
  }

  /**
   * A copy of a region.
   * @example
   * Image.create(16, 16, { color: "orange" }).crop({ x: 2, y: 1, width: 4, height: 3 })
   */
  crop(region: Rect): Image {
    return this.roi(region).clone();
  }

  /**
   * A copy that shares no storage with this image.
   * @example
   * Image.create(16, 16, { color: "orange" }).clone()
   */
  clone(): Image {
    return this.convert({});
  }

  /**
   * Gives every pixel one colour.
   * @example
   * Image.create(16, 16, { color: "orange" }).fill("#336699")
   */
  fill(color: Paint): this {
    const samples = samplesOfPaint(color, this.model, this.type);
    for (const [index, plane] of this.planes.entries()) fillPlane(plane, samples[index]);
    return this;
  }

  /**
   * Copies the pixels of an image of the same size, converting them to this one's model and type. On a `roi`, it
   * pastes.
   * @example
   * Image.create(32, 32).roi({ x: 8, y: 8, width: 16, height: 16 }).setAll(Image.create(16, 16, { color: "orange" }))
   */
  setAll(source: Image): this {
    checkSameSize("copy between", this, source);
    const { planes, model } = source.planes[0].data === this.planes[0].data ? source.clone() : source;
    convertPlanes(planes, model, this.planes, this.model);
    return this;
  }

  /**
   * A copy that is upside down.
   * @example
   * Image.create(16, 16, { color: "orange" }).flipRows()
   */
  flipRows(): Image {
    return this.view(withRowsReversed).clone();
  }

  /**
   * A copy with left and right swapped.
   * @example
   * Image.create(16, 16, { color: "orange" }).flipCols()
   */
  flipCols(): Image {
    return this.view(withColumnsReversed).clone();
  }

  /**
   * A copy with x and y swapped. Followed by `flipCols`, it turns the image a quarter clockwise.
   * @example
   * Image.create(16, 16, { color: "orange" }).transpose()
   */
  transpose(): Image {
    return this.view(transposeOf).clone();
  }

  /**
   * Whether the model and the size are the same, and no sample differs by more than the tolerance.
   * @example
   * Image.create(16, 16, { color: "orange" }).equals(Image.create(16, 16), 1)
   */
  equals(other: Image, tolerance: number = 0): boolean {
    return (
      this.model === other.model && this.planes.every((plane, index) => areClose(plane, other.planes[index], tolerance))
    );
  }

  /**
   * A copy with another colour model, element type or layout. Types convert range to range. Alpha is dropped without
   * blending, or added as opaque. No colour profile is applied.
   * @example
   * Image.create(16, 16, { color: "orange" }).convert({ model: "cmyk", type: "f32", layout: "planar" })
   */
  convert(options: PixelFormat): Image {
    const { model = this.model, type = this.type, layout = this.layout } = options;
    const planes = allocatePlanes({ width: this.width, height: this.height, model, type, layout });
    convertPlanes(this.planes, this.model, planes, model);
    return new Image(planes, model);
  }

  /**
   * The brightness as floats from 0 to 1: the BT.601 luma, 0.299 R + 0.587 G + 0.114 B. Alpha is ignored.
   * @example
   * Image.create(16, 16, { color: "orange" }).gray({ method: "mean" })
   */
  gray(
    options: {
      /** `"mean"` takes the plain mean of red, green and blue. */
      method?: "luma" | "mean";
    } = {},
  ): Channel {
    const gray = allocateGrid("f32", this.height, this.width);
    convertPlanes(this.planes, this.model, [gray], "gray", options.method === "mean" ? EQUAL_PARTS : BT601);
    return new Channel(gray);
  }

  /**
   * The three coordinates of each pixel in another colour space, as floats. Alpha is ignored.
   * @example
   * const [lightness, a, b] = Image.create(16, 16, { color: "orange" }).toColorSpace("lab")
   */
  toColorSpace(space: ColorSpace): Channel[] {
    const grids = [0, 1, 2].map(() => allocateGrid("f32", this.height, this.width));
    planesToSpace(this.planes, this.model, grids, space);
    return grids.map((grid) => new Channel(grid));
  }

  /**
   * Four bytes for each pixel, row after row: straight alpha, no gamma or profile applied.
   * @example
   * Image.create(1, 1, { color: "red" }).toRGBA8()
   */
  toRGBA8(): Uint8Array {
    return this.convert({ model: "rgba", type: "u8", layout: "interleaved" }).planes[0].data as Uint8Array;
  }

  /**
   * A copy of the samples in this image's type and layout, row after row.
   * @example
   * Image.create(2, 1, { color: "red" }).toData()
   */
  toData(): Elements {
    return this.clone().planes[0].data;
  }

  /**
   * True convolution: the result at p is the sum of k(i) · pixel(p - i), divided by the kernel's norm. Integer types
   * round and saturate, so convert to floats first where the result can be negative.
   * @example
   * Image.create(16, 16, { color: "orange" }).convolve(Kernel2D.box(5), { border: "replicate" })
   * Image.create(16, 16, { color: "orange" }).convolve(new Kernel1D([1, 2, 1], { norm: 4 }), { axis: "y" })
   */
  convolve(kernel: KernelLike, options: ConvolveOptions & AlphaOptions = {}): Image {
    return this.correlate(kernelOf(kernel).mirror(), options);
  }

  /**
   * As `convolve`, with pixel(p + i): the kernel lies on the picture as it is written, as in `cv2.filter2D`.
   * @example
   * Image.create(16, 16, { color: "orange" }).correlate(new Kernel1D([-1, 0, 1]))
   */
  correlate(kernel: KernelLike, options: ConvolveOptions & AlphaOptions = {}): Image {
    const weights = kernelOf(kernel);
    const filter = correlating(weights, options);
    const gain = gainOf(weights, options);
    // Weights that do not add up to more than zero give no mean that alpha could weigh.
    return gain > 0 ? this.mixed(filter, options, this, gain) : this.filtered(watchingSigns(filter, this.type));
  }

  /**
   * Smooths with a Gaussian of standard deviation `sigma`, cut off at 3 sigma.
   * @example
   * Image.create(16, 16, { color: "orange" }).gaussianBlur(2)
   */
  gaussianBlur(sigma: number, options: BorderOptions & AlphaOptions = {}): Image {
    return this.mixed(smoothing(Kernel1D.gaussian(sigma), options), options);
  }

  /**
   * The mean of the `size` × `size` pixels around each pixel.
   * @example
   * Image.create(16, 16, { color: "orange" }).boxBlur(5)
   */
  boxBlur(size: number, options: BorderOptions & AlphaOptions = {}): Image {
    return this.mixed(smoothing(Kernel1D.box(size), options), options);
  }

  /**
   * The median of the `size` × `size` pixels around each pixel. The size is odd, and at most 255.
   * @example
   * Image.create(16, 16, { color: "orange" }).medianBlur(3)
   */
  medianBlur(size: number, options: BorderOptions = {}): Image {
    return this.mapPlanes((source, target) => medianInto(source, target, size, options));
  }

  /**
   * The least value in each pixel's neighbourhood, which is given by an odd size or by a centred mask.
   * @example
   * Image.create(16, 16, { color: "orange" }).erode(5, { shape: "disk" })
   */
  erode(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): Image {
    return this.filtered(morphology(["erode"], neighborhood, options));
  }

  /**
   * The greatest value in each pixel's neighbourhood: each bright pixel grows into the shape of the mask.
   * @example
   * Image.create(16, 16, { color: "orange" }).dilate([[1, 1, 1]])
   */
  dilate(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): Image {
    return this.filtered(morphology(["dilate"], neighborhood, options));
  }

  /**
   * Erodes, then dilates: removes bright details that the neighbourhood does not fit in.
   * @example
   * Image.create(16, 16, { color: "orange" }).open(3)
   */
  open(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): Image {
    return this.filtered(morphology(["erode", "dilate"], neighborhood, options));
  }

  /**
   * Dilates, then erodes: fills dark gaps that the neighbourhood does not fit in.
   * @example
   * Image.create(16, 16, { color: "orange" }).close(3)
   */
  close(neighborhood: number | MatrixLike = 3, options: MorphologyOptions = {}): Image {
    return this.filtered(morphology(["dilate", "erode"], neighborhood, options));
  }

  /**
   * Resamples to another size. The outer edges of the old and the new picture coincide, as in OpenCV.
   * @example
   * Image.create(16, 16, { color: "orange" }).resize(40, 30, { interpolation: "cubic" })
   */
  resize(width: number, height: number, options: ResizeOptions & AlphaOptions = {}): Image {
    const size = { width, height };
    const filter = resizing(this, size, options);
    return options.interpolation === "nearest" ? this.filtered(filter, size) : this.mixed(filter, options, size);
  }

  /**
   * Smooths and keeps every second pixel, as `cv2.pyrDown` does: (x, y) of the result lies at (2x, 2y).
   * @example
   * Image.create(16, 16, { color: "orange" }).pyramidDown()
   */
  pyramidDown(options: AlphaOptions = {}): Image {
    return this.mixed(halving(this), options, halfOf(this));
  }

  /**
   * Doubles the size and smooths, as `cv2.pyrUp` does. To undo the halving of an odd size, give that size.
   * @example
   * Image.create(16, 16, { color: "orange" }).pyramidUp()
   */
  pyramidUp(width: number = 2 * this.width, height: number = 2 * this.height, options: AlphaOptions = {}): Image {
    return this.mixed(doubling(this, { width, height }), options, { width, height });
  }

  /**
   * A Gaussian pyramid: this image itself, then each level the `pyramidDown` of the one before.
   * @example
   * Image.create(16, 16, { color: "orange" }).pyramid(3).map((level) => level.width)
   */
  pyramid(levels: number, options: AlphaOptions = {}): Image[] {
    return pyramidOf<Image>(this, levels, (level) => level.pyramidDown(options));
  }

  /**
   * Paints a pixel, or a dot as wide as `lineWidth`, in place.
   * @example
   * Image.create(16, 16).drawPoint([4, 4], { color: "red", lineWidth: 3 })
   */
  drawPoint(point: PointLike, options: PenOptions = {}): this {
    drawPath(this.pen(options), [point], false);
    return this;
  }

  /**
   * Paints a line, both ends included, in place. What falls outside the picture is dropped.
   * @example
   * Image.create(16, 16).drawLine([1, 1], [14, 6], { color: "red" })
   */
  drawLine(from: PointLike, to: PointLike, options: PenOptions = {}): this {
    drawPath(this.pen(options), [from, to], false);
    return this;
  }

  /**
   * Paints lines from each point to the next, in place.
   * @example
   * Image.create(16, 16).drawPolyline([[1, 1], [14, 6], [3, 12]])
   */
  drawPolyline(points: PointList, options: PenOptions = {}): this {
    drawPath(this.pen(options), points, false);
    return this;
  }

  /**
   * Paints a closed polygon, in place. Where it crosses itself, it is filled by the even-odd rule.
   * @example
   * Image.create(16, 16).drawPolygon([[1, 1], [14, 6], [3, 12]], { fill: true })
   */
  drawPolygon(corners: PointList, options: ShapeOptions = {}): this {
    drawPath(this.pen(options), corners, true);
    return this;
  }

  /**
   * Paints the outermost pixels of a rectangle, or all of them, in place.
   * @example
   * Image.create(16, 16).drawRect({ x: 2, y: 3, width: 10, height: 6 })
   */
  drawRect(rect: Rect, options: ShapeOptions = {}): this {
    drawRect(this.pen(options), rect);
    return this;
  }

  /**
   * Paints a circle, in place. Filled, it covers the pixels whose centres it holds.
   * @example
   * Image.create(16, 16).drawCircle([8, 8], 5, { fill: true })
   */
  drawCircle(center: PointLike, radius: number, options: ShapeOptions = {}): this {
    drawEllipse(this.pen(options), { center, a: radius, b: radius });
    return this;
  }

  /**
   * Paints an ellipse, in place. Filled, it covers the pixels whose centres it holds.
   * @example
   * Image.create(16, 16).drawEllipse({ center: [8, 8], a: 7, b: 3, angle: 0.5 })
   */
  drawEllipse(ellipse: EllipseLike, options: ShapeOptions = {}): this {
    drawEllipse(this.pen(options), ellipse);
    return this;
  }

  /** A `TypeError`, since there is no JSON form: use `writeImage` or `encodeImage`, or take its channels with `split`. */
  toJSON(): never {
    return refuseJSON("An Image", "use writeImage or encodeImage, or take its channels with split");
  }

  /** The size, the model and the element type. */
  toString(): string {
    return `Image ${this.width}×${this.height} ${this.model} ${this.type}${this.layout === "planar" ? " planar" : ""}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private view(viewOf: (plane: Grid) => Grid): Image {
    return new Image(this.planes.map(viewOf), this.model);
  }

  private blankPlanes({ width, height }: Size): Grid[] {
    return allocatePlanes({ width, height, model: this.model, type: this.type, layout: this.layout });
  }

  private mapPlanes(fill: (source: Grid, target: Grid) => Grid, size: Size = this): Image {
    const targets = this.blankPlanes(size);
    return new Image(
      this.planes.map((plane, index) => fill(plane, targets[index])),
      this.model,
    );
  }

  private filtered(filter: RowFilter, size: Size = this): Image {
    return this.mapPlanes((source, target) => filterInto(source, target, filter), size);
  }

  /** For linear filters, whose weights add up to `gain`. */
  private mixed(filter: RowFilter, options: BorderOptions & AlphaOptions, size: Size = this, gain: number = 1): Image {
    const weighs = weighsByAlpha(this.model, options) && opacityVaries(this.planes, options.border);
    if (!weighs) return this.filtered(filter, size);
    const targets = this.blankPlanes(size);
    filterWithAlpha(this.planes, targets, filter, gain);
    return new Image(targets, this.model);
  }

  private pen(options: ShapeOptions): Pen {
    return new Pen(this.planes, this.model, options);
  }
}
