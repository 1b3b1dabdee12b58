import type { Rect } from "../../core/rectangle.ts";
import type { Interval, Space } from "../scene/description.ts";
import { extentOf, fractionOf, widened } from "../scene/values.ts";

export type Triple = [number, number, number];

/** The box around the data is lower than it is wide, unless its units are equal. */
const PROPORTIONS: Triple = [1, 1, 0.7];

/** A parallel projection of the box around a figure's data. The box is centred on the origin, and at most 1 long. */
export class Camera {
  readonly intervals: readonly Interval[];
  readonly sides: Triple;
  /** Unit vectors: to the right and up in the picture, and toward the viewer. */
  readonly right: Triple;
  readonly up: Triple;
  readonly toward: Triple;
  private readonly centreX: number;
  private readonly centreY: number;
  private readonly unit: number;

  /** At zoom 1, the box just fits in `frame`. */
  constructor({ layers, azimuth, elevation, zoom, equalAspect }: Space, frame: Rect) {
    this.intervals = (["xs", "ys", "zs"] as const).map((name) => widened(extentOf(layers.map((layer) => layer[name]))));
    const spans = this.intervals.map(([low, high]) => high / 2 - low / 2);
    this.sides = equalAspect ? (spans.map((span) => span / Math.max(...spans)) as Triple) : PROPORTIONS;
    const [sinA, cosA, sinE, cosE] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
    this.right = [-sinA, cosA, 0];
    this.up = [-sinE * cosA, -sinE * sinA, cosE];
    this.toward = [cosE * cosA, cosE * sinA, sinE];
    const reach = (direction: Triple): number => dot(this.sides, direction.map(Math.abs) as Triple);
    this.unit = zoom * Math.min(frame.width / reach(this.right), frame.height / reach(this.up));
    this.centreX = frame.x + frame.width / 2;
    this.centreY = frame.y + frame.height / 2;
  }

  /** Where a value lies along a side of the box. */
  place(axis: number, value: number): number {
    const interval = this.intervals[axis];
    return (fractionOf(value, interval[0], interval[1]) - 0.5) * this.sides[axis];
  }

  screenX(placed: Triple): number {
    return this.centreX + this.unit * dot(placed, this.right);
  }

  screenY(placed: Triple): number {
    return this.centreY - this.unit * dot(placed, this.up);
  }

  /** Greater is nearer. */
  nearness(placed: Triple): number {
    return dot(placed, this.toward);
  }
}

export function dot(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
