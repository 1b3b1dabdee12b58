import { checkPositive } from "../../core/checks.ts";
import { restore } from "../../core/json.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import type { PointLike } from "../../linalg/point.ts";
import { type PointList, packPoint } from "../../linalg/point-list.ts";
import { type Vector2, vec } from "../../linalg/vector.ts";
import { CIRCLE_FITTER } from "../fitting/circle.ts";
import { type FitOptions, fitOrThrow } from "../fitting/fitter.ts";

/**
 * A circle. It never changes.
 * @example
 * new Circle([10, 10], 5).distance([10, 18])
 */
export class Circle {
  private readonly x: number;
  private readonly y: number;
  /** The distance from the centre to the outline. */
  readonly radius: number;

  /** The radius must be positive. */
  constructor(center: PointLike, radius: number) {
    checkPositive("radius", radius);
    [this.x, this.y] = packPoint("center", center);
    this.radius = radius;
  }

  /**
   * The circle with the least squared distances to three or more points. Collinear points are an `EstimationError`.
   * @example
   * Circle.fit([[0, 0], [6, 0], [0, 8]]).radius
   */
  static fit(points: PointList, options: FitOptions = {}): Circle {
    return circleOf(fitOrThrow(CIRCLE_FITTER, options, points));
  }

  /** The centre. */
  get center(): Vector2 {
    return vec(this.x, this.y);
  }

  /**
   * The distance from a point to the outline, from inside or outside.
   * @example
   * new Circle([0, 0], 5).distance([0, 1])
   */
  distance(point: PointLike): number {
    const [x, y] = packPoint("The point", point);
    return Math.abs(Math.hypot(x - this.x, y - this.y) - this.radius);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Circle.fromJSON(JSON.stringify(new Circle([1, 2], 3)))
   */
  static fromJSON(json: unknown): Circle {
    return restore("Circle", json, { center: [0], radius: 0 }, ({ center, radius }) => new Circle(center, radius));
  }

  /** The centre and the radius as text. */
  toString(): string {
    return describe("Circle", { center: this.center, radius: this.radius });
  }

  /** What `JSON.stringify` writes: the centre and the radius. */
  toJSON(): { center: number[]; radius: number } {
    return { center: [this.x, this.y], radius: this.radius };
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

export function circleOf([x, y, radius]: readonly number[]): Circle {
  return new Circle([x, y], radius);
}
