import { checkInterrupt } from "../../core/host.ts";
import { type EdgePoints, lastOf, type Path, turnBetween } from "./edge-points.ts";

const SMALLEST_CELL = 8;
/** How many points back the direction of an end is measured from. */
const END_REACH = 6;

/** The ends of paths, to be looked up by place. Path i has the ends 2i and 2i + 1, so `end ^ 1` is its other end. */
export class PathEnds {
  readonly points: number[];
  private readonly edges: EdgePoints;
  /** The direction in which each end leaves its path. */
  private readonly headings: number[];
  private readonly cellSize: number;
  private readonly columns: number;
  private readonly cells: Map<number, number[]> = new Map();

  /** `reach` is the usual distance of a search. */
  constructor(edges: EdgePoints, paths: readonly Path[], reach: number) {
    this.edges = edges;
    this.points = paths.flatMap((path) => [path[0], lastOf(path)]);
    this.headings = paths.flatMap((path) => {
      const back = Math.min(END_REACH, Math.ceil(path.length / 3), path.length - 1);
      return [edges.heading(path[back], path[0]), edges.heading(path[path.length - 1 - back], lastOf(path))];
    });
    this.cellSize = Math.max(SMALLEST_CELL, reach);
    this.columns = Math.ceil(edges.width / this.cellSize);
    for (const [end, point] of this.points.entries()) {
      checkInterrupt();
      const key =
        this.cellOf(edges.rows[point], edges.height) * this.columns + this.cellOf(edges.cols[point], edges.width);
      if (!this.cells.get(key)?.push(end)) this.cells.set(key, [end]);
    }
  }

  /** The ends within a distance of (x, y). */
  near(x: number, y: number, distance: number): number[] {
    const { edges } = this;
    const found: number[] = [];
    const [left, right] = [this.cellOf(x - distance - 1, edges.width), this.cellOf(x + distance + 1, edges.width)];
    const bottom = this.cellOf(y + distance + 1, edges.height);
    for (let row = this.cellOf(y - distance - 1, edges.height); row <= bottom; row++) {
      checkInterrupt();
      for (let col = left; col <= right; col++) {
        for (const end of this.cells.get(row * this.columns + col) ?? []) {
          const point = this.points[end];
          if ((edges.x[point] - x) ** 2 + (edges.y[point] - y) ** 2 <= distance ** 2) found.push(end);
        }
      }
    }
    return found;
  }

  /** The ends of other paths across a gap of at most so many missing pixels. */
  across(end: number, gap: number): number[] {
    const point = this.points[end];
    return this.near(this.edges.x[point], this.edges.y[point], gap + 1.5).filter((other) => other >> 1 !== end >> 1);
  }

  distance(end: number, other: number): number {
    return this.edges.distance(this.points[end], this.points[other]);
  }

  /** The turns from one path on to the straight way across the gap, and from that on to the other path. */
  turns(end: number, other: number): [number, number] {
    const [leaving, entering] = [this.headings[end], this.headings[other] + Math.PI];
    // So short a gap has no direction to speak of.
    const isTouching = this.distance(end, other) < 2;
    const way = isTouching
      ? leaving + turnBetween(leaving, entering) / 2
      : this.edges.heading(this.points[end], this.points[other]);
    return [turnBetween(leaving, way), turnBetween(way, entering)];
  }

  private cellOf(coordinate: number, size: number): number {
    return Math.floor(Math.max(0, Math.min(size - 1, coordinate)) / this.cellSize);
  }
}
