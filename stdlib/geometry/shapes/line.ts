import { restore } from "../../core/json.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import type { PointLike } from "../../linalg/point.ts";
import { type PointList, packPoint } from "../../linalg/point-list.ts";
import { type Vector2, vec } from "../../linalg/vector.ts";
import { type FitOptions, fitOrThrow } from "../fitting/fitter.ts";
import { LINE_FITTER } from "../fitting/line.ts";

/**
 * An endless straight line in the plane. It never changes.
 * @example
 * new Line2D([0, 1], [2, 1]).distance([0, 0])
 */
export class Line2D {
  private readonly x: number;
  private readonly y: number;
  private readonly dx: number;
  private readonly dy: number;

  /** The line through `point` along `direction`, which may have any length but zero. */
  constructor(point: PointLike, direction: PointLike) {
    [this.x, this.y] = packPoint("point", point);
    const [dx, dy] = packPoint("direction", direction);
    const length = Math.hypot(dx, dy);
    if (length === 0) throw new RangeError("direction must not be zero");
    [this.dx, this.dy] = [dx / length, dy / length];
  }

  /**
   * The line with the least squared perpendicular distances to two or more points. Its `point` is their centroid.
   * @example
   * Line2D.fit([[0, 1], [1, 3], [2, 5]]).direction
   */
  static fit(points: PointList, options: FitOptions = {}): Line2D {
    return lineOf(fitOrThrow(LINE_FITTER, options, points));
  }

  /** A point of the line. */
  get point(): Vector2 {
    return vec(this.x, this.y);
  }

  /** A unit vector along the line. */
  get direction(): Vector2 {
    return vec(this.dx, this.dy);
  }

  /** The angle of `direction`, from x toward y. */
  get angle(): number {
    return Math.atan2(this.dy, this.dx);
  }

  /**
   * The perpendicular distance to a point.
   * @example
   * new Line2D([0, 0], [1, 0]).distance([5, -2])
   */
  distance(point: PointLike): number {
    const [x, y] = packPoint("The point", point);
    return Math.abs((x - this.x) * this.dy - (y - this.y) * this.dx);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Line2D.fromJSON(JSON.stringify(new Line2D([1, 2], [1, 0])))
   */
  static fromJSON(json: unknown): Line2D {
    return restore(
      "Line2D",
      json,
      { point: [0], direction: [0] },
      ({ point, direction }) => new Line2D(point, direction),
    );
  }

  /** The point and the direction as text. */
  toString(): string {
    return describe("Line2D", { point: this.point, direction: this.direction });
  }

  /** What `JSON.stringify` writes: the point and the direction. */
  toJSON(): { point: number[]; direction: number[] } {
    return { point: [this.x, this.y], direction: [this.dx, this.dy] };
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

export function lineOf([x, y, dx, dy]: readonly number[]): Line2D {
  return new Line2D([x, y], [dx, dy]);
}
