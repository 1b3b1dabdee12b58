import { checkIndex } from "../core/checks.ts";
import { type ElementType, storable } from "../core/element-type.ts";
import { ShapeError } from "../core/errors.ts";
import { type Grid, indexAt, isGrid, transposeOf, valueAtPlace } from "../core/grid.ts";
import { reserve } from "../core/host.ts";
import { restore } from "../core/json.ts";
import { ArrayOperations } from "./array-operations.ts";
import { allocateLine, fillNormal, fillUniform, linspaceLine, rangeLine } from "./arrays/build.ts";
import { fillByCallback } from "./arrays/callbacks.ts";
import { copyOf } from "./arrays/copy.ts";
import { formatLine, tableOf } from "./arrays/format.ts";
import * as loops from "./arrays/loops.ts";
import { type Marks, markedElements } from "./arrays/marks.ts";
import { matlabLiteral } from "./arrays/matlab.ts";
import { reshaped, resized, stacked } from "./arrays/rearrange.ts";
import * as reductions from "./arrays/reductions.ts";
import { type PadOptions, padded, rolled, tiled } from "./arrays/repetition.ts";
import { readRuns } from "./arrays/runs.ts";
import { gathered, scatter } from "./arrays/selection.ts";
import { checkProduct, shapeOf } from "./arrays/shapes.ts";
import { sliceOf } from "./arrays/views.ts";
import { withZeroImag } from "./complex/pair.ts";
import { ComplexVector } from "./complex-vector.ts";
import { product } from "./dense/product.ts";
import { angleBetween, cross, directionAngles, rotatedAbout, rotatedInPlane, unitRows } from "./directions.ts";
import { spectrumOf } from "./fourier/spectrum.ts";
import { arrayOver, Mask } from "./mask.ts";
import { Matrix, type MatrixLike } from "./matrix.ts";
import { gridOf, isVectorLike, lineOf, matchingLine } from "./operands.ts";
import { indicesOf, marksOfWhole, type Selector, valuesFor } from "./selectors.ts";
import { type ConvolveModeOptions, convolved, correlated } from "./sequences/convolve.ts";
import { type Curve, interpolated } from "./sequences/interpolate.ts";
import { type PeakOptions, peaksOf } from "./sequences/peaks.ts";
import { correlation, covariance } from "./solvers/covariance.ts";
import type { CovarianceOptions, ProductOptions } from "./solvers/options.ts";
import { addProductInto } from "./solvers/product-update.ts";

/** A vector, or an array or typed array of numbers. */
export type VectorLike = Vector | ArrayLike<number>;

/** Where a vector's elements lie, and how the curve runs between and beyond them. */
export interface InterpolateOptions extends Curve {
  /** The place of each element. They must increase. */
  x: VectorLike;
}

/** Options for random vectors and matrices. */
export interface RandomOptions {
  /** The same whole number gives the same elements. Without it they differ each time. */
  seed?: number;
}

/**
 * A sequence of numbers. A result of length 2 is always a `Vector2`, and one of length 3 a `Vector3`.
 * @example
 * const v = vec(1, 2, 3, 4)
 * v[0] = 10; 2 * v + 1
 */
export class Vector extends ArrayOperations<VectorLike, VectorLike, number, never, Vector> implements Iterable<number> {
  /** For subclasses: a copy of the values in f64. `Vector.from` gives a `Vector2` or `Vector3` where one fits. */
  constructor(values: VectorLike);
  /** @internal */
  constructor(grid: Grid);
  constructor(source: VectorLike | Grid) {
    super(isGrid(source) ? source : ownLine(source));
  }

  /**
   * Copies the values into a new vector of f64.
   * @example
   * Vector.from(new Uint8Array([1, 2, 3, 4]))
   */
  static from(values: VectorLike): Vector {
    return vectorOver(ownLine(values));
  }

  /**
   * A vector of zeros. For another value, go on with `fill`.
   * @example
   * Vector.zeros(4)
   */
  static zeros(length: number): Vector {
    return vectorOver(allocateLine(length));
  }

