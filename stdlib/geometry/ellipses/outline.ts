import { fitEllipse } from "../fitting/ellipse.ts";
import { refineEllipse } from "../fitting/ellipse-refinement.ts";
import type { Fit } from "../fitting/fitter.ts";
import type { EdgePoints, Path } from "./edge-points.ts";

/** An ellipse in the form that measures many points quickly. */
export class Outline {
  readonly x: number;
  readonly y: number;
  readonly a: number;
  readonly b: number;
  readonly angle: number;
  private readonly cos: number;
  private readonly sin: number;

  constructor(x: number, y: number, a: number, b: number, angle: number) {
    this.x = x;
    this.y = y;
    this.a = a;
    this.b = b;
    this.angle = angle;
    this.cos = Math.cos(angle);
    this.sin = Math.sin(angle);
  }

  /** The direct fit, where the points determine one. */
  static fit(points: Float64Array): Outline | undefined {
    return points.length < 10 ? undefined : outlineOf(fitEllipse(points));
  }

  /** The fit with the least squared distances, which a partly hidden ellipse needs: the direct one makes it too small. */
  static fitClosely(points: Float64Array): Outline | undefined {
    const direct = Outline.fit(points);
    return direct && outlineOf(refineEllipse(direct.parameters, points));
  }

  get parameters(): number[] {
    return [this.x, this.y, this.a, this.b, this.angle];
  }

  /** By Ramanujan's approximation. */
  get perimeter(): number {
    const { a, b } = this;
    return Math.PI * (3 * (a + b) - Math.sqrt((3 * a + b) * (a + 3 * b)));
  }

  /** The distance of a point outside the outline, negative inside: exact for circles, and else to first order. */
  offset(x: number, y: number): number {
    const u = this.u(x, y);
    const v = this.v(x, y);
    const squared = u * u + v * v;
    if (squared === 0) return -this.b;
    return (squared - Math.sqrt(squared)) / Math.sqrt((u / this.a) ** 2 + (v / this.b) ** 2);
  }

  /** The cosine between a unit vector and the outward normal of the similar ellipse through (x, y). */
  facing(x: number, y: number, dx: number, dy: number): number {
    const along = this.u(x, y) / this.a;
    const across = this.v(x, y) / this.b;
    const product = along * (dx * this.cos + dy * this.sin) + across * (dy * this.cos - dx * this.sin);
    return product / Math.sqrt(along * along + across * across);
  }

  /** The parameter t of (a cos t, b sin t) that belongs to a point. */
  phase(x: number, y: number): number {
    return Math.atan2(this.v(x, y), this.u(x, y));
  }

  pointAt(phase: number): [number, number] {
    const along = this.a * Math.cos(phase);
    const across = this.b * Math.sin(phase);
    return [this.x + along * this.cos - across * this.sin, this.y + along * this.sin + across * this.cos];
  }

  /** The length of outline for each radian of the phase. */
  speedAt(phase: number): number {
    return Math.sqrt(this.b ** 2 + (this.a ** 2 - this.b ** 2) * Math.sin(phase) ** 2);
  }

  curvatureAt(phase: number): number {
    const speed = this.speedAt(phase);
    return (this.a * this.b) / (speed * speed * speed);
  }

  /** The root of the mean squared offset. */
  scatter(edges: EdgePoints, points: Path): number {
    let sum = 0;
    for (const point of points) sum += this.offset(edges.x[point], edges.y[point]) ** 2;
    return Math.sqrt(sum / points.length);
  }

  /** With `v`, the coordinates in which the outline is the unit circle. */
  private u(x: number, y: number): number {
    return ((x - this.x) * this.cos + (y - this.y) * this.sin) / this.a;
  }

  private v(x: number, y: number): number {
    return ((y - this.y) * this.cos - (x - this.x) * this.sin) / this.b;
  }
}

function outlineOf(fit: Fit): Outline | undefined {
  if (typeof fit === "string" || !(fit[3] > 0 && fit[2] < Infinity)) return undefined;
  return new Outline(fit[0], fit[1], fit[2], fit[3], fit[4]);
}
