import { fillNormal, fillUniform } from "../linalg/arrays/build.ts";
import { fillByCallback } from "../linalg/arrays/callbacks.ts";
import { reshaped } from "../linalg/arrays/rearrange.ts";
import { allocateGrid } from "../linalg/grid.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { lineOf } from "../linalg/operands.ts";
import type { RandomOptions, VectorLike } from "../linalg/vector.ts";
import { AnyChannel, channelClasses, channelOver, pixelsAs } from "./any-channel.ts";

export { AnyChannel, channelOver, pixelsAs };

/**
 * A channel of 32-bit floats: 0 is black and 1 is white.
 * @example
 * Channel.from([[0, 0.5], [1, 0.25]]).gaussianBlur(1)
 */
export class Channel extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel.from([[0, 0.5], [1, 0.25]])
   */
  static override from(rows: MatrixLike): Channel {
    return new Channel(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel {
    return new Channel(allocateGrid("f32", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel.fromFlat(2, 2, [0, 0.5, 1, 0.25])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel {
    return new Channel(reshaped(lineOf(values), rows, cols, "f32"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel.fromFunction(8, 8, (y, x) => (x + y) / 14)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel {
    return new Channel(fillByCallback(allocateGrid("f32", rows, cols), [], "row and column", fn));
  }

  /**
   * Noise, uniform from 0 to 1.
   * @example
   * Channel.random(8, 8, { seed: 1 })
   */
  static override random(rows: number, cols: number, options: RandomOptions = {}): Channel {
    return new Channel(fillUniform(allocateGrid("f32", rows, cols), options.seed));
  }

  /**
   * Gaussian noise of mean 0 and standard deviation 1.
   * @example
   * Channel.randomNormal(8, 8, { seed: 1 }).mul(0.05)
   */
  static override randomNormal(rows: number, cols: number, options: RandomOptions = {}): Channel {
    return new Channel(fillNormal(allocateGrid("f32", rows, cols), options.seed));
  }

  /**
   * Pictures of one height side by side. Channels of other types are converted range to range.
   * @example
   * const noise = Channel.random(16, 16)
   * Channel.hstack([noise, noise.threshold(0.5)])
   */
  static override hstack(parts: readonly (MatrixLike | VectorLike)[]): Channel {
    return Channel.from(Matrix.hstack(parts.map(inUnitRange)));
  }

  /**
   * Pictures of one width, one below the other. Channels of other types are converted range to range.
   * @example
   * Channel.vstack([Channel.random(4, 16), Channel8.zeros(1, 16).fill(255)])
   */
  static override vstack(parts: readonly (MatrixLike | VectorLike)[]): Channel {
    return Channel.from(Matrix.vstack(parts.map(inUnitRange)));
  }
}

/**
 * A channel of 64-bit floats: 0 is black and 1 is white.
 * @example
 * Channel64F.from([[0, 0.5], [1, 0.25]]).gaussianBlur(1)
 */
export class Channel64F extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel64F.from([[0, 0.5], [1, 0.25]])
   */
  static override from(rows: MatrixLike): Channel64F {
    return new Channel64F(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel64F.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel64F {
    return new Channel64F(allocateGrid("f64", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel64F.fromFlat(2, 2, [0, 0.5, 1, 0.25])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel64F {
    return new Channel64F(reshaped(lineOf(values), rows, cols, "f64"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel64F.fromFunction(8, 8, (y, x) => (x + y) / 14)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel64F {
    return new Channel64F(fillByCallback(allocateGrid("f64", rows, cols), [], "row and column", fn));
  }

  /**
   * Noise, uniform from 0 to 1.
   * @example
   * Channel64F.random(8, 8, { seed: 1 })
   */
  static override random(rows: number, cols: number, options: RandomOptions = {}): Channel64F {
    return new Channel64F(fillUniform(allocateGrid("f64", rows, cols), options.seed));
  }

  /**
   * Gaussian noise of mean 0 and standard deviation 1.
   * @example
   * Channel64F.randomNormal(8, 8, { seed: 1 }).mul(0.05)
   */
  static override randomNormal(rows: number, cols: number, options: RandomOptions = {}): Channel64F {
    return new Channel64F(fillNormal(allocateGrid("f64", rows, cols), options.seed));
  }
}

/**
 * A channel of unsigned bytes: 0 is black and 255 is white.
 * @example
 * Channel8.from([[0, 128], [255, 64]]).gaussianBlur(1)
 */
export class Channel8 extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel8.from([[0, 128], [255, 64]])
   */
  static override from(rows: MatrixLike): Channel8 {
    return new Channel8(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel8.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel8 {
    return new Channel8(allocateGrid("u8", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel8.fromFlat(2, 2, [0, 128, 255, 64])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel8 {
    return new Channel8(reshaped(lineOf(values), rows, cols, "u8"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel8.fromFunction(8, 8, (y, x) => x * y)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel8 {
    return new Channel8(fillByCallback(allocateGrid("u8", rows, cols), [], "row and column", fn));
  }
}

/**
 * A channel of signed bytes: -128 is black and 127 is white.
 * @example
 * Channel8S.from([[-128, 0], [127, 64]]).gaussianBlur(1)
 */
export class Channel8S extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel8S.from([[-128, 0], [127, 64]])
   */
  static override from(rows: MatrixLike): Channel8S {
    return new Channel8S(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel8S.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel8S {
    return new Channel8S(allocateGrid("i8", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel8S.fromFlat(2, 2, [-128, 0, 127, 64])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel8S {
    return new Channel8S(reshaped(lineOf(values), rows, cols, "i8"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel8S.fromFunction(8, 8, (y, x) => x * y)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel8S {
    return new Channel8S(fillByCallback(allocateGrid("i8", rows, cols), [], "row and column", fn));
  }
}

/**
 * A channel of unsigned 16-bit integers: 0 is black and 65,535 is white.
 * @example
 * Channel16.from([[0, 1000], [65535, 64]]).gaussianBlur(1)
 */
export class Channel16 extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel16.from([[0, 1000], [65535, 64]])
   */
  static override from(rows: MatrixLike): Channel16 {
    return new Channel16(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel16.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel16 {
    return new Channel16(allocateGrid("u16", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel16.fromFlat(2, 2, [0, 1000, 65535, 64])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel16 {
    return new Channel16(reshaped(lineOf(values), rows, cols, "u16"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel16.fromFunction(8, 8, (y, x) => x * y)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel16 {
    return new Channel16(fillByCallback(allocateGrid("u16", rows, cols), [], "row and column", fn));
  }
}

/**
 * A channel of signed 16-bit integers: -32,768 is black and 32,767 is white.
 * @example
 * Channel16S.from([[-1000, 0], [1000, 64]]).gaussianBlur(1)
 */
export class Channel16S extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel16S.from([[-1000, 0], [1000, 64]])
   */
  static override from(rows: MatrixLike): Channel16S {
    return new Channel16S(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel16S.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel16S {
    return new Channel16S(allocateGrid("i16", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel16S.fromFlat(2, 2, [-1000, 0, 1000, 64])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel16S {
    return new Channel16S(reshaped(lineOf(values), rows, cols, "i16"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel16S.fromFunction(8, 8, (y, x) => x * y)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel16S {
    return new Channel16S(fillByCallback(allocateGrid("i16", rows, cols), [], "row and column", fn));
  }
}

/**
 * A channel of unsigned 32-bit integers: 0 is black and 2³² - 1 is white.
 * @example
 * Channel32.from([[0, 100000], [7, 64]]).gaussianBlur(1)
 */
export class Channel32 extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel32.from([[0, 100000], [7, 64]])
   */
  static override from(rows: MatrixLike): Channel32 {
    return new Channel32(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel32.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel32 {
    return new Channel32(allocateGrid("u32", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel32.fromFlat(2, 2, [0, 100000, 7, 64])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel32 {
    return new Channel32(reshaped(lineOf(values), rows, cols, "u32"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel32.fromFunction(8, 8, (y, x) => x * y)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel32 {
    return new Channel32(fillByCallback(allocateGrid("u32", rows, cols), [], "row and column", fn));
  }
}

/**
 * A channel of signed 32-bit integers: -2³¹ is black and 2³¹ - 1 is white.
 * @example
 * Channel32S.from([[-100000, 0], [7, 64]]).gaussianBlur(1)
 */
export class Channel32S extends AnyChannel {
  /**
   * Copies the values of a matrix as they are, or converts another channel from its range to this one.
   * @example
   * Channel32S.from([[-100000, 0], [7, 64]])
   */
  static override from(rows: MatrixLike): Channel32S {
    return new Channel32S(rows);
  }

  /**
   * A channel of zeros. The height comes first, as for a matrix.
   * @example
   * Channel32S.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): Channel32S {
    return new Channel32S(allocateGrid("i32", rows, cols));
  }

  /**
   * Copies values that are given row after row.
   * @example
   * Channel32S.fromFlat(2, 2, [-100000, 0, 7, 64])
   */
  static override fromFlat(rows: number, cols: number, values: VectorLike): Channel32S {
    return new Channel32S(reshaped(lineOf(values), rows, cols, "i32"));
  }

  /**
   * Computes each pixel from its row (y) and column (x).
   * @example
   * Channel32S.fromFunction(8, 8, (y, x) => x * y)
   */
  static override fromFunction(rows: number, cols: number, fn: (row: number, col: number) => number): Channel32S {
    return new Channel32S(fillByCallback(allocateGrid("i32", rows, cols), [], "row and column", fn));
  }
}

Object.assign(channelClasses, {
  f32: Channel,
  f64: Channel64F,
  u8: Channel8,
  i8: Channel8S,
  u16: Channel16,
  i16: Channel16S,
  u32: Channel32,
  i32: Channel32S,
} satisfies typeof channelClasses);

function inUnitRange(part: MatrixLike | VectorLike): MatrixLike | VectorLike {
  return part instanceof AnyChannel && part.type !== "f32" ? part.convert("f32") : part;
}