  /**
   * A vector of ones.
   * @example
   * Vector.ones(4)
   */
  static ones(length: number): Vector {
    return Vector.zeros(length).fill(1);
  }

  /**
   * A vector whose elements `fn` computes from their indices.
   * @example
   * Vector.fromFunction(5, i => i * i)
   */
  static fromFunction(length: number, fn: (index: number) => number): Vector {
    return vectorOver(fillByCallback(allocateLine(length), [], "index", fn));
  }

  /**
   * The numbers from `start` up to but without `end`, `step` (default 1) apart. `range(n)` is `range(0, n)`.
   * @example
   * Vector.range(0, 1, 0.25)
   */
  static range(start: number, end?: number, step: number = 1): Vector {
    return vectorOver(end === undefined ? rangeLine(0, start, step) : rangeLine(start, end, step));
  }

  /**
   * `count` evenly spaced numbers that include both `first` and `last`.
   * @example
   * Vector.linspace(0, 1, 5)
   */
  static linspace(first: number, last: number, count: number): Vector {
    return vectorOver(linspaceLine(first, last, count));
  }

  /**
   * Random numbers, uniform in [0, 1).
   * @example
   * Vector.random(4, { seed: 1 })
   */
  static random(length: number, options: RandomOptions = {}): Vector {
    return vectorOver(fillUniform(allocateLine(length), options.seed));
  }

  /**
   * Random numbers from the normal distribution with mean 0 and standard deviation 1.
   * @example
   * 10 + 2 * Vector.randomNormal(4, { seed: 1 })
   */
  static randomNormal(length: number, options: RandomOptions = {}): Vector {
    return vectorOver(fillNormal(allocateLine(length), options.seed));
  }

  /** The number of elements. */
  get length(): number {
    return this.grid.cols;
  }

  /** `[length]`. */
  get shape(): number[] {
    return [this.length];
  }

  /**
   * The element at `index`.
   * @operator []
   * @example
   * vec(5, 6, 7)[1]
   */
  get(index: number): number {
    checkIndex("Index", index, this.length);
    return this.grid.data[indexAt(this.grid, 0, index)];
  }

  /**
   * Changes the element at `index`. Integer types round and saturate.
   * @operator []=
   * @example
   * const v = vec(5, 6, 7); v[1] = 0
   */
  set(index: number, value: number): void {
    checkIndex("Index", index, this.length);
    this.grid.data[indexAt(this.grid, 0, index)] = storable(value, this.type);
  }

  /**
   * A view of every `step`-th element from `start` up to but without `end`. It writes through. As in Python, negative
   * indices count from the end, and a negative step goes backwards.
   * @example
   * Vector.range(10).slice(1, 8, 3)
   */
  slice(start?: number, end?: number, step: number = 1): Vector {
    return vectorOver(sliceOf(this.grid, start, end, step));
  }

  /**
   * A copy of the elements at `indices`, which may repeat, or of those that a mask marks.
   * @operator [list]
   * @example
   * const x = vec(5, 6, 7); x[[2, 0]]; x[x > 5]
   */
  pick(indices: Selector | Mask): Vector {
    const shape = shapeOf(this.grid, true);
    const marks = marksOfWhole(indices, shape);
    if (marks) return vectorOver(markedElements(this.grid, marks));
    return vectorOver(gathered(this.grid, undefined, indicesOf(indices, "Index", shape)));
  }

  /**
   * Sets the elements that `pick` reads to a number, or to as many values. Integer types round and saturate.
   * @operator [list]=
   * @example
   * const x = vec(5, 6, 7); x[x > 5] = 0; x[[2, 0]] = [1, 2]
   */
  put(indices: Selector | Mask, values: VectorLike | number): this {
    const chosen = indicesOf(indices, "Index", shapeOf(this.grid, true));
    scatter(this.grid, undefined, chosen, valuesFor({ rows: 1, cols: chosen.length, isVector: true }, values));
    return this;
  }

