// The plugin of 8-binding-your-own-class.ipynb. It has no binding code: Gluepad reads the types and the comments.
import { type ComplexVector, Matrix, type Vector } from "gluepad/stdlib";

/** A polynomial in x, by its coefficients from the constant term up. */
export class Polynomial {
  constructor(readonly coefficients: number[]) {}

  /**
   * The polynomial of this degree that is nearest to the points, by least squares.
   * @example
   * Polynomial.fit(vec(0, 1, 2), vec(0, 1, 4), 2)
   */
  static fit(x: Vector, y: Vector, degree: number): Polynomial {
    const powers = Matrix.fromFunction(x.length, degree + 1, (row, col) => x.get(row) ** col);
    return new Polynomial(powers.lstsq(y).x.toArray());
  }

  /** The value at `x`, by Horner's rule. */
  at(x: number): number {
    return this.coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
  }

  /**
   * The product of two polynomials.
   * @operator *
   */
  mul(other: Polynomial): Polynomial {
    const product: number[] = Array(this.coefficients.length + other.coefficients.length - 1).fill(0);
    for (const [i, a] of this.coefficients.entries()) {
      for (const [j, b] of other.coefficients.entries()) product[i + j] += a * b;
    }
    return new Polynomial(product);
  }

  /** The roots, as the eigenvalues of the companion matrix. */
  roots(): ComplexVector {
    const degree = this.coefficients.length - 1;
    const companion = Matrix.fromFunction(degree, degree, (row, col) =>
      col === degree - 1 ? -this.coefficients[row] / this.coefficients[degree] : Number(row === col + 1),
    );
    return companion.eigvals();
  }

  /** The terms, such as `2 - 3 x + 1 x^2`. */
  toString(): string {
    const terms = this.coefficients.map((value, power) => +value.toPrecision(3) + (["", " x"][power] ?? ` x^${power}`));
    return terms.join(" + ").replaceAll("+ -", "- ");
  }
}
