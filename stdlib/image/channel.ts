import type { Mask } from "../linalg/mask.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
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
  static override from(rows: MatrixLike | Mask): Channel {
    return new Channel(rows);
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
  static override from(rows: MatrixLike | Mask): Channel64F {
    return new Channel64F(rows);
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
  static override from(rows: MatrixLike | Mask): Channel8 {
    return new Channel8(rows);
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
  static override from(rows: MatrixLike | Mask): Channel8S {
    return new Channel8S(rows);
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
  static override from(rows: MatrixLike | Mask): Channel16 {
    return new Channel16(rows);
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
  static override from(rows: MatrixLike | Mask): Channel16S {
    return new Channel16S(rows);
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
  static override from(rows: MatrixLike | Mask): Channel32 {
    return new Channel32(rows);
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
  static override from(rows: MatrixLike | Mask): Channel32S {
    return new Channel32S(rows);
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