  /**
   * A copy that is cut to `length`, or padded with `padding` (default 0).
   * @example
   * vec(3, 4).withSize(3, 1)
   */
  withSize(length: number, padding: number = 0): Vector {
    return vectorOver(resized(this.grid, 1, length, padding));
  }

  /**
   * A matrix with a copy of the elements, row after row. One of the sizes may be -1, for whatever fits.
   * @example
   * Vector.range(6).reshape(2, 3); vec(1, 2).reshape(-1, 1) + vec(10, 20, 30).reshape(1, -1)
   */
  reshape(rows: number, cols: number): Matrix {
    return new Matrix(reshaped(this.grid, rows, cols));
  }

  /**
   * The vector `times` over.
   * @example
   * vec(1, 2).tile(3)
   */
  tile(times: number): Vector {
    return vectorOver(tiled(this.grid, 1, times));
  }

  /**
   * A copy with the elements moved `shift` places on. Those that leave at one end come back at the other.
   * @example
   * Vector.range(5).roll(2)
   */
  roll(shift: number): this {
    return this.over(rolled(this.grid, 0, shift));
  }

  /**
   * A copy with `width` more elements at each end, or `[before, after]`.
   * @example
   * vec(1, 2, 3).pad(2, { border: "mirror" }); vec(1, 2, 3).pad([1, 0], { value: NaN })
   */
  pad(width: number | [number, number], options: PadOptions = {}): Vector {
    return vectorOver(padded(this.grid, 0, width, options));
  }

  /**
   * The elements of this vector, then those of the others.
   * @example
   * vec(1, 2).concat([3], vec(4, 5))
   */
  concat(...others: VectorLike[]): Vector {
    return vectorOver(stacked([this, ...others].map(lineOf), "Column"));
  }

  /**
   * A copy with another element type. Integer types round and saturate, and store NaN as 0.
   * @example
   * vec(-5, 1.6, 300).cast("u8")
   */
  cast(type: ElementType): this {
    return this.over(copyOf(this.grid, type));
  }

  /**
   * The vector scaled by a number, its dot product with a vector, or its product as a row with a matrix.
   * @operator *
   * @example
   * vec(1, 2) * 3; vec(1, 2) * vec(3, 4); vec(1, 2) * mat([[1, 2], [3, 4]])
   */
  mul(other: number): this;
  mul(other: VectorLike): number;
  mul(other: MatrixLike): Vector;
  mul(other: number | VectorLike | MatrixLike): Vector | number {
    if (typeof other === "number") return this.combined(other, loops.multiply);
    if (isVectorLike(other)) return this.dot(other);
    const right = gridOf(other);
    checkProduct(shapeOf(this.grid, true), shapeOf(right));
    return vectorOver(product(this.grid, right));
  }

  /**
   * `other` times this vector.
   * @operator reflected *
   * @example
   * 2 * vec(1, 2); [[1, 2], [3, 4]] * vec(1, 2)
   */
  premul(other: number): this;
  premul(other: VectorLike): number;
  premul(other: MatrixLike): Vector;
  premul(other: number | VectorLike | MatrixLike): Vector | number {
    if (typeof other === "number") return this.mul(other);
    return isVectorLike(other) ? this.dot(other) : new Matrix(gridOf(other)).mul(this);
  }

  /**
   * Each element to a power.
   * @operator **
   * @example
   * vec(2, 3) ** 2
   */
  override powElements(other: VectorLike | number): this {
    return super.powElements(other);
  }

  /**
   * `base` to the power of each element.
   * @operator reflected **
   * @example
   * 10 ** Vector.linspace(0, 2, 3)
   */
  powFrom(base: VectorLike | number): this {
    return this.combined(this.operand("combine", base), loops.powerFrom);
  }

  /**
   * Sets this vector y to αAx + βy (BLAS gemv). `x` may be a view of it.
   * @example
   * vec(1, 1).addProductInPlace([[1, 2], [3, 4]], [1, 0], { alpha: 2, transposeA: true })
   */
  addProductInPlace(a: MatrixLike, x: VectorLike, options: ProductOptions = {}): this {
    addProductInto(this.grid, gridOf(a), lineOf(x), true, options);
    return this;
  }

