import { applyOnce, type ComplexLoop, divide, multiply, subtract } from "./loops.ts";

/** A complex number within the algorithms. The public `Complex` knows vectors and matrices, which come above them. */
export class Scalar {
  constructor(
    readonly real: number,
    readonly imag: number,
  ) {}

  abs(): number {
    return Math.hypot(this.real, this.imag);
  }

  conj(): Scalar {
    return new Scalar(this.real, -this.imag);
  }

  /** Zero stays positive. */
  neg(): Scalar {
    return new Scalar(0 - this.real, 0 - this.imag);
  }

  sub(other: Scalar): Scalar {
    return this.combined(other, subtract);
  }

  mul(other: Scalar): Scalar {
    return this.combined(other, multiply);
  }

  div(other: Scalar): Scalar {
    return this.combined(other, divide);
  }

  private combined(other: Scalar, loop: ComplexLoop): Scalar {
    return new Scalar(...applyOnce(loop, this.real, this.imag, other.real, other.imag));
  }
}
