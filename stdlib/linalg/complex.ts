import { checkNumber } from "../core/checks.ts";
import { restore } from "../core/json.ts";
import { formatComplex } from "./arrays/format.ts";
import * as loops from "./complex/loops.ts";
import { combinePairs } from "./complex/pair.ts";
import { ComplexMatrix } from "./complex-matrix.ts";
import { imagOf, isScalar, matchingParts, operandOf, realOf } from "./complex-operands.ts";
import { ComplexVector } from "./complex-vector.ts";
import type { Matrix } from "./matrix.ts";
import type { Vector } from "./vector.ts";

/** A complex or a real number. */
export type ComplexLike = Complex | number;

/** Up to this, whole powers are products, so that i ** 2 is exactly -1. */
const LARGEST_MULTIPLIED_POWER = 100;

/**
 * A complex number. It never changes. Its arithmetic with a real vector or matrix gives a complex one.
 * @example
 * const z = complex(3, 4)
 * z * z.conj() + 1
 */
export class Complex {
  private readonly re: number;
  private readonly im: number;

  /** The number with these parts, as from `complex`. */
  constructor(real: number, imag: number = 0) {
    this.re = real;
    this.im = imag;
  }

  /**
   * The number with this magnitude, at this angle from the real axis.
   * @example
   * Complex.fromPolar(2, Math.PI / 2)
   */
  static fromPolar(magnitude: number, angle: number): Complex {
    return new Complex(magnitude * Math.cos(angle), angle === 0 ? 0 : magnitude * Math.sin(angle));
  }

  /** The real part. */
  real(): number {
    return this.re;
  }

  /** The imaginary part. */
  imag(): number {
    return this.im;
  }

  /** The magnitude. */
  abs(): number {
    return Math.hypot(this.re, this.im);
  }

  /** The angle from the real axis, from -π to π. */
  arg(): number {
    return Math.atan2(this.im, this.re);
  }

  /** The complex conjugate. */
  conj(): Complex {
    return new Complex(this.re, -this.im);
  }

  /**
   * The number with its sign changed.
   * @operator unary -
   */
  neg(): Complex {
    return this.subFrom(0);
  }

  /**
   * The sum.
   * @operator +
   * @operator reflected +
   */
  add(other: ComplexLike): Complex;
  add(other: Vector): ComplexVector;
  add(other: Matrix): ComplexMatrix;
  add(other: ComplexLike | Vector | Matrix): Complex | ComplexVector | ComplexMatrix {
    return combined(this, other, loops.add);
  }

  /**
   * The difference.
   * @operator -
   */
  sub(other: ComplexLike): Complex;
  sub(other: Vector): ComplexVector;
  sub(other: Matrix): ComplexMatrix;
  sub(other: ComplexLike | Vector | Matrix): Complex | ComplexVector | ComplexMatrix {
    return combined(this, other, loops.subtract);
  }

  /**
   * `other` minus this number.
   * @operator reflected -
   */
  subFrom(other: ComplexLike): Complex;
  subFrom(other: Vector): ComplexVector;
  subFrom(other: Matrix): ComplexMatrix;
  subFrom(other: ComplexLike | Vector | Matrix): Complex | ComplexVector | ComplexMatrix {
    return combined(other, this, loops.subtract);
  }

  /**
   * The product.
   * @operator *
   * @operator reflected *
   */
  mul(other: ComplexLike): Complex;
  mul(other: Vector): ComplexVector;
  mul(other: Matrix): ComplexMatrix;
  mul(other: ComplexLike | Vector | Matrix): Complex | ComplexVector | ComplexMatrix {
    return combined(this, other, loops.multiply);
  }

  /**
   * The quotient.
   * @operator /
   */
  div(other: ComplexLike): Complex;
  div(other: Vector): ComplexVector;
  div(other: Matrix): ComplexMatrix;
  div(other: ComplexLike | Vector | Matrix): Complex | ComplexVector | ComplexMatrix {
    return combined(this, other, loops.divide);
  }

