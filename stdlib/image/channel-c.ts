import { allocateGrid, type Grid } from "../core/grid.ts";
import { restore } from "../core/json.ts";
import { copyOf } from "../linalg/arrays/copy.ts";
import { combine, transform } from "../linalg/arrays/elementwise.ts";
import * as loops from "../linalg/arrays/loops.ts";
import { mapParts, type Pair } from "../linalg/complex/pair.ts";
import { ComplexMatrix, type ComplexMatrixLike } from "../linalg/complex-matrix.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { gridOf, matchingGrid } from "../linalg/operands.ts";
import { type AnyChannel, channelOver, pixelsAs } from "./channel.ts";
import { type FourierOptions, shifted, transformInPlace } from "./fourier/fourier.ts";
import { type Precision, precisionFor } from "./rows/row-memory.ts";

/**
 * A channel of complex numbers, such as a spectrum. Its parts are 32-bit floats, or 64-bit ones where it was made
 * from values that need them. All of `ComplexMatrix` applies to it.
 * @example
 * Channel.random(16, 16).fft().fftShift().abs().add(1).log()
 */
export class ChannelC extends ComplexMatrix {
  /**
   * A copy of `rows`, plus i times `imag` if that is given. Integer channels are converted to the range 0 to 1.
   * @example
   * ChannelC.from(Channel.from([[3, 0]]), Channel.from([[4, 1]])).abs()
   */
  static override from(rows: ComplexMatrixLike, imag?: MatrixLike): ChannelC {
    if (rows instanceof Matrix) {
      const type = precisionOf(rows, imag ?? rows);
      const real = pixelsAs(type, rows);
      if (!imag) return new ChannelC({ real, imag: allocateGrid(type, real.rows, real.cols) });
      return new ChannelC({ real, imag: matchingGrid("join", real, new Matrix(pixelsAs(type, imag))) });
    }
    if (rows instanceof ChannelC && !imag) return new ChannelC(mapParts(rows.parts, (part) => copyOf(part)));
    return new ChannelC(ComplexMatrix.from(rows, imag).parts);
  }

  /**
   * The complex numbers of the given magnitudes and angles: the inverse of `abs` and `arg`.
   * @example
   * const spectrum = Channel.random(8, 8).fft()
   * ChannelC.fromPolar(spectrum.abs().sqrt(), spectrum.arg())
   */
  static fromPolar(magnitude: MatrixLike, angle: MatrixLike): ChannelC {
    const lengths = gridOf(magnitude);
    const angles = matchingGrid("join", lengths, angle);
    const type = precisionOf(magnitude, angle);
    const part = (share: (angle: number) => number): Grid =>
      combine(lengths, transform(angles, loops.calling(share), type), loops.multiply, type);
    return new ChannelC({ real: part(Math.cos), imag: part(Math.sin) });
  }

  /**
   * A channel of zeros, in 32-bit floats. The height comes first, as for a matrix.
   * @example
   * ChannelC.zeros(48, 64)
   */
  static override zeros(rows: number, cols: number): ChannelC {
    return new ChannelC({ real: allocateGrid("f32", rows, cols), imag: allocateGrid("f32", rows, cols) });
  }

  /** The number of columns. */
  get width(): number {
    return this.cols;
  }

  /** The number of rows. */
  get height(): number {
    return this.rows;
  }

  /** A view of the real parts. It writes through. */
  override real(): AnyChannel {
    return super.real() as AnyChannel;
  }

  /** A view of the imaginary parts. It writes through. */
  override imag(): AnyChannel {
    return super.imag() as AnyChannel;
  }

  /** The magnitude of each pixel. */
  override abs(): AnyChannel {
    return super.abs() as AnyChannel;
  }

  /** The squared magnitude of each pixel: of a spectrum, its power. */
  override absSquared(): AnyChannel {
    return super.absSquared() as AnyChannel;
  }

  /** The angle of each pixel from the real axis, from -π to π. */
  override arg(): AnyChannel {
    return super.arg() as AnyChannel;
  }

  /**
   * Maps the real and the imaginary parts alike, so that `lo` becomes `toLo` and `hi` becomes `toHi`.
   * @example
   * ChannelC.from([[-1]], [[1]]).mapLinear(-1, 1, 0, 255)
   */
  mapLinear(lo: number, hi: number, toLo: number, toHi: number): ChannelC {
    return new ChannelC(mapParts(this.parts, (part) => channelOver(part).mapLinear(lo, hi, toLo, toHi).grid));
  }

  /**
   * The discrete Fourier transform, at any size, as `numpy.fft.fft2` gives it: not scaled, frequency 0 at (0, 0).
   * @example
   * ChannelC.from([[1, 2, 3]], [[0, 1, 0]]).fft()
   */
  fft(options: FourierOptions = {}): ChannelC {
    return new ChannelC(transformInPlace(this.clone().parts, "forward", options));
  }

  /**
   * The inverse of `fft`. It divides by the number of pixels.
   * @example
   * Channel.from([[1, 2, 3]]).fft().ifft().real()
   */
  ifft(options: FourierOptions = {}): ChannelC {
    return new ChannelC(transformInPlace(this.clone().parts, "inverse", options));
  }

  /**
   * Moves frequency 0 from the corner to the middle, the pixel (⌊width / 2⌋, ⌊height / 2⌋).
   * @example
   * Channel.random(8, 8).fft().fftShift().abs()
   */
  fftShift(options: FourierOptions = {}): ChannelC {
    return new ChannelC(mapParts(this.parts, (part) => shifted(part, "forward", options)));
  }

  /**
   * The inverse of `fftShift`, which differs from it where a size is odd.
   * @example
   * Channel.random(7, 7).fft().fftShift().ifftShift().ifft().real()
   */
  ifftShift(options: FourierOptions = {}): ChannelC {
    return new ChannelC(mapParts(this.parts, (part) => shifted(part, "inverse", options)));
  }

  /** @internal */
  get isChannel(): boolean {
    return true;
  }

  /** @internal */
  protected override over(parts: Pair): this {
    return new ChannelC(parts) as this;
  }

  /** @internal */
  protected override realOver(grid: Grid): AnyChannel {
    return channelOver(grid);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * ChannelC.fromJSON(JSON.stringify(ChannelC.zeros(1, 2)))
   */
  static override fromJSON(json: unknown): ChannelC {
    return restore("ChannelC", json, { real: [[0]], imag: [[0]] }, ({ real, imag }) => ChannelC.from(real, imag));
  }
}

function precisionOf(...sources: MatrixLike[]): Precision {
  return precisionFor(...sources.map((source) => (source instanceof Matrix ? source.type : "f64")));
}