  /**
   * The results of `fn` for each element.
   * @example
   * vec(1, 2, 3).map((value, index) => value * index)
   */
  map(fn: (value: number, index: number) => number): this {
    return this.over(fillByCallback(allocateLine(this.length, this.resultType), [this.grid], "index", fn));
  }

  /**
   * The results of `fn` for each element and the one of `other` at the same index.
   * @example
   * vec(3, 5).zip([4, 12], (a, b) => Math.hypot(a, b))
   */
  zip(other: VectorLike, fn: (value: number, otherValue: number, index: number) => number): this {
    const line = matchingLine("zip", this.grid, other);
    return this.over(
      fillByCallback(allocateLine(this.length, this.resultTypeWith(line)), [this.grid, line], "index", fn),
    );
  }

  /**
   * The sum of the products of the elements.
   * @example
   * vec(1, 2, 3).dot([4, 5, 6])
   */
  dot(other: VectorLike): number {
    return reductions.dot(this.grid, matchingLine("take the dot product of", this.grid, other));
  }

  /**
   * The matrix whose element (i, j) is `this[i] * other[j]`.
   * @example
   * vec(1, 2).outer([3, 4, 5])
   */
  outer(other: VectorLike): Matrix {
    return new Matrix(product(transposeOf(this.grid), lineOf(other)));
  }

  /**
   * The p-norm, free of overflow. `p` is 2 by default, and at least 1; Infinity gives the largest magnitude.
   * @example
   * vec(3e200, 4e200).norm()
   */
  norm(p: number = 2): number {
    return reductions.elementNorm(this.grid, p);
  }

  /**
   * The vector scaled to a p-norm (default 2) of 1. A zero vector is a RangeError.
   * @example
   * vec(3, 4).normalize()
   */
  normalize(p: number = 2): this {
    return this.over(unitRows(this.grid, p, this.resultType, () => "the vector"));
  }

  /**
   * The angle between two vectors, from 0 to π, accurate also near both ends. A zero vector is a RangeError.
   * @example
   * vec(1, 0).angleTo([1, 1])
   */
  angleTo(other: VectorLike): number {
    return angleBetween(this.grid, matchingLine("take the angle between", this.grid, other));
  }

  /**
   * The covariance with another vector of as many samples.
   * @example
   * vec(1, 2, 3).covariance([2, 4, 7])
   */
  covariance(other: VectorLike, options: CovarianceOptions = {}): number {
    return valueAtPlace(covariance(pairedSamples(this.grid, other), options), 1);
  }

  /**
   * Pearson's correlation with another vector of as many samples, from -1 to 1. It is NaN if either is constant.
   * @example
   * vec(1, 2, 3).correlation([2, 4, 7])
   */
  correlation(other: VectorLike, options: Pick<CovarianceOptions, "omitNaN"> = {}): number {
    return valueAtPlace(correlation(pairedSamples(this.grid, other), options.omitNaN), 1);
  }

  /**
   * The vector as a column, in text to paste into MATLAB or Octave, with all its digits.
   * @example
   * vec(1, 2.5).toMatlab()
   */
  toMatlab(): string {
    return matlabLiteral(transposeOf(this.grid));
  }

  /**
   * The discrete Fourier transform, at any length, as `numpy.fft.fft` gives it: not scaled, frequency 0 first.
   * `fftFrequencies` gives the frequency of each element.
   * @example
   * vec(0, 1, 0, -1).fft()
   */
  fft(): ComplexVector {
    return new ComplexVector(spectrumOf(withZeroImag(this.grid), "forward"));
  }

  /**
   * The convolution with `kernel`, as `scipy.signal.convolve` gives it. Beyond their ends both count as 0.
   * @example
   * vec(1, 2, 3, 4).convolve([0.5, 0.5], { mode: "valid" })
   */
  convolve(kernel: VectorLike, options: ConvolveModeOptions = {}): Vector {
    return vectorOver(convolved(this.grid, lineOf(kernel), options));
  }

