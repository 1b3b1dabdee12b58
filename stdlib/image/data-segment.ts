import { checkIndex, checkInteger } from "../core/checks.ts";
import { allocateElements, type ElementType, storable } from "../core/element-type.ts";
import { ShapeError } from "../core/errors.ts";
import { allocateGrid, columnOf, type Grid, indexAt, packedGrid, sizeOf, stridedView } from "../core/grid.ts";
import { reserve } from "../core/host.ts";
import { refuseJSON } from "../core/json.ts";
import { areClose } from "../linalg/arrays/compare.ts";
import { copyInto, fillGrid } from "../linalg/arrays/copy.ts";
import { checkedColumn } from "../linalg/arrays/views.ts";
import { Matrix, type MatrixLike } from "../linalg/matrix.ts";
import { gridOf, lineOf } from "../linalg/operands.ts";
import type { PointLike } from "../linalg/point.ts";
import { Vector, type VectorLike } from "../linalg/vector.ts";
import { AnyChannel } from "./channel.ts";
import { Image } from "./image.ts";
import { pixelPoint } from "./pixels/checks.ts";
import { joinedPlanes } from "./pixels/raster.ts";

const MOST_COMPONENTS = 2 ** 16;
/** The view of one component, as V8 lays it out. */
const BYTES_PER_PLANE = 96;

/**
 * A strided view of elements that each have the same number of components, such as pixels or the points of a cloud.
 * It may be organised in rows. Writing to it changes the matrix, image or vector that it views.
 * @example
 * const cloud = mat([[1, 2, 3, 0.5], [4, 5, 6, 0.25]])
 * DataSegment.view(cloud).selectComponents(0, 3).set(1, [0, 0, 9])
 */
export class DataSegment implements Iterable<Vector> {
  /** One grid for each component; a single row unless the segment is organised. */
  private readonly planes: readonly Grid[];
  /** Whether the elements stand in rows, so that `at` and `setAt` apply. */
  readonly isOrganized: boolean;

  /** @internal */
  constructor(planes: readonly Grid[], isOrganized: boolean) {
    this.planes = planes;
    this.isOrganized = isOrganized;
  }

  /**
   * A packed segment with storage of its own.
   * @example
   * DataSegment.zeros(6, 3, { type: "f32" }).organize(3, 2)
   */
  static zeros(
    length: number,
    components: number,
    options: {
      /** The element type of the components; `"f64"` by default. */
      type?: ElementType;
    } = {},
  ): DataSegment {
    checkInteger("The length", length);
    checkComponents(components);
    const { type = "f64" } = options;
    const line = packedGrid(type, allocateElements(type, length * components), 1, length * components);
    return new DataSegment(planesAlong(line, components, 0, components, length), false);
  }

  /**
   * A view of the pixels of an image or a channel, which is organised, or of the rows of a matrix.
   * @example
   * DataSegment.view(Image.create(4, 2, { color: "orange" })).at([3, 1])
   */
  static view(source: Image | MatrixLike): DataSegment {
    if (source instanceof Image) return new DataSegment(source.planes, true);
    if (source instanceof AnyChannel) return new DataSegment([source.grid], true);
    const grid = gridOf(source);
    checkComponents(grid.cols);
    return new DataSegment(
      Array.from({ length: grid.cols }, (_, col) => checkedColumn(grid, col)),
      false,
    );
  }

  /**
   * A view of elements that lie at even steps in a vector. A plain or typed array is copied first.
   * @example
   * DataSegment.viewFlat(vec(1, 2, 0, 3, 4, 0), 2, { stride: 3 }).toMatrix()
   */
  static viewFlat(
    values: VectorLike,
    components: number,
    options: {
      /** The index of the first element's first component; 0 by default. */
      offset?: number;
      /** How far each element starts after the one before; the number of components by default. */
      stride?: number;
      /** The number of elements; as many as fit by default. */
      length?: number;
    } = {},
  ): DataSegment {
    const line = lineOf(values);
    const { offset = 0, stride = components } = options;
    checkComponents(components);
    checkInteger("The offset", offset, 0, line.cols);
    checkInteger("The stride", stride, components);
    const fitting = Math.floor((line.cols - offset - components) / stride) + 1;
    const { length = fitting } = options;
    checkInteger("The length", length, 0, fitting);
    return new DataSegment(planesAlong(line, components, offset, stride, length), false);
  }

