import { checkIndex } from "../runtime/checks.ts";
import { storable } from "./element-type.ts";
import { allocateGrid, type Grid, indexAt } from "./grid.ts";

/** A vector, or an array or typed array of numbers. */
export type VectorLike = Vector | ArrayLike<number>;

/** A sequence of numbers. */
export class Vector implements Iterable<number> {
  /** @internal */
  readonly grid: Grid;

  /** @internal */
  constructor(grid: Grid) {
    this.grid = grid;
  }

  /** Copies the values into a new vector. */
  static from(values: VectorLike): Vector {
    const grid = allocateGrid("f64", 1, values.length);
    grid.data.set(values instanceof Vector ? values.toArray() : values);
    return vectorOver(grid);
  }

  /** The number of elements. */
  get length(): number {
    return this.grid.cols;
  }

  /**
   * The element at `index`.
   * @operator []
   */
  get(index: number): number {
    checkIndex("Index", index, this.length);
    return this.grid.data[indexAt(this.grid, 0, index)];
  }

  /**
   * Changes the element at `index`.
   * @operator []=
   */
  set(index: number, value: number): void {
    checkIndex("Index", index, this.length);
    this.grid.data[indexAt(this.grid, 0, index)] = storable(value, this.grid.type);
  }

  /** The elements as a plain array. */
  toArray(): number[] {
    return [...this];
  }

  /** Goes through the elements in order. */
  *[Symbol.iterator](): Iterator<number> {
    for (let i = 0; i < this.length; i++) yield this.get(i);
  }
}

/** A point or direction in the plane. */
export class Vector2 extends Vector {
  /** The first element. */
  get x(): number {
    return this.get(0);
  }
  set x(value: number) {
    this.set(0, value);
  }

  /** The second element. */
  get y(): number {
    return this.get(1);
  }
  set y(value: number) {
    this.set(1, value);
  }
}

/** A point or direction in space. */
export class Vector3 extends Vector {}

/** The vector of the right class over a grid of one row. */
export function vectorOver(grid: Grid): Vector {
  if (grid.cols === 2) return new Vector2(grid);
  return grid.cols === 3 ? new Vector3(grid) : new Vector(grid);
}

/** A vector of the given numbers. */
export function vec(x: number, y: number): Vector2;
export function vec(x: number, y: number, z: number): Vector3;
export function vec(...values: number[]): Vector;
export function vec(...values: number[]): Vector {
  return Vector.from(values);
}
