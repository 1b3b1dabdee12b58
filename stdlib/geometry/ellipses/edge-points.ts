import { allocate, checkInterrupt, reserve } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";

/** Indices of edge points, in order along a curve. */
export type Path = number[];

/** What the paths, lines and arcs of all the stages take for each point, as V8 lays them out. */
const BYTES_PER_POINT = 160;
const BLOCK_BITS = 7;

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
  /** A lookup of one byte a pixel: the index of each block's first point, and each point's place in its block, from 1. */
  private readonly blockStarts: Int32Array;
  private readonly places: Uint8Array;
  private buffer: Float64Array = new Float64Array(0);

  /** `mask` holds 255 at each edge pixel, row after row. */
  constructor(mask: Uint8Array, width: number, height: number, blurVariance: number) {
    [this.width, this.height, this.blurVariance] = [width, height, blurVariance];
    const pixels = markedPixels(mask);
    this.count = pixels.length;
    reserve(this.count * BYTES_PER_POINT);
    this.blockStarts = allocate(Int32Array, (mask.length >> BLOCK_BITS) + 1);
    this.places = allocate(Uint8Array, mask.length);
    [this.cols, this.rows] = [0, 1].map(() => allocate(Int32Array, this.count));
    [this.x, this.y, this.normalX, this.normalY] = [0, 1, 2, 3].map(() => allocate(Float64Array, this.count));
    this.strength = allocate(Float64Array, this.count);
    this.neighbours = allocate(Int32Array, 2 * this.count).fill(-1);
    for (let point = 0; point < pixels.length; point++) {
      const block = pixels[point] >> BLOCK_BITS;
      if (point === 0 || block !== pixels[point - 1] >> BLOCK_BITS) this.blockStarts[block] = point;
      this.places[pixels[point]] = point - this.blockStarts[block] + 1;
      this.cols[point] = pixels[point] % width;
      this.rows[point] = Math.floor(pixels[point] / width);
    }
    this.x.set(this.cols);
    this.y.set(this.rows);
  }

  get isEdgeMap(): boolean {
    return this.blurVariance === 0;
  }

  /** Points are never placed better than this, so a smaller scatter about a curve proves no more. */
  get precision(): number {
    return this.isEdgeMap ? 0.22 : 0.08;
  }

  /** The point in a pixel, or -1. */
  at(col: number, row: number): number {
    if (col < 0 || row < 0 || col >= this.width || row >= this.height) return -1;
    const pixel = row * this.width + col;
    const place = this.places[pixel];
    return place === 0 ? -1 : this.blockStarts[pixel >> BLOCK_BITS] + place - 1;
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

  /** The strength that this share of the points stay below. */
  strengthAtRank(points: Path, share: number): number {
    checkInterrupt();
    const strengths = new Float64Array(points.length);
    for (let i = 0; i < points.length; i++) strengths[i] = this.strength[points[i]];
    return strengths.sort()[Math.floor(share * points.length)];
  }

  setNormal(point: number, dx: number, dy: number): void {
    const length = Math.sqrt(dx * dx + dy * dy) || 1;
    this.normalX[point] = dx / length;
    this.normalY[point] = dy / length;
  }

  /** The places of the points, in a buffer that the next call overwrites. */
  packed(path: Path): Float64Array {
    if (this.buffer.length < 2 * path.length) this.buffer = allocate(Float64Array, 4 * path.length);
    const packed = this.buffer.subarray(0, 2 * path.length);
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
