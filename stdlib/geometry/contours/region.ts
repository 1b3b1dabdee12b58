import { checkInteger } from "../../core/checks.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import { restore } from "../../core/json.ts";
import type { Rect } from "../../core/rectangle.ts";
import { Channel8 } from "../../image/channel.ts";
import { findComponents, splitRuns } from "../../image/regions/components.ts";
import {
  boundingBoxOf,
  mergeRuns,
  pairUp,
  pushRun,
  type Runs,
  readingOrder,
  runAt,
  runsOfMask,
} from "../../image/regions/runs.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import { sortedIndices } from "../../linalg/arrays/order.ts";
import type { Mask } from "../../linalg/mask.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { gridOf } from "../../linalg/operands.ts";
import type { PointLike } from "../../linalg/point.ts";
import { gatherPoints, type PointList, packPoint, packPoints, unpackPoints } from "../../linalg/point-list.ts";
import { type Vector2, vec } from "../../linalg/vector.ts";
import { fillBorders, traceBorders } from "./borders.ts";

/** The options of `Region.components`. */
export interface ComponentOptions {
  /** With 8, the default, pixels that share only a corner are connected; with 4 they must share a side. */
  connectivity?: 4 | 8;
  /** `"position"`, the default, is the reading order of first pixels; `"area"` puts the largest first. */
  sortBy?: "position" | "area";
}

const FARTHEST = 1e9;

/**
 * A set of pixels, in any number of pieces and with any holes. It never changes. Lists of points come out in reading
 * order, row by row from left to right, except for borders.
 * @example
 * Region.fromMask([[1, 1, 0, 1], [1, 1, 0, 0]]).components().map((part) => part.area)
 */
export class Region {
  private readonly runs: Runs;

  private constructor(runs: Runs) {
    this.runs = runs;
  }

  /**
   * The pixels of a channel or matrix that are neither zero nor NaN.
   * @example
   * Region.fromMask([[0, 1], [1, 1]]).area
   */
  static fromMask(mask: MatrixLike | Mask): Region {
    return new Region(runsOfMask(gridOf(mask)));
  }

  /**
   * The region of these pixels, which may come in any order and repeat.
   * @example
   * Region.fromAreaPoints([[2, 1], [1, 1]]).boundingBox
   */
  static fromAreaPoints(points: PointList): Region {
    const pixels = packPixels("points", points);
    const runs = new IntegerList();
    for (let i = 0; i < pixels.length; i += 2) pushRun(runs, pixels[i + 1], pixels[i], pixels[i]);
    return new Region(mergeRuns(runs.values()));
  }

  /**
   * The pixels on and inside closed borders, of which one inside another makes a hole. Straight lines join points
   * that are not neighbours, so a polygon's corners will do.
   * @example
   * Region.fromBorderPoints([[[0, 0], [4, 0], [4, 4], [0, 4]]]).area
   */
  static fromBorderPoints(borders: readonly PointList[]): Region {
    return new Region(fillBorders(borders.map((border, index) => packPixels(`borders[${index}]`, border))));
  }

  /**
   * The region whose rows begin and end at these pixels, which may come in any order.
   * @example
   * Region.fromInOutPoints([[1, 0], [4, 0], [2, 1], [2, 1]]).area
   */
  static fromInOutPoints(points: PointList): Region {
    const runs = new IntegerList();
    pairUp(packPixels("points", points), runs);
    return new Region(mergeRuns(runs.values()));
  }

  /**
   * Any points in reading order: by y, and then by x.
   * @example
   * Region.sortPoints([[0, 2], [5, 1], [3, 1]])
   */
  static sortPoints(points: PointList): Vector2[] {
    const packed = packPoints("points", points);
    const indices = readingOrder(packed, 2, 0, 1).map((offset) => offset / 2);
    return unpackPoints(gatherPoints(packed, 2, indices));
  }

  /** The number of pixels. */
  get area(): number {
    let area = 0;
    this.forEachRun((_, first, last) => {
      area += last - first + 1;
    });
    return area;
  }

  /** The mean of the pixels' centres. An empty region has none, which is a `RangeError`. */
  get centroid(): Vector2 {
    const { area } = this;
    if (area === 0) throw new RangeError("An empty region has no centroid");
    let [sumX, sumY] = [0, 0];
    this.forEachRun((y, first, last) => {
      sumX += ((last - first + 1) * (first + last)) / 2;
      sumY += (last - first + 1) * y;
    });
    return vec(sumX / area, sumY / area);
  }

  /** The smallest rectangle that holds every pixel; all zeros for an empty region. */
  get boundingBox(): Rect {
    return boundingBoxOf(this.runs);
  }

  /**
   * Whether the pixel nearest to a point belongs to the region.
   * @example
   * Region.fromMask([[0, 1]]).contains([1, 0])
   */
  contains(point: PointLike): boolean {
    const [x, y] = packPoint("The point", point);
    return runAt(this.runs, Math.round(x), Math.round(y)) >= 0;
  }