  /** The number of elements. */
  get length(): number {
    return sizeOf(this.planes[0]);
  }

  /** The number of components in each element. */
  get components(): number {
    return this.planes.length;
  }

  /** The number of elements in a row: all of them, unless the segment is organised. */
  get width(): number {
    return this.planes[0].cols;
  }

  /** The number of rows: 1, unless the segment is organised. */
  get height(): number {
    return this.planes[0].rows;
  }

  /** How the components are stored. */
  get type(): ElementType {
    return this.planes[0].type;
  }

  /** Whether the elements and their components follow one another in memory without a gap. */
  get isPacked(): boolean {
    const joined = joinedPlanes(this.planes);
    return joined !== undefined && (joined.rows <= 1 || joined.rowStride === joined.cols);
  }

  /**
   * A copy of an element. Rows follow one another.
   * @operator []
   * @example
   * DataSegment.view([[1, 2], [3, 4]]).get(1)
   */
  get(index: number): Vector {
    const [row, col] = this.placeOf(index);
    return Vector.from(this.planes.map((plane) => plane.data[indexAt(plane, row, col)]));
  }

  /**
   * Changes an element. A number stands for every component. Integer types round and saturate.
   * @operator []=
   * @example
   * DataSegment.zeros(2, 3).set(1, [1, 2, 3])
   */
  set(index: number, element: VectorLike | number): void {
    const [row, col] = this.placeOf(index);
    const values = this.valuesOf(element);
    for (const [k, plane] of this.planes.entries()) plane.data[indexAt(plane, row, col)] = values[k];
  }

  /**
   * A copy of the element at a point (x, y) of an organised segment.
   * @example
   * DataSegment.zeros(6, 3).organize(3, 2).at([2, 1])
   */
  at(point: PointLike): Vector {
    return this.get(this.indexOfPoint(point));
  }

  /**
   * Changes the element at a point (x, y) of an organised segment.
   * @example
   * DataSegment.zeros(6, 3).organize(3, 2).setAt([2, 1], [1, 2, 3])
   */
  setAt(point: PointLike, element: VectorLike | number): void {
    this.set(this.indexOfPoint(point), element);
  }

  /**
   * Makes every element the same. A number stands for every component.
   * @example
   * DataSegment.zeros(2, 3).fill([0, 0, 1])
   */
  fill(element: VectorLike | number): this {
    const values = this.valuesOf(element);
    for (const [k, plane] of this.planes.entries()) fillGrid(plane, values[k]);
    return this;
  }

  /**
   * Copies the values of a segment with as many elements and components, whatever its type and strides. Integer types
   * round and saturate. The two may overlap.
   * @example
   * DataSegment.zeros(1, 2, { type: "u8" }).setAll(DataSegment.view([[1.6, 300]]))
   */
  setAll(source: DataSegment): this {
    if (source.length !== this.length || source.components !== this.components) {
      throw new ShapeError(`Cannot copy ${source.describeSize()} to ${this.describeSize()}`);
    }
    const { planes } = source.planes[0].data === this.planes[0].data ? source.clone() : source;
    for (const [k, plane] of this.planes.entries()) copyInto(plane, planes[k]);
    return this;
  }

  /**
   * A packed copy of another element type, with the same values. Integer types round and saturate.
   * @example
   * DataSegment.view([[1.6, 300]]).cast("u8")
   */
  cast(type: ElementType): DataSegment {
    const copy = DataSegment.zeros(this.length, this.components, { type }).setAll(this);
    return this.isOrganized ? copy.organize(this.width, this.height) : copy;
  }

  /**
   * A packed copy that shares nothing with this segment.
   * @example
   * DataSegment.viewFlat([1, 2, 0, 3, 4, 0], 2, { stride: 3 }).clone().isPacked
   */
  clone(): DataSegment {
    return this.cast(this.type);
  }

