import { allocate, reserve } from "../../runtime/host.ts";
import { IntegerList } from "../contours/integer-list.ts";

/** Indices of edge points, in order along a curve. */
export type Path = number[];

/** What the paths, lines and arcs of all the stages take for each point, as V8 lays them out. */
const BYTES_PER_POINT = 160;

/** The pixels of an edge map, each with the place and the direction of the edge that passes through it. */
export class EdgePoints {
  readonly width: number;
  readonly height: number;
  readonly count: number;
  readonly cols: Int32Array;
  readonly rows: Int32Array;
  /** The pixel's centre, until something better is known. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** A unit vector across the edge, toward the bright side if there is one. Zero until it is known. */
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  /** The slope across the edge; 0 in an edge map. */
  readonly strength: Float64Array;
  /** The points before and after each one in its chain, or -1. */
  readonly neighbours: Int32Array;
  /** The variance of the blur that went into finding the edges; 0 for an edge map. */
  readonly blurVariance: number;
  /** For each pixel, the index of its point plus one. */
  private readonly labels: Int32Array;

  /** `mask` holds 255 at each edge pixel, row after row. */
  constructor(mask: Uint8Array, width: number, height: number, blurVariance: number) {
    [this.width, this.height, this.blurVariance] = [width, height, blurVariance];
    const pixels = markedPixels(mask);
    this.count = pixels.length;
    reserve(this.count * BYTES_PER_POINT);
    this.labels = allocate(Int32Array, mask.length);
    [this.cols, this.rows] = [0, 1].map(() => allocate(Int32Array, this.count));
    [this.x, this.y, this.normalX, this.normalY] = [0, 1, 2, 3].map(() => allocate(Float64Array, this.count));
    this.strength = allocate(Float64Array, this.count);
    this.neighbours = allocate(Int32Array, 2 * this.count).fill(-1);
    for (let point = 0; point < pixels.length; point++) {
      this.labels[pixels[point]] = point + 1;
      this.cols[point] = pixels[point] % width;
      this.rows[point] = Math.floor(pixels[point] / width);
    }
    this.x.set(this.cols);
    this.y.set(this.rows);
  }

  /** The point in a pixel, or -1. */
  at(col: number, row: number): number {
    return col < 0 || row < 0 || col >= this.width || row >= this.height ? -1 : this.labels[row * this.width + col] - 1;
  }

  distance(from: number, to: number): number {
    return Math.sqrt((this.x[to] - this.x[from]) ** 2 + (this.y[to] - this.y[from]) ** 2);
  }

  /** The direction from one point to another. */
  heading(from: number, to: number): number {
    return Math.atan2(this.y[to] - this.y[from], this.x[to] - this.x[from]);
  }

  /** The cosine between two normals: negative for the two sides of a stripe. */
  agreement(first: number, second: number): number {
    return this.normalX[first] * this.normalX[second] + this.normalY[first] * this.normalY[second];
  }

  setNormal(point: number, dx: number, dy: number): void {
    const length = Math.sqrt(dx * dx + dy * dy) || 1;
    this.normalX[point] = dx / length;
    this.normalY[point] = dy / length;
  }

  packed(path: Path): Float64Array {
    const packed = new Float64Array(2 * path.length);
    for (let i = 0; i < path.length; i++) {
      packed[2 * i] = this.x[path[i]];
      packed[2 * i + 1] = this.y[path[i]];
    }
    return packed;
  }
}

/** The offsets of the pixels that hold 255. */
export function markedPixels(mask: Uint8Array): Int32Array {
  const pixels = new IntegerList();
  for (let pixel = mask.indexOf(255); pixel >= 0; pixel = mask.indexOf(255, pixel + 1)) pixels.push(pixel);
  return pixels.values();
}

export function lastOf<T>(list: readonly T[]): T {
  return list[list.length - 1];
}

/** The signed change from one direction to another, from −π to π. */
export function turnBetween(from: number, to: number): number {
  return to - from - 2 * Math.PI * Math.round((to - from) / (2 * Math.PI));
}
