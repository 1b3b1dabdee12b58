import { checkIndex, checkNumber } from "../core/checks.ts";
import type { Elements, ElementType } from "../core/element-type.ts";
import { allocateGrid, blockOf, type Grid, indexAt, transposeOf } from "../core/grid.ts";
import { refuseJSON } from "../core/json.ts";
import type { Rect, Size } from "../core/rectangle.ts";
import { areClose } from "../linalg/arrays/compare.ts";
import { copyInto } from "../linalg/arrays/copy.ts";
import { type BinaryLoop, combineInto } from "../linalg/arrays/elementwise.ts";
import * as loops from "../linalg/arrays/loops.ts";
import { turnedByQuarters, withColumnsReversed, withRowsReversed } from "../linalg/arrays/views.ts";
import { Mask } from "../linalg/mask.ts";
import type { PointLike } from "../linalg/point.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { type AnyChannel, Channel, Channel8, channelOver } from "./channel.ts";
import { BT601, EQUAL_PARTS } from "./color/gray.ts";
import { convertPlanes } from "./color/models.ts";
import { type Paint, samplesOfPaint } from "./color/paint.ts";
import { type ColorSpace, planesFromSpace, planesToSpace } from "./color/spaces.ts";
import { Pen, type ShapeOptions } from "./drawing/pen.ts";
import { type RemapOptions, type Warp, warpWithAlpha } from "./filters/warp.ts";
import { Picture } from "./picture.ts";
import { type AlphaOptions, filterWithAlpha, opacityVaries, sampleWithAlpha, weighsByAlpha } from "./pixels/alpha.ts";
import { type Action, operandsForColors } from "./pixels/arithmetic.ts";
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
import { layOutStack } from "./pixels/stack.ts";
import type { BorderOptions } from "./rows/border.ts";
import type { RowFilter } from "./rows/row-stream.ts";

/** What an image computes with: another image, a channel, a mask (as 0 and 1) or a number for all its colours, or a number for each. */
export type ImageOperand = Image | AnyChannel | Mask | VectorLike | number;

/**
 * A picture of one to four channels of the same size and element type. Where pixels are mixed, as in blurring or
 * resizing, each colour counts by its alpha.
 * @example
 * Image.create(64, 48, { color: "blue" }).drawCircle([32, 24], 15, { color: "yellow", fill: true }).gaussianBlur(2)
 */
export class Image extends Picture<AlphaOptions> {
  /** @internal */
  readonly planes: readonly Grid[];
  /** What the channels mean. */
  readonly model: ColorModel;