  /**
   * The connected pieces.
   * @example
   * Region.fromMask([[1, 0, 0], [0, 1, 1]]).components({ connectivity: 4, sortBy: "area" })
   */
  components(options: ComponentOptions = {}): Region[] {
    const { connectivity = 8, sortBy = "position" } = options;
    const parts = splitRuns(this.runs, findComponents(this.runs, connectivity)).map((runs) => new Region(runs));
    if (sortBy === "position") return parts;
    const areas = parts.map((part) => part.area);
    const order = sortedIndices(parts.length, (i, j) => areas[i] > areas[j]);
    return Array.from(order, (index) => parts[index]);
  }

  /**
   * Every pixel.
   * @example
   * Region.fromMask([[0, 1], [1, 1]]).areaPoints()
   */
  areaPoints(): Vector2[] {
    const packed = allocate(Float64Array, 2 * this.area);
    let length = 0;
    this.forEachRun((y, first, last) => {
      for (let x = first; x <= last; x++) {
        packed[length++] = x;
        packed[length++] = y;
      }
    });
    return unpackPoints(packed);
  }

  /**
   * One closed chain of the region's own pixels, joined by sides or corners, around each piece and each hole. Outer
   * borders run clockwise in the picture and come before their holes, which run anticlockwise.
   * @example
   * Region.fromMask([[1, 1, 1], [1, 0, 1], [1, 1, 1]]).borderPoints()
   */
  borderPoints(): Vector2[][] {
    return traceBorders(this.runs).map((chain) => {
      const packed = allocate(Float64Array, chain.length);
      packed.set(chain);
      return unpackPoints(packed);
    });
  }

  /**
   * The first and the last pixel of each stretch of a row. A stretch of one pixel gives that pixel twice.
   * @example
   * Region.fromMask([[1, 1, 1, 0, 1]]).inOutPoints()
   */
  inOutPoints(): Vector2[] {
    const packed = allocate(Float64Array, (4 * this.runs.length) / 3);
    this.forEachRun((y, first, last, index) => packed.set([first, y, last, y], 4 * index));
    return unpackPoints(packed);
  }

  /**
   * A channel that is 255 in the region and 0 elsewhere. It shows the rectangle `window`, which by default reaches
   * from the origin to the region's far corner.
   * @example
   * const region = Region.fromAreaPoints([[2, 1], [3, 2]])
   * console.log(region.toMask({ width: 5, height: 4 }), region.toMask(region.boundingBox))
   */
  toMask(window: Partial<Rect> = {}): Channel8 {
    const box = this.boundingBox;
    if ((window.x === undefined && box.x < 0) || (window.y === undefined && box.y < 0)) {
      throw new RangeError("The region has negative coordinates: give the mask's x and y, or pass boundingBox");
    }
    const { x = 0, y = 0 } = window;
    const { width = Math.max(0, box.x + box.width - x), height = Math.max(0, box.y + box.height - y) } = window;
    checkInteger("x", x, -FARTHEST, FARTHEST);
    checkInteger("y", y, -FARTHEST, FARTHEST);
    checkInteger("width", width);
    checkInteger("height", height);
    const mask = Channel8.zeros(height, width);
    this.forEachRun((row, first, last) => {
      const [start, end] = [Math.max(0, first - x), Math.min(width, last + 1 - x)];
      const offset = (row - y) * width;
      if (row >= y && row < y + height && start < end) mask.grid.data.fill(255, offset + start, offset + end);
    });
    return mask;
  }

  /** Whether both hold the same pixels. */
  equals(other: Region): boolean {
    const { runs } = this;
    if (runs.length !== other.runs.length) return false;
    for (let i = 0; i < runs.length; i++) if (runs[i] !== other.runs[i]) return false;
    return true;
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Region.fromJSON(JSON.stringify(Region.fromMask([[0, 1]])))
   */
  static fromJSON(json: unknown): Region {
    return restore("Region", json, [[0]], Region.fromInOutPoints);
  }

  /** The area and the bounding box as text. */
  toString(): string {
    return describe("Region", { area: this.area, ...this.boundingBox });
  }

  /** What `JSON.stringify` writes: the points that `fromInOutPoints` takes. */
  toJSON(): number[][] {
    return this.inOutPoints().map((point) => point.toArray());
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private forEachRun(visit: (y: number, first: number, last: number, index: number) => void): void {
    const { runs } = this;
    for (let i = 0; i < runs.length; i += 3) {
      checkInterrupt();
      visit(runs[i], runs[i + 1], runs[i + 2], i / 3);
    }
  }
}

function packPixels(name: string, points: PointList): Float64Array {
  const packed = packPoints(name, points);
  const bad = packed.findIndex((value) => !Number.isInteger(value) || Math.abs(value) > FARTHEST);
  if (bad >= 0) checkInteger(`Each coordinate of ${name}[${bad >> 1}]`, packed[bad], -FARTHEST, FARTHEST);
  return packed;
}
