import type { Elements, ElementType } from "../linalg/element-type.ts";
import { allocateGrid, type Grid, indexAt } from "../linalg/grid.ts";
import { checkIndex } from "../runtime/checks.ts";
import { allocate, checkInterrupt } from "../runtime/host.ts";
import { type AnyChannel, Channel, channelOver } from "./channel.ts";
import { type ColorModel, hasAlpha } from "./color-model.ts";
import { convertInto, rangeOf } from "./convert.ts";
import { allocatePlanes, type PixelLayout, planesOver, type RasterFormat } from "./raster.ts";

/**
 * A picture of one to four channels of the same size and element type.
 * @example
 * Image.from(Channel.zeros(2, 3)).width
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
   * A grey image with a copy of the channel's pixels.
   * @example
   * Image.from(Channel.zeros(2, 3))
   */
  static from(channel: AnyChannel): Image {
    const plane = allocateGrid(channel.type, channel.rows, channel.cols);
    convertInto(channel.grid, plane);
    return new Image([plane], "gray");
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
    return this.planes[0].colStride === this.planes.length ? "interleaved" : "planar";
  }

  /** The number of channels, alpha included. */
  get channelCount(): number {
    return this.planes.length;
  }

  /**
   * A view of one channel.
   * @example
   * Image.from(Channel.zeros(2, 3)).channel(0)
   */
  channel(index: number): AnyChannel {
    checkIndex("Channel", index, this.planes.length);
    return channelOver(this.planes[index]);
  }

  /**
   * A copy with another element type or layout.
   * @example
   * Image.from(Channel.zeros(2, 3)).convert({ type: "u8" })
   */
  convert(options: { type?: ElementType; layout?: PixelLayout }): Image {
    const { width, height, model } = this;
    const { type = this.type, layout = this.layout } = options;
    const planes = allocatePlanes({ width, height, model, type, layout });
    for (const [index, plane] of planes.entries()) convertInto(this.planes[index], plane);
    return new Image(planes, model);
  }

  /**
   * The BT.601 luma. Alpha is ignored.
   * @example
   * Image.from(Channel8.zeros(2, 3)).gray()
   */
  gray(): Channel {
    const grid = allocateGrid("f32", this.height, this.width);
    this.forEachRgba((index, r, g, b) => {
      grid.data[index] = 0.299 * r + 0.587 * g + 0.114 * b;
    });
    return new Channel(grid);
  }

  /**
   * Four bytes for each pixel, row after row: straight alpha, no gamma or profile applied.
   * @example
   * Image.from(Channel8.zeros(2, 3)).toRGBA8()
   */
  toRGBA8(): Uint8Array {
    const bytes = allocate(Uint8ClampedArray, 4 * this.width * this.height);
    this.forEachRgba((index, ...rgba) => {
      for (let k = 0; k < 4; k++) bytes[4 * index + k] = 255 * rgba[k];
    });
    return new Uint8Array(bytes.buffer);
  }

  private forEachRgba(visit: (index: number, r: number, g: number, b: number, alpha: number) => void): void {
    const { planes, model, width, height } = this;
    const [black, white] = rangeOf(this.type);
    const s = [0, 0, 0, 0];
    for (let y = 0; y < height; y++) {
      checkInterrupt();
      for (let x = 0; x < width; x++) {
        for (let k = 0; k < planes.length; k++)
          s[k] = (planes[k].data[indexAt(planes[k], y, x)] - black) / (white - black);
        const [index, alpha] = [y * width + x, hasAlpha(model) ? s[planes.length - 1] : 1];
        if (model === "cmyk")
          visit(index, (1 - s[0]) * (1 - s[3]), (1 - s[1]) * (1 - s[3]), (1 - s[2]) * (1 - s[3]), 1);
        else if (planes.length < 3) visit(index, s[0], s[0], s[0], alpha);
        else visit(index, s[0], s[1], s[2], alpha);
      }
    }
  }
}