  /** @internal */
  constructor(planes: readonly Grid[], model: ColorModel) {
    super();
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
    return imageOver(channel).convert(options);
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

  /**
   * Pictures of one height side by side. Mixed models become one that holds them all, and mixed types floats.
   * @example
   * const orange = Image.create(16, 16, { color: "orange" })
   * Image.hstack([orange, orange.gray()])
   */
  static hstack(parts: readonly (Image | AnyChannel | Mask)[]): Image {
    return stacked(parts, "width");
  }

  /**
   * Pictures of one width, one below the other. Mixed models become one that holds them all, and mixed types floats.
   * @example
   * Image.vstack([Image.create(16, 4, { color: "orange" }), Image.create(16, 8)])
   */
  static vstack(parts: readonly (Image | AnyChannel | Mask)[]): Image {
    return stacked(parts, "height");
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
   * The sum, sample by sample. In all arithmetic the result has this image's type and alpha, and integers round and
   * saturate. Pictures to add or subtract must have one type.
   * @operator +
   * @operator reflected +
   * @example
   * Image.create(16, 16, { color: "orange" }) + [0, 20, 40]
   */
  add(other: ImageOperand): Image {
    return this.combined("add", other, loops.add);
  }

  /**
   * The difference, sample by sample.
   * @operator -
   * @example
   * Image.create(16, 16, { color: "white" }) - 100
   */
  sub(other: ImageOperand): Image {
    return this.combined("subtract", other, loops.subtract);
  }

  /**
   * `other` minus this image.
   * @operator reflected -
   * @example
   * 255 - Image.create(16, 16, { color: "orange" })
   */
  subFrom(other: ImageOperand): Image {
    return this.combined("subtract", other, loops.subtractFrom);
  }

  /**
   * The product of the stored values, sample by sample.
   * @operator *
   * @operator reflected *
   * @example
   * Image.create(16, 16, { color: "orange" }) * Channel.fromFunction(16, 16, (y, x) => x / 15)
   */
  mul(other: ImageOperand): Image {
    return this.combined("multiply", other, loops.multiply);
  }

  /**
   * The quotient of the stored values, sample by sample.
   * @operator /
   * @example
   * Image.create(16, 16, { color: "orange" }).convert("f32") / 2
   */
  div(other: ImageOperand): Image {
    return this.combined("divide", other, loops.divide);
  }

  /**
   * How far each sample is from the other's, as `cv2.absdiff` gives it. Unsigned types lose nothing to saturation.
   * @example
   * Image.create(16, 16, { color: "orange" }).absDiff(Image.create(16, 16, { color: "red" }))
   */
  absDiff(other: ImageOperand): Image {
    return this.combined("subtract", other, loops.absoluteDifference);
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
   * A copy with x and y swapped.
   * @example
   * Image.create(16, 16, { color: "orange" }).transpose()
   */
  transpose(): Image {
    return this.view(transposeOf).clone();
  }

  /**
   * A copy turned anticlockwise by `turns` quarters (default 1), as in NumPy. A negative number turns clockwise.
   * @example
   * Image.create(16, 8, { color: "orange" }).rot90(-1)
   */
  rot90(turns: number = 1): Image {
    return this.view((plane) => turnedByQuarters(plane, turns)).clone();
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
   * A copy with another element type, colour model or layout. Types convert range to range. Alpha is dropped without
   * blending, or added as opaque. No colour profile is applied.
   * @example
   * Image.create(16, 16, { color: "orange" }).convert("f32", { model: "cmyk", layout: "planar" })
   * Image.create(16, 16, { color: "orange" }).convert({ model: "rgba" })
   */
  convert(type: ElementType, options?: Omit<PixelFormat, "type">): Image;
  convert(options: PixelFormat): Image;
  convert(first: ElementType | PixelFormat, options: PixelFormat = {}): Image {
    const format = typeof first === "string" ? { ...options, type: first } : first;
    const { model = this.model, type = this.type, layout = this.layout } = format;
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

  /** A `TypeError`, since there is no JSON form: use `writeImage` or `encodeImage`, or take its channels with `split`. */
  toJSON(): never {
    return refuseJSON("An Image", "use writeImage or encodeImage, or take its channels with split");
  }

  /** The size, the model and the element type. */
  override toString(): string {
    return `Image ${this.width}×${this.height} ${this.model} ${this.type}${this.layout === "planar" ? " planar" : ""}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private view(viewOf: (plane: Grid) => Grid): Image {
    return new Image(this.planes.map(viewOf), this.model);
  }

  private combined(action: Action, other: ImageOperand, loop: BinaryLoop): Image {
    const isPicture = typeof other !== "number" && !("length" in other);
    const operand = isPicture ? imageOver(other instanceof Mask ? Channel.from(other) : other) : other;
    const operands = operandsForColors(action, this, operand);
    const targets = this.blankPlanes(this);
    for (const [index, plane] of this.planes.entries()) {
      if (index < operands.length) combineInto(targets[index], plane, operands[index], loop);
      else copyInto(targets[index], plane);
    }
    return new Image(targets, this.model);
  }

  private blankPlanes({ width, height }: Size): Grid[] {
    return allocatePlanes({ width, height, model: this.model, type: this.type, layout: this.layout });
  }

  /** @internal */
  override warped(warp: Warp, options: RemapOptions): this {
    if (!weighsByAlpha(this.model, options) || options.interpolation === "nearest") return super.warped(warp, options);
    const targets = this.blankPlanes(warp);
    warpWithAlpha(this.planes, targets, warp, options);
    return new Image(targets, this.model) as this;
  }

  /** @internal */
  protected override mapPlanes(fill: (source: Grid, target: Grid) => Grid, size: Size = this): this {
    const targets = this.blankPlanes(size);
    return new Image(
      this.planes.map((plane, index) => fill(plane, targets[index])),
      this.model,
    ) as this;
  }

  /** @internal */
  protected override mixed(
    filter: RowFilter,
    options: BorderOptions & AlphaOptions = {},
    size: Size = this,
    gain: number = 1,
  ): this {
    const weighs = weighsByAlpha(this.model, options) && opacityVaries(this.planes, options.border);
    if (!weighs) return this.filtered(filter, size);
    const targets = this.blankPlanes(size);
    filterWithAlpha(this.planes, targets, filter, gain);
    return new Image(targets, this.model) as this;
  }

  /** @internal */
  protected override pen(options: ShapeOptions): Pen {
    return new Pen(this.planes, this.model, options);
  }
}

/** The image itself, or a grey one that shares the channel's pixels. A mask is white on black. */
export function imageOver(picture: Image | AnyChannel | Mask): Image {
  if (picture instanceof Mask) return imageOver(Channel8.from(picture));
  return picture instanceof Image ? picture : new Image([picture.grid], "gray");
}

function stacked(parts: readonly (Image | AnyChannel | Mask)[], side: "width" | "height"): Image {
  const images = parts.map(imageOver);
  const { format, places } = layOutStack(images, side);
  const result = new Image(allocatePlanes(format), format.model);
  for (const [index, image] of images.entries()) result.roi(places[index]).setAll(image);
  return result;
}