  /**
   * The cross-correlation, as `scipy.signal.correlate` gives it. In the full result, element i is the sum of products
   * with `other` moved to start at index i - (other.length - 1).
   * @example
   * vec(0, 0, 1, 2, 0).correlate([1, 2], { mode: "valid" }).argmax()
   */
  correlate(other: VectorLike, options: ConvolveModeOptions = {}): Vector {
    return vectorOver(correlated(this.grid, lineOf(other), options));
  }

  /**
   * The values at the places `at` of the curve that has this vector's elements at the places `x`.
   * @example
   * vec(0, 10, 40).interpolate([0.5, 1.5], { x: [0, 1, 2], method: "cubic" })
   */
  interpolate(at: VectorLike, options: InterpolateOptions): Vector {
    const x = matchingLine("interpolate", this.grid, options.x);
    return vectorOver(interpolated(this.grid, x, lineOf(at), options));
  }

  /**
   * The indices of the local maxima, as `scipy.signal.find_peaks` gives them. A flat top counts once, at its middle.
   * The two ends, and the neighbours of a NaN, are never peaks.
   * @example
   * vec(0, 3, 1, 1.2, 0, 5, 0).findPeaks({ prominence: 1 })
   */
  findPeaks(options: PeakOptions = {}): number[] {
    return peaksOf(this.grid, options);
  }

  /**
   * The elements as a plain array.
   * @example
   * vec(1, 2).toArray()
   */
  toArray(): number[] {
    const { cols } = this.grid;
    reserve(cols * Float64Array.BYTES_PER_ELEMENT);
    const values: number[] = new Array(cols);
    readRuns(this.grid, (run, count, start) => {
      for (let i = 0; i < count; i++) values[start + i] = run[i];
    });
    return values;
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Vector.fromJSON(JSON.stringify(vec(1, 2)))
   */
  static fromJSON(json: unknown): Vector {
    return restore("Vector", json, [0], Vector.from);
  }

  /**
   * What `JSON.stringify` writes: the elements as an array.
   * @example
   * JSON.stringify({ v: vec(1, 2) })
   */
  toJSON(): number[] {
    return this.toArray();
  }

  /** Goes through the elements in order. */
  *[Symbol.iterator](): Iterator<number> {
    for (let i = 0; i < this.length; i++) yield this.get(i);
  }

  /** @internal */
  protected override format(width?: number): string {
    const name = this.length === 2 || this.length === 3 ? `Vector${this.length}` : "Vector";
    return formatLine(this.type === "f64" ? name : `${name} ${this.type}`, tableOf(this.grid), width);
  }

  /** @internal */
  protected override over(grid: Grid): this {
    return vectorOver(grid) as this;
  }

  /** @internal */
  protected override maskOver(marks: Marks): Mask<Vector> {
    return new Mask(marks, true);
  }

  /** @internal */
  protected override storageOf(other: VectorLike): Grid {
    return lineOf(other);
  }

  /** @internal */
  protected override matching(action: string, other: VectorLike): Grid {
    return matchingLine(action, this.grid, other);
  }

  /** @internal */
  protected override broadcast(action: string, other: VectorLike): Grid {
    return this.matching(action, other);
  }

  /** @internal */
  protected override vectorOf(line: Grid): Vector {
    return vectorOver(line);
  }

  /** @internal */
  protected override plainOf(line: Grid): Vector {
    return vectorOver(line);
  }

  /** @internal */
  protected override placeOf(index: number): number {
    return index;
  }
}

/**
 * A point or direction in the plane.
 * @example
 * const { x, y } = vec(3, 4).normalize()
 */
export class Vector2 extends Vector {
  /** A copy of two values, as from `vec`. Subclasses call it. */
  constructor(values: VectorLike);
  /** @internal */
  constructor(grid: Grid);
  constructor(source: VectorLike | Grid) {
    super(isGrid(source) ? source : ownLine(source, 2));
  }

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

