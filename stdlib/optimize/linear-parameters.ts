// Variable projection, after Golub and Pereyra. Heights and baselines enter a model linearly, so their best values
// follow from the other parameters in one solve, and a guess for them that is many orders off does no harm.
import { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";
import { columnLengths } from "./curve-fit.ts";

const LINEAR_WITHIN = 1e-9;
/** A term below this share of the rest has too few digits left to show whether it is linear. */
const FAINTEST_TERM = 1e-6;

/** A model as a function of its other parameters alone. */
export class Projection {
  /** The places of the parameters in which the model is linear, all at once. */
  private readonly linear: number[] = [];
  /** The start's values of the other parameters. */
  readonly start: number[];

  constructor(
    private readonly predict: (parameters: readonly number[]) => Vector,
    private readonly targets: Vector,
    private readonly guess: readonly number[],
  ) {
    for (const place of guess.keys()) {
      if (this.isLinearIn([...this.linear, place])) this.linear.push(place);
    }
    this.start = guess.filter((_, place) => !this.linear.includes(place));
  }

  /** All the parameters, with the linear ones at their best, and the model's values there. */
  complete(others: readonly number[]): { parameters: number[]; values: Vector } {
    const { linear } = this;
    let next = 0;
    const given = this.guess.map((value, place) => (linear.includes(place) ? value : others[next++]));
    const { base, terms } = this.termsOf(given, linear);
    if (linear.length === 0) return { parameters: given, values: base };
    const design = Matrix.hstack(terms);
    if (!design.isFinite()) return { parameters: given, values: base.mul(NaN) };
    const lengths = columnLengths(design).map((length) => length || 1);
    const multiples = design.div(lengths).lstsq(this.targets.sub(base), { refine: false }).x.div(lengths);
    return { parameters: this.scaled(given, linear, multiples.toArray()), values: base.add(design.mul(multiples)) };
  }

  private isLinearIn(places: number[]): boolean {
    const { base, terms } = this.termsOf(this.guess, places);
    const sizes = terms.map((term) => term.norm());
    if (!sizes.every((size) => size > FAINTEST_TERM * base.norm() && size < Infinity)) return false;
    // Any multiples would do that are not 0 or 1.
    const multiples = places.map((_, k) => -0.7 - k / 3);
    const expected = terms.reduce((sum, term, k) => sum.addScaled(term, multiples[k]), base);
    const miss = this.predict(this.scaled(this.guess, places, multiples)).distance(expected);
    return miss <= LINEAR_WITHIN * Math.max(...sizes);
  }

  /** The values with all of `places` at zero, and what each adds at its guess. */
  private termsOf(parameters: readonly number[], places: number[]): { base: Vector; terms: Vector[] } {
    const withOnly = (chosen?: number): Vector =>
      this.predict(
        this.scaled(
          parameters,
          places,
          places.map((place) => Number(place === chosen)),
        ),
      );
    const base = withOnly();
    return { base, terms: places.map((place) => withOnly(place).sub(base)) };
  }

  /** Sets each of `places` to a multiple of its guess, or of 1 if that is zero. */
  private scaled(parameters: readonly number[], places: number[], multiples: number[]): number[] {
    const result = [...parameters];
    for (const [k, place] of places.entries()) result[place] = multiples[k] * (this.guess[place] || 1);
    return result;
  }
}
