import { checkInteger, checkNumber, checkPositive } from "../../core/checks.ts";
import { allocate } from "../../core/host.ts";
import { restore } from "../../core/json.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import type { PointLike } from "../../linalg/point.ts";
import { type PointList, packPoint, unpackPoints } from "../../linalg/point-list.ts";
import { type Vector2, vec } from "../../linalg/vector.ts";
import { ELLIPSE_FITTER } from "../fitting/ellipse.ts";
import { distanceToEllipse } from "../fitting/ellipse-distance.ts";
import { type FitOptions, fitOrThrow } from "../fitting/fitter.ts";
import { unitFor } from "../fitting/units.ts";

const NEGLIGIBLE_SHARE = 1e-17;

/**
 * An ellipse. It never changes.
 * @example
 * new Ellipse([10, 10], 5, 3, Math.PI / 4).area
 */
export class Ellipse {
  private readonly x: number;
  private readonly y: number;
  /** The longer semi-axis. */
  readonly a: number;
  /** The shorter semi-axis. */
  readonly b: number;
  /** The direction of the longer axis, from x toward y, in (−π/2, π/2]. */
  readonly angle: number;
  /** The share of the outline, from 0 to 1, along which `EllipseExtractor` found an edge; 1 for other ellipses. */
  readonly coverage: number = 1;

  /** The semi-axis `a` lies along `angle`. If `b` is the longer, the two change places and the angle turns with them. */
  constructor(center: PointLike, a: number, b: number, angle: number = 0) {
    checkPositive("a", a);
    checkPositive("b", b);
    checkNumber("angle", angle);
    [this.x, this.y] = packPoint("center", center);
    [this.a, this.b] = [Math.max(a, b), Math.min(a, b)];
    const longer = a >= b ? angle : angle + Math.PI / 2;
    this.angle = longer - Math.PI * Math.ceil(longer / Math.PI - 0.5);
  }

  /**
   * The direct least-squares fit to five or more points, which is always an ellipse. Points that determine none, such
   * as those on a line or a parabola, are an `EstimationError`. For points with outliers, use `RansacEstimator`.
   * @example
   * Ellipse.fit([[5, 0], [0, 3], [-5, 0], [0, -3], [4, 1.8]])
   */
  static fit(points: PointList, options: FitOptions = {}): Ellipse {
    return ellipseOf(fitOrThrow(ELLIPSE_FITTER, options, points));
  }

  /** The centre. */
  get center(): Vector2 {
    return vec(this.x, this.y);
  }

  /** The area inside. */
  get area(): number {
    return Math.PI * this.a * this.b;
  }

  /**
   * The shortest distance from a point to the outline, from inside or outside.
   * @example
   * new Ellipse([0, 0], 5, 3).distance([0, 1])
   */
  distance(point: PointLike): number {
    const [u, v] = this.alongAxes(point);
    // From far enough the ellipse is a point, and when thin enough it is a segment, to the last digit.
    if (Math.hypot(u, v) * NEGLIGIBLE_SHARE > this.a) return Math.hypot(u, v);
    if (this.b < NEGLIGIBLE_SHARE * this.a) {
      const halfWidth = this.b * Math.sqrt(Math.max(0, 1 - (u / this.a) ** 2));
      return Math.hypot(Math.max(0, Math.abs(u) - this.a), Math.abs(v) - halfWidth);
    }
    const unit = unitFor(this.a);
    return unit * distanceToEllipse(this.a / unit, this.b / unit, u / unit, v / unit);
  }

  /**
   * Whether a point is inside or on the outline.
   * @example
   * new Ellipse([0, 0], 5, 3).contains([4, 0])
   */
  contains(point: PointLike): boolean {
    const [u, v] = this.alongAxes(point);
    return Math.hypot(u / this.a, v / this.b) <= 1;
  }

  /**
   * Points of the outline at equal steps of the parameter t in (a cos t, b sin t), from the end of the longer axis.
   * @example
   * new Ellipse([0, 0], 5, 3).points(4)
   */
  points(count: number): Vector2[] {
    checkInteger("count", count);
    const [cos, sin] = [Math.cos(this.angle), Math.sin(this.angle)];
    const packed = allocate(Float64Array, 2 * count);
    for (let i = 0; i < count; i++) {
      const u = this.a * Math.cos((2 * Math.PI * i) / count);
      const v = this.b * Math.sin((2 * Math.PI * i) / count);
      packed[2 * i] = this.x + u * cos - v * sin;
      packed[2 * i + 1] = this.y + u * sin + v * cos;
    }
    return unpackPoints(packed);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Ellipse.fromJSON(JSON.stringify(new Ellipse([1, 2], 5, 3)))
   */
  static fromJSON(json: unknown): Ellipse {
    return restore(
      "Ellipse",
      json,
      { center: [0], a: 0, b: 0, angle: 0, coverage: 0 },
      ({ center, a, b, angle, coverage }) => {
        checkNumber("coverage", coverage, 0, 1);
        return ellipseOf([...packPoint("center", center), a, b, angle], coverage);
      },
    );
  }

  /** The centre, the semi-axes, the angle and any coverage below 1 as text. */
  toString(): string {
    const { center, a, b, angle, coverage } = this;
    return describe("Ellipse", { center, a, b, angle, ...(coverage < 1 && { coverage }) });
  }

  /** What `JSON.stringify` writes: the centre, the semi-axes, the angle and the coverage. */
  toJSON(): { center: number[]; a: number; b: number; angle: number; coverage: number } {
    const { x, y, a, b, angle, coverage } = this;
    return { center: [x, y], a, b, angle, coverage };
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private alongAxes(point: PointLike): [number, number] {
    const [x, y] = packPoint("The point", point);
    const [cos, sin] = [Math.cos(this.angle), Math.sin(this.angle)];
    return [(x - this.x) * cos + (y - this.y) * sin, (y - this.y) * cos - (x - this.x) * sin];
  }
}

export function ellipseOf([x, y, a, b, angle]: readonly number[], coverage: number = 1): Ellipse {
  return Object.assign(new Ellipse([x, y], a, b, angle), { coverage });
}