  /**
   * The angle from the x axis towards the y axis, from -π to π.
   * @example
   * vec(0, 2).angle()
   */
  angle(): number {
    return Math.atan2(this.y, this.x);
  }

  /**
   * The vector turned by `angle` from the x axis towards the y axis: clockwise in an image, whose y points down.
   * @example
   * vec(1, 0).rotate(Math.PI / 2)
   */
  rotate(angle: number): Vector2 {
    return new Vector2(rotatedInPlane(this.grid, 0, 1, angle));
  }
}

/**
 * A point or direction in space. Rotations follow the right-hand rule.
 * @example
 * const { x, y, z } = vec(1, 0, 0).cross([0, 1, 0])
 */
export class Vector3 extends Vector {
  /** A copy of three values, as from `vec`. Subclasses call it. */
  constructor(values: VectorLike);
  /** @internal */
  constructor(grid: Grid);
  constructor(source: VectorLike | Grid) {
    super(isGrid(source) ? source : ownLine(source, 3));
  }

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

  /** The third element. */
  get z(): number {
    return this.get(2);
  }
  set z(value: number) {
    this.set(2, value);
  }

  /**
   * The cross product.
   * @example
   * vec(1, 0, 0).cross([0, 1, 0])
   */
  cross(other: VectorLike): Vector3 {
    return new Vector3(cross(this.grid, matchingLine("take the cross product of", this.grid, other)));
  }

  /**
   * The angles to the x, y and z axes, each from 0 to π. A zero vector is a RangeError.
   * @example
   * vec(1, 1, 0).directionAngles()
   */
  directionAngles(): Vector3 {
    return new Vector3(directionAngles(this.grid));
  }

  /**
   * The vector turned by `angle` about the x axis.
   * @example
   * vec(0, 1, 0).rotateX(Math.PI / 2)
   */
  rotateX(angle: number): Vector3 {
    return new Vector3(rotatedInPlane(this.grid, 1, 2, angle));
  }

  /**
   * The vector turned by `angle` about the y axis.
   * @example
   * vec(0, 0, 1).rotateY(Math.PI / 2)
   */
  rotateY(angle: number): Vector3 {
    return new Vector3(rotatedInPlane(this.grid, 2, 0, angle));
  }

  /**
   * The vector turned by `angle` about the z axis.
   * @example
   * vec(1, 0, 0).rotateZ(Math.PI / 2)
   */
  rotateZ(angle: number): Vector3 {
    return new Vector3(rotatedInPlane(this.grid, 0, 1, angle));
  }

  /**
   * The vector turned by `angle` about `axis`, which may have any length but zero.
   * @example
   * vec(1, 0, 0).rotateAbout([1, 1, 1], 2 * Math.PI / 3)
   */
  rotateAbout(axis: VectorLike, angle: number): Vector3 {
    return new Vector3(rotatedAbout(this.grid, matchingLine("rotate with", this.grid, axis), angle));
  }
}

function pairedSamples(line: Grid, other: VectorLike): Grid {
  return transposeOf(stacked([line, matchingLine("pair the samples of", line, other)], "Row"));
}

/** A copy in f64, which must have `length` elements if that is given. */
function ownLine(values: VectorLike, length: number = values.length): Grid {
  if (values.length !== length) throw new ShapeError(`A Vector${length} has ${length} elements, not ${values.length}`);
  return values instanceof Vector ? copyOf(values.grid, "f64") : lineOf(values);
}

/** The vector of the right class over a grid of one row. */
export function vectorOver(grid: Grid): Vector {
  if (grid.cols === 2) return new Vector2(grid);
  return grid.cols === 3 ? new Vector3(grid) : new Vector(grid);
}

/**
 * A vector of the given numbers. For an array, use `Vector.from`.
 * @example
 * vec(3, 4).norm()
 */
export function vec(x: number, y: number): Vector2;
export function vec(x: number, y: number, z: number): Vector3;
export function vec(...values: number[]): Vector;
export function vec(...values: number[]): Vector {
  return Vector.from(values);
}

arrayOver.vector = vectorOver;