  /**
   * `other` divided by this number.
   * @operator reflected /
   */
  divInto(other: ComplexLike): Complex;
  divInto(other: Vector): ComplexVector;
  divInto(other: Matrix): ComplexMatrix;
  divInto(other: ComplexLike | Vector | Matrix): Complex | ComplexVector | ComplexMatrix {
    return combined(other, this, loops.divide);
  }

  /**
   * The principal value of a power.
   * @operator **
   * @example
   * complex(0, 1) ** 2
   */
  pow(exponent: ComplexLike): Complex {
    const power = asComplex(exponent);
    if (power.im === 0 && Number.isInteger(power.re) && Math.abs(power.re) <= LARGEST_MULTIPLIED_POWER) {
      const base = power.re < 0 ? this.divInto(1) : this;
      let result = new Complex(1, 0);
      for (let i = 0; i < Math.abs(power.re); i++) result = result.mul(base);
      return result;
    }
    return this.abs() === 0 && power.re > 0 ? new Complex(0, 0) : this.log().mul(power).exp();
  }

  /**
   * The square root whose real part is not negative.
   * @example
   * complex(-4).sqrt()
   */
  sqrt(): Complex {
    const larger = Math.sqrt(this.abs() / 2 + Math.abs(this.re) / 2);
    const smaller = larger === 0 ? 0 : Math.abs(this.im) / (2 * larger);
    const sign = this.arg() < 0 ? -1 : 1;
    return this.re >= 0 ? new Complex(larger, sign * smaller) : new Complex(smaller, sign * larger);
  }

  /** e to the power of this number. */
  exp(): Complex {
    return Complex.fromPolar(Math.exp(this.re), this.im);
  }

  /** The natural logarithm whose imaginary part is from -π to π. */
  log(): Complex {
    return new Complex(Math.log(this.abs()), this.arg());
  }

  /** Whether the two are no further apart than `tolerance` (default 0). NaN equals nothing. */
  equals(other: ComplexLike, tolerance: number = 0): boolean {
    checkNumber("tolerance", tolerance, 0);
    const { re, im } = asComplex(other);
    return (re === this.re && im === this.im) || this.sub(other).abs() <= tolerance;
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Complex.fromJSON(JSON.stringify(complex(1, 2)))
   */
  static fromJSON(json: unknown): Complex {
    return restore("Complex", json, { real: 0, imag: 0 }, ({ real, imag }) => complex(real, imag));
  }

  /** Such as "1-2i", with six significant digits. */
  toString(): string {
    return formatComplex(this.re, this.im);
  }

  /** What `JSON.stringify` writes. */
  toJSON(): { real: number; imag: number } {
    return { real: this.re, imag: this.im };
  }

  /** @internal */
  get isComplexNumber(): boolean {
    return true;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Complex ${this}`;
  }
}

/** At most one operand is an array, and then the number stands for each of its elements. */
function combined(
  left: ComplexLike | Vector | Matrix,
  right: ComplexLike | Vector | Matrix,
  loop: loops.ComplexLoop,
): Complex | ComplexVector | ComplexMatrix {
  if (isScalar(left) && isScalar(right)) {
    return new Complex(...loops.applyOnce(loop, realOf(left), imagOf(left), realOf(right), imagOf(right)));
  }
  const array = operandOf((isScalar(left) ? right : left) as Vector | Matrix);
  const parts = combinePairs(
    matchingParts("combine", array, left),
    matchingParts("combine", array, right),
    loop,
    "f64",
  );
  return array.shape.isVector ? new ComplexVector(parts) : new ComplexMatrix(parts);
}

function asComplex(value: ComplexLike): Complex {
  return typeof value === "number" ? new Complex(value, 0) : value;
}

/**
 * The complex number with these parts.
 * @example
 * complex(3, 4).abs()
 */
export function complex(real: number, imag: number = 0): Complex {
  return new Complex(real, imag);
}
