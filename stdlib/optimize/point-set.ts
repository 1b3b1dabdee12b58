/** Points as rows of `length` numbers, with the arithmetic that clustering needs. */
export class PointSet<
  Data extends Float64Array | Float32Array | Uint8Array = Float64Array | Float32Array | Uint8Array,
> {
  /** Rows are `stride` elements apart. A mean is taken from `dimensions` sums. */
  constructor(
    readonly data: Data,
    readonly count: number,
    readonly length: number,
    readonly stride: number = length,
    readonly dimensions: number = length,
  ) {}

  row(index: number): Data {
    return this.data.subarray(index * this.stride, index * this.stride + this.length) as Data;
  }

  setRow(index: number, values: ArrayLike<number>): void {
    this.data.set(values, index * this.stride);
  }

  /** The squared Euclidean distance. */
  distance(index: number, other: this, otherIndex: number): number {
    const { data, length, stride } = this;
    const otherData = other.data;
    let sum = 0;
    for (let i = 0; i < length; i++) {
      const gap = data[index * stride + i] - otherData[otherIndex * stride + i];
      sum += gap * gap;
    }
    return sum;
  }

  /** Adds a row, times `sign`, to the sums at `offset`. */
  accumulate(index: number, sign: number, sums: Float64Array, offset: number): void {
    const { data, length, stride } = this;
    for (let i = 0; i < length; i++) sums[offset + i] += sign * data[index * stride + i];
  }

  /** Sets a row to the point that is nearest to the mean of `count` others. */
  setMean(index: number, count: number, sums: Float64Array, offset: number): void {
    const { data, length, stride } = this;
    for (let i = 0; i < length; i++) data[index * stride + i] = sums[offset + i] / count;
  }
}
