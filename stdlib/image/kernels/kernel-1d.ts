import { checkInteger } from "../../core/checks.ts";
import { restore } from "../../core/json.ts";
import { formatLine, type InspectOptions, tableOf } from "../../linalg/arrays/format.ts";
import { lineOf } from "../../linalg/operands.ts";
import { Vector, type VectorLike, vectorOver } from "../../linalg/vector.ts";
import { mirrorStencil, type Stencil } from "../rows/stencil.ts";
import { Kernel2D } from "./kernel-2d.ts";
import {
  boxWeights,
  checkedNorm,
  checkedStencil,
  describeNorm,
  type GaussianOptions,
  gaussianWeights,
  hasParity,
  parityPart,
  sumOfWeights,
  unitNorm,
  weightAt,
  weightGrid,
} from "./weights.ts";

/**
 * Filter weights for the indices `first` to `last`, both included, which may be negative.
 * @example
 * Channel.from([[0, 0, 1, 0, 0]]).convolve(new Kernel1D([1, 2, 1], { norm: 4 }))
 */
export class Kernel1D {
  /** @internal */
  readonly stencil: Stencil;
  /** What a filter divides its result by, so that the weights can be whole numbers. */
  readonly norm: number;

  /**
   * Copies the weights.
   * @example
   * new Kernel1D([1, -1], { first: 0 })
   */
  constructor(
    values: VectorLike,
    options: {
      /** The index of the first weight. By default the kernel is centred: -1 for 2 or 3 weights, -2 for 4 or 5. */
      first?: number;
      /** What a filter divides its result by; 1 by default. */
      norm?: number;
    } = {},
  ) {
    this.stencil = checkedStencil(lineOf(values), 0, options.first);
    this.norm = checkedNorm(options.norm);
  }

  /**
   * A Gaussian of standard deviation `sigma`, whose weights add up to 1.
   * @example
   * Kernel1D.gaussian(1.5)
   */
  static gaussian(sigma: number, options: GaussianOptions = {}): Kernel1D {
    return new Kernel1D(gaussianWeights(sigma, options));
  }

  /**
   * The mean of `size` pixels.
   * @example
   * Kernel1D.box(5)
   */
  static box(size: number): Kernel1D {
    return new Kernel1D(boxWeights(size), { norm: size });
  }

  /** The index of the first weight. */
  get first(): number {
    return this.stencil.left;
  }

  /** The index of the last weight. */
  get last(): number {
    return this.first + this.length - 1;
  }

  /** The number of weights. */
  get length(): number {
    return this.stencil.cols;
  }

  /**
   * The weight at an index, not divided by the norm; 0 outside `first` to `last`.
   * @operator []
   * @example
   * new Kernel1D([1, 2, 3]).get(-1)
   */
  get(index: number): number {
    checkInteger("The index", index, -Infinity);
    return weightAt(this.stencil, 0, index);
  }

  /**
   * The sum of the weights divided by the norm: what the filter makes of a picture of ones.
   * @example
   * Kernel1D.box(5).sum()
   */
  sum(): number {
    return sumOfWeights(this.stencil) / this.norm;
  }

  /**
   * The same weights with the norm that makes `sum()` 1. A `RangeError` if they add up to 0.
   * @example
   * new Kernel1D([1, 2, 1]).normalize().norm
   */
  normalize(): Kernel1D {
    return kernelOver(this.stencil, unitNorm(this.stencil));
  }

  /**
   * The kernel k(-i).
   * @example
   * new Kernel1D([1, 2], { first: 0 }).mirror().first
   */
  mirror(): Kernel1D {
    return kernelOver(mirrorStencil(this.stencil), this.norm);
  }

  /**
   * Whether k(-i) = k(i).
   * @example
   * Kernel1D.gaussian(2).isSymmetric()
   */
  isSymmetric(tolerance: number = 0): boolean {
    return hasParity(this.stencil, this.norm, 1, tolerance);
  }

  /**
   * Whether k(-i) = -k(i).
   * @example
   * new Kernel1D([1, 0, -1]).isAntisymmetric()
   */
  isAntisymmetric(tolerance: number = 0): boolean {
    return hasParity(this.stencil, this.norm, -1, tolerance);
  }

  /**
   * The kernel (k(i) + k(-i)) / 2.
   * @example
   * new Kernel1D([1, 2, 5]).symmetricPart()
   */
  symmetricPart(): Kernel1D {
    return kernelOver(parityPart(this.stencil, 1), this.norm);
  }

  /**
   * The kernel (k(i) - k(-i)) / 2.
   * @example
   * new Kernel1D([1, 2, 5]).antisymmetricPart()
   */
  antisymmetricPart(): Kernel1D {
    return kernelOver(parityPart(this.stencil, -1), this.norm);
  }

  /**
   * The outer product: this kernel runs down the rows (y), and `other` across the columns (x).
   * @example
   * new Kernel1D([1, 2, 1]).outer(new Kernel1D([1, 0, -1]))
   */
  outer(other: Kernel1D): Kernel2D {
    const product = Vector.from(this.stencil.weights).outer(other.stencil.weights);
    return new Kernel2D(product, { firstRow: this.first, firstCol: other.first, norm: this.norm * other.norm });
  }

  /** The weights from `first` to `last`, not divided by the norm. */
  toArray(): number[] {
    return vectorOver(weightGrid(this.stencil)).toArray();
  }

  /** What `JSON.stringify` writes: the weights, the first index and the norm. */
  toJSON(): { values: number[]; first: number; norm: number } {
    return { values: this.toArray(), first: this.first, norm: this.norm };
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Kernel1D.fromJSON(JSON.stringify(Kernel1D.box(3)))
   */
  static fromJSON(json: unknown): Kernel1D {
    return restore(
      "Kernel1D",
      json,
      { values: [0], first: 0, norm: 0 },
      ({ values, ...options }) => new Kernel1D(values, options),
    );
  }

  /** The index range, the weights and the norm. */
  toString(): string {
    return this.format();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options?: InspectOptions): string {
    return this.format(options?.breakLength);
  }

  private format(width?: number): string {
    return (
      formatLine(`Kernel1D ${this.first}..${this.last}`, tableOf(weightGrid(this.stencil)), width) +
      describeNorm(this.norm)
    );
  }
}

function kernelOver({ weights, left }: Stencil, norm: number): Kernel1D {
  return new Kernel1D(weights, { first: left, norm });
}
