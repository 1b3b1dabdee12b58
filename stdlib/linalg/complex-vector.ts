import { checkIndex } from "../core/checks.ts";
import type { Grid } from "../core/grid.ts";
import { reserve } from "../core/host.ts";
import { restore } from "../core/json.ts";
import { allocateLine } from "./arrays/build.ts";
import { formatLine } from "./arrays/format.ts";
import { checkProduct, shapeOf } from "./arrays/shapes.ts";
import * as loops from "./complex/loops.ts";
import { elementOf, type Pair, pairProduct, tableOfPair } from "./complex/pair.ts";
import { Complex, type ComplexLike } from "./complex.ts";
import { ComplexOperations } from "./complex-array.ts";
import { ComplexMatrix, type ComplexMatrixLike } from "./complex-matrix.ts";
import { COMPLEX_BYTES, imagOf, isComplexVectorLike, isScalar, joined, operandOf, realOf } from "./complex-operands.ts";
import { spectrumOf } from "./fourier/spectrum.ts";
import { type Vector, type VectorLike, vectorOver } from "./vector.ts";

/** A complex or real vector, or an array of complex or real numbers. */
export type ComplexVectorLike = ComplexVector | VectorLike | readonly ComplexLike[];

/**
 * A sequence of complex numbers.
 * @example
 * const v = ComplexVector.from([1, complex(0, 1)])
 * v * complex(0, 1) + 1
 */
export class ComplexVector extends ComplexOperations<Vector, ComplexVectorLike> implements Iterable<Complex> {
  /** A copy of `values`, as from `ComplexVector.from`. Subclasses call it. */
  constructor(values: ComplexVectorLike);
  /** @internal */
  constructor(parts: Pair);
  constructor(source: ComplexVectorLike | Pair) {
    super("length" in source ? joined(source) : source);
  }

  /**
   * A copy of `values`, plus i times `imag` if that is given.
   * @example
   * ComplexVector.from([1, 2], [3, 4])
   */
  static from(values: ComplexVectorLike, imag?: VectorLike): ComplexVector {
    return new ComplexVector(joined(values, imag));
  }

  /** A vector of zeros. */
  static zeros(length: number): ComplexVector {
    return new ComplexVector({ real: allocateLine(length), imag: allocateLine(length) });
  }

  /** The number of elements. */
  get length(): number {
    return this.parts.real.cols;
  }

  /**
   * The element at `index`.
   * @operator []
   */
  get(index: number): Complex {
    checkIndex("Index", index, this.length);
    return new Complex(...elementOf(this.parts, 0, index));
  }

  /**
   * Changes the element at `index`.
   * @operator []=
   */
  set(index: number, value: ComplexLike): void {
    this.real().set(index, realOf(value));
    this.imag().set(index, imagOf(value));
  }

  /**
   * The vector scaled by a number, its dot product with a vector, or its product as a row with a matrix.
   * @operator *
   */
  mul(other: ComplexLike): this;
  mul(other: ComplexVectorLike): Complex;
  mul(other: ComplexMatrixLike): ComplexVector;
  mul(other: ComplexLike | ComplexVectorLike | ComplexMatrixLike): ComplexVector | Complex {
    if (isScalar(other)) return this.mulElements(other);
    if (isComplexVectorLike(other)) return this.dot(other);
    const { parts, shape } = operandOf(other);
    checkProduct(shapeOf(this.parts.real, true), shape);
    return new ComplexVector(pairProduct(this.parts, parts));
  }

  /**
   * `other` times this vector.
   * @operator reflected *
   * @example
   * const A = mat([[0, -1], [1, 0]]); A * A.eig().vectors.col(0)
   */
  premul(other: ComplexLike): this;
  premul(other: ComplexVectorLike): Complex;
  premul(other: ComplexMatrixLike): ComplexVector;
  premul(other: ComplexLike | ComplexVectorLike | ComplexMatrixLike): ComplexVector | Complex {
    if (isScalar(other)) return this.mulElements(other);
    return isComplexVectorLike(other) ? this.dot(other) : new ComplexMatrix(operandOf(other).parts).mul(this);
  }

  /**
   * The sum of the products of the elements. Neither is conjugated: the inner product is `a.conj().dot(b)`.
   * @example
   * const v = ComplexVector.from([1, 2], [3, 4]); v.conj().dot(v)
   */
  dot(other: ComplexVectorLike): Complex {
    return this.combined("take the dot product of", other, loops.multiply).sum();
  }

  /**
   * The discrete Fourier transform, at any length, as `numpy.fft.fft` gives it: not scaled, frequency 0 first.
   * @example
   * ComplexVector.from([1, 0, -1, 0], [0, 1, 0, -1]).fft()
   */
  fft(): ComplexVector {
    return new ComplexVector(spectrumOf(this.parts, "forward"));
  }

  /**
   * The inverse of `fft`. It divides by the length.
   * @example
   * vec(1, 2, 3, 4).fft().ifft().real()
   */
  ifft(): ComplexVector {
    return new ComplexVector(spectrumOf(this.parts, "inverse"));
  }

  /** The elements as a plain array. */
  toArray(): Complex[] {
    reserve(this.length * COMPLEX_BYTES);
    return Array.from(this);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * ComplexVector.fromJSON(JSON.stringify(ComplexVector.from([1], [2])))
   */
  static fromJSON(json: unknown): ComplexVector {
    return restore("ComplexVector", json, { real: [0], imag: [0] }, ({ real, imag }) => ComplexVector.from(real, imag));
  }

  /** What `JSON.stringify` writes: an array for each part. */
  toJSON(): { real: number[]; imag: number[] } {
    return { real: this.real().toArray(), imag: this.imag().toArray() };
  }

  /** Goes through the elements in order. */
  *[Symbol.iterator](): Iterator<Complex> {
    for (let i = 0; i < this.length; i++) yield this.get(i);
  }

  /** @internal */
  protected override format(width?: number): string {
    return formatLine("ComplexVector", tableOfPair(this.parts), width);
  }

  /** @internal */
  protected override over(parts: Pair): this {
    return new ComplexVector(parts) as this;
  }

  /** @internal */
  protected override realOver(grid: Grid): Vector {
    return vectorOver(grid);
  }

  /** @internal */
  protected override numberOf(real: number, imag: number): Complex {
    return new Complex(real, imag);
  }
}