  /**
   * A view of the same elements in `height` rows of `width`.
   * @example
   * DataSegment.zeros(6, 3).organize(3, 2)
   */
  organize(width: number, height: number): DataSegment {
    checkInteger("The width", width);
    checkInteger("The height", height);
    if (width * height !== this.length) {
      throw new ShapeError(`Cannot organize ${this.length} elements in ${height} rows of ${width}`);
    }
    const [{ rows, cols, rowStride, colStride }] = this.planes;
    if (rows > 1 && rowStride !== cols * colStride) {
      throw new ShapeError("Cannot organize a segment anew that has gaps between its rows: clone it first");
    }
    return new DataSegment(
      this.planes.map((plane) => stridedView(plane, 0, 0, height, width, width * colStride, colStride)),
      true,
    );
  }

  /**
   * A view of `count` components of each element, from `first` on.
   * @example
   * DataSegment.view([[1, 2, 3, 0.5]]).selectComponents(0, 3)
   */
  selectComponents(first: number, count: number): DataSegment {
    checkIndex("Component", first, this.components);
    checkInteger("The number of components", count, 1, this.components - first);
    return new DataSegment(this.planes.slice(first, first + count), this.isOrganized);
  }

  /**
   * Whether there are as many elements and components, and no value differs by more than the tolerance. Types, strides
   * and rows may differ.
   * @example
   * DataSegment.view([[1, 2]]).equals(DataSegment.view([[1.01, 2]]), 0.1)
   */
  equals(other: DataSegment, tolerance: number = 0): boolean {
    if (other.length !== this.length || other.components !== this.components) return false;
    const hasSameRows = other.width === this.width && other.height === this.height;
    const { planes } = hasSameRows ? other : other.clone().organize(this.width, this.height);
    return this.planes.every((plane, k) => areClose(plane, planes[k], tolerance));
  }

  /**
   * A copy with one element in each row.
   * @example
   * DataSegment.view(Image.create(2, 2, { color: "orange" })).toMatrix().mean({ axis: 0 })
   */
  toMatrix(): Matrix {
    const grid = allocateGrid("f64", this.length, this.components);
    for (const [k, plane] of this.planes.entries()) copyInto(columnOf(grid, k), plane);
    return new Matrix(grid);
  }

  /** Copies of the elements, in order. */
  *[Symbol.iterator](): IterableIterator<Vector> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  /** A `TypeError`, since there is no JSON form: store the matrix or image that it views. */
  toJSON(): never {
    return refuseJSON("A DataSegment", "store the matrix or image that it views");
  }

  /** The size and the element type. */
  toString(): string {
    const rows = this.isOrganized ? `, organized ${this.width}×${this.height}` : "";
    return `DataSegment of ${this.describeSize()} ${this.type}${rows}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private describeSize(): string {
    return `${this.length} × ${this.components}`;
  }

  private placeOf(index: number): [row: number, col: number] {
    checkIndex("Element", index, this.length);
    return [Math.floor(index / this.width), index % this.width];
  }

  private indexOfPoint(point: PointLike): number {
    if (!this.isOrganized) throw new TypeError("The segment has no rows: use get and set, or organize it first");
    const [x, y] = pixelPoint(point, this);
    return y * this.width + x;
  }

  private valuesOf(element: VectorLike | number): number[] {
    if (typeof element === "number") return this.planes.map(() => storable(element, this.type));
    if (element.length !== this.components) {
      throw new ShapeError(`An element has ${this.components} components, not ${element.length}`);
    }
    return Array.from(Vector.from(element), (value) => storable(value, this.type));
  }
}

function checkComponents(components: number): void {
  checkInteger("The number of components", components, 1, MOST_COMPONENTS);
  reserve(components * BYTES_PER_PLANE);
}

function planesAlong(line: Grid, components: number, offset: number, stride: number, length: number): Grid[] {
  return Array.from({ length: components }, (_, k) =>
    stridedView(line, 0, offset + k, 1, length, 0, stride * line.colStride),
  );
}
