import type { Rect } from "../../core/rectangle.ts";
import type { Triple, View } from "../scene/description.ts";
import { fractionOf } from "../scene/fraction.ts";
import type { Stage } from "./stage.ts";

/** A parallel projection of a stage. Its points are `placed`: in the units of the stage's box. */
export class Camera {
  readonly sides: Triple;
  /** Unit vectors: to the right and up in the picture, and toward the viewer. */
  readonly right: Triple;
  readonly up: Triple;
  readonly toward: Triple;
  /** The point in the middle of the picture. */
  readonly target: Triple;
  /** The length in the picture of one unit of the box. */
  readonly unit: number;
  private readonly intervals: Stage["intervals"];
  private readonly originX: number;
  private readonly originY: number;

  /** At zoom 1, the box just fits in `frame`. */
  constructor({ sides, intervals }: Stage, { azimuth, elevation, zoom, center }: View, frame: Rect) {
    this.sides = sides;
    this.intervals = intervals;
    const [sinA, cosA, sinE, cosE] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
    this.right = [-sinA, cosA, 0];
    this.up = [-sinE * cosA, -sinE * sinA, cosE];
    this.toward = [cosE * cosA, cosE * sinA, sinE];
    this.target = center ? (center.map((value, axis) => this.place(axis, value)) as Triple) : [0, 0, 0];
    const reach = (direction: Triple): number => dot(sides, direction.map(Math.abs) as Triple);
    this.unit = zoom * Math.min(frame.width / reach(this.right), frame.height / reach(this.up));
    this.originX = frame.x + frame.width / 2 - this.unit * dot(this.target, this.right);
    this.originY = frame.y + frame.height / 2 + this.unit * dot(this.target, this.up);
  }

  /** Where a value lies along a side of the box. */
  place(axis: number, value: number): number {
    const [low, high] = this.intervals[axis];
    return (fractionOf(value, low, high) - 0.5) * this.sides[axis];
  }

  /** The value at a place along a side of the box. */
  valueAt(axis: number, place: number): number {
    const [low, high] = this.intervals[axis];
    const fraction = place / this.sides[axis] + 0.5;
    return low * (1 - fraction) + high * fraction;
  }

  screenX(placed: Triple): number {
    return this.originX + this.unit * dot(placed, this.right);
  }

  screenY(placed: Triple): number {
    return this.originY - this.unit * dot(placed, this.up);
  }
}

export function dot(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
