import { type PointLike, xOf, yOf } from "../geometry/point.ts";
import type { ElementType } from "../linalg/element-type.ts";
import { allocateGrid, type Grid } from "../linalg/grid.ts";
import { gridOf, Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { checkInteger, checkNumber, checkPositive } from "../runtime/checks.ts";
import type { BorderOptions } from "./border.ts";
import { convertGrid, mapRangeInto } from "./convert.ts";
import { centredTaps, gaussianTaps, linearTaps, resampleInto } from "./resample.ts";
import { sampleBilinear } from "./sample.ts";

/**
 * A grey picture, or one component of a colour picture, of any element type.
 * @example
 * Channel8.zeros(2, 3) instanceof AnyChannel
 */
export abstract class AnyChannel extends Matrix {
  /** The number of columns. */
  get width(): number {
    return this.cols;
  }

  /** The number of rows. */
  get height(): number {
    return this.rows;
  }

  /**
   * The value between pixels, by bilinear interpolation.
   * @example
   * Channel.from([[0, 1]]).sample([0.25, 0])
   */
  sample(point: PointLike, options: BorderOptions = {}): number {
    checkNumber("x", xOf(point));
    checkNumber("y", yOf(point));
    return sampleBilinear(this.grid, xOf(point), yOf(point), options.border ?? "mirror");
  }

  /**
   * Smooths with a Gaussian of standard deviation `sigma`, cut off at 3 sigma.
   * @example
   * Channel.from([[0, 1, 0]]).gaussianBlur(1)
   */
  gaussianBlur(sigma: number, options: BorderOptions = {}): this {
    checkPositive("sigma", sigma);
    const taps = gaussianTaps(sigma);
    const target = allocateGrid(this.type, this.rows, this.cols);
    return this.over(resampleInto(this.grid, target, taps, taps, options.border ?? "mirror"));
  }

  /**
   * The slopes along x and y, in this channel's units per pixel.
   * @example
   * Channel.from([[0, 0.5, 1]]).gradients().dx
   */
  gradients(options: BorderOptions & { kernel?: "sobel" | "scharr" } = {}): { dx: Channel; dy: Channel } {
    const slope = centredTaps([-0.5, 0, 0.5]);
    const smooth = centredTaps(options.kernel === "scharr" ? [3 / 16, 10 / 16, 3 / 16] : [0.25, 0.5, 0.25]);
    const border = options.border ?? "mirror";
    return {
      dx: new Channel(resampleInto(this.grid, allocateGrid("f32", this.rows, this.cols), slope, smooth, border)),
      dy: new Channel(resampleInto(this.grid, allocateGrid("f32", this.rows, this.cols), smooth, slope, border)),
    };
  }

  /**
   * Resamples to another size.
   * @example
   * Channel.from([[0, 1]]).resize(4, 2)
   */
  resize(width: number, height: number): this {
    const target = allocateGrid(this.type, height, width);
    const [alongX, alongY] = [linearTaps(this.cols / width), linearTaps(this.rows / height)];
    return this.over(resampleInto(this.grid, target, alongX, alongY, "replicate"));
  }

  /**
   * Smooths and keeps every second pixel: (x, y) of the result lies at (2x, 2y).
   * @example
   * Channel.zeros(8, 8).pyramidDown()
   */
  pyramidDown(): this {
    const taps = centredTaps([1 / 16, 4 / 16, 6 / 16, 4 / 16, 1 / 16], 2);
    const target = allocateGrid(this.type, Math.ceil(this.rows / 2), Math.ceil(this.cols / 2));
    return this.over(resampleInto(this.grid, target, taps, taps, "mirror"));
  }

  /**
   * A Gaussian pyramid: this channel, then each level half the size of the one before.
   * @example
   * Channel.zeros(8, 8).pyramid(3)
   */
  pyramid(levels: number): this[] {
    checkInteger("The number of levels", levels, 1, 32);
    const pyramid = [this];
    while (pyramid.length < levels) pyramid.push(pyramid[pyramid.length - 1].pyramidDown());
    return pyramid;
  }

  /** @internal */
  protected override over(grid: Grid): this {
    return channelOver(grid) as this;
  }

  /** @internal */
  protected override get resultType(): ElementType {
    return this.type;
  }
}

/**
 * A channel of 32-bit floats: 0 is black and 1 is white.
 * @example
 * Channel.from([[0, 0.5], [1, 0.25]])
 */
export class Channel extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel {
    return new Channel(copyAs("f32", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel {
    return new Channel(allocateGrid("f32", rows, cols));
  }
}

/**
 * A channel of 64-bit floats: 0 is black and 1 is white.
 * @example
 * Channel64F.from([[0, 0.5], [1, 0.25]])
 */
export class Channel64F extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel64F {
    return new Channel64F(copyAs("f64", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel64F {
    return new Channel64F(allocateGrid("f64", rows, cols));
  }
}

/**
 * A channel of unsigned bytes: 0 is black and 255 is white.
 * @example
 * Channel8.from([[0, 128], [255, 64]])
 */
export class Channel8 extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel8 {
    return new Channel8(copyAs("u8", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel8 {
    return new Channel8(allocateGrid("u8", rows, cols));
  }
}

/**
 * A channel of signed bytes: -128 is black and 127 is white.
 * @example
 * Channel8S.from([[-128, 0], [127, 64]])
 */
export class Channel8S extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel8S {
    return new Channel8S(copyAs("i8", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel8S {
    return new Channel8S(allocateGrid("i8", rows, cols));
  }
}

/**
 * A channel of unsigned 16-bit integers: 0 is black and 65,535 is white.
 * @example
 * Channel16.from([[0, 1000], [65535, 64]])
 */
export class Channel16 extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel16 {
    return new Channel16(copyAs("u16", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel16 {
    return new Channel16(allocateGrid("u16", rows, cols));
  }
}

/**
 * A channel of signed 16-bit integers: -32,768 is black and 32,767 is white.
 * @example
 * Channel16S.from([[-1000, 0], [1000, 64]])
 */
export class Channel16S extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel16S {
    return new Channel16S(copyAs("i16", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel16S {
    return new Channel16S(allocateGrid("i16", rows, cols));
  }
}

/**
 * A channel of unsigned 32-bit integers: 0 is black and 2³² - 1 is white.
 * @example
 * Channel32.from([[0, 100000], [7, 64]])
 */
export class Channel32 extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel32 {
    return new Channel32(copyAs("u32", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel32 {
    return new Channel32(allocateGrid("u32", rows, cols));
  }
}

/**
 * A channel of signed 32-bit integers: -2³¹ is black and 2³¹ - 1 is white.
 * @example
 * Channel32S.from([[-100000, 0], [7, 64]])
 */
export class Channel32S extends AnyChannel {
  /** Copies the values of a matrix as they are, or converts another channel from its range to this one. */
  static override from(rows: MatrixLike): Channel32S {
    return new Channel32S(copyAs("i32", rows));
  }

  /** A channel of zeros. Rows come first, as for a matrix. */
  static override zeros(rows: number, cols: number): Channel32S {
    return new Channel32S(allocateGrid("i32", rows, cols));
  }
}

const CHANNEL_CLASSES: Readonly<Record<ElementType, new (grid: Grid) => AnyChannel>> = {
  f32: Channel,
  f64: Channel64F,
  u8: Channel8,
  i8: Channel8S,
  u16: Channel16,
  i16: Channel16S,
  u32: Channel32,
  i32: Channel32S,
};

/** The channel of the class that fits the grid's element type. */
export function channelOver(grid: Grid): AnyChannel {
  return new CHANNEL_CLASSES[grid.type](grid);
}

function copyAs(type: ElementType, rows: MatrixLike): Grid {
  if (rows instanceof AnyChannel) return convertGrid(rows.grid, type);
  const source = gridOf(rows);
  const target = allocateGrid(type, source.rows, source.cols);
  mapRangeInto(source, target, [0, 1], [0, 1]);
  return target;
}
