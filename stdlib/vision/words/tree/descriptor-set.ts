import { ShapeError } from "../../../core/errors.ts";
import type { Grid } from "../../../core/grid.ts";
import { allocate } from "../../../core/host.ts";
import { PointSet } from "../../../optimize/point-set.ts";
import { copyDescriptors } from "../../inputs/descriptor-rows.ts";

/** `"binary"` descriptors are bytes, compared by Hamming distance; `"float"` ones are compared by Euclidean distance. */
export type DescriptorType = "binary" | "float";

export const DESCRIPTOR_TYPES: readonly DescriptorType[] = ["binary", "float"];

/** Descriptors of one type and length. */
export abstract class DescriptorSet extends PointSet<Uint8Array | Float32Array> {
  abstract readonly type: DescriptorType;

  static create(type: DescriptorType, count: number, length: number): DescriptorSet {
    return type === "binary" ? new BinarySet(count, length) : new FloatSet(count, length);
  }

  /** The rows of all the grids, one after another. */
  static from(type: DescriptorType, grids: readonly Grid[], length: number): DescriptorSet {
    const count = grids.reduce((sum, { rows }) => sum + rows, 0);
    const set = DescriptorSet.create(type, count, length);
    let start = 0;
    for (const grid of grids) {
      if (grid.rows > 0 && grid.cols !== length) {
        throw new ShapeError(`The vocabulary's descriptors have ${length} elements, but these have ${grid.cols}`);
      }
      copyDescriptors(grid, set.data.subarray(start * set.stride), set.stride);
      start += grid.rows;
    }
    return set;
  }

  /** A copy with room for `count` rows. */
  resized(count: number, type: DescriptorType = this.type): DescriptorSet {
    const copy = DescriptorSet.create(type, count, this.length);
    const kept = Math.min(count, this.count);
    if (type === this.type) copy.data.set(this.data.subarray(0, kept * this.stride));
    else for (let index = 0; index < kept; index++) copy.setRow(index, this.row(index));
    return copy;
  }
}

/** The bytes that one descriptor takes in a set. Binary ones are padded to whole 32-bit words. */
export function bytesPerRow(type: DescriptorType, length: number): number {
  return 4 * (type === "binary" ? Math.ceil(length / 4) : length);
}

class BinarySet extends DescriptorSet {
  readonly type: DescriptorType = "binary";
  private readonly words: Int32Array = new Int32Array(this.data.buffer);

  constructor(count: number, length: number) {
    const stride = bytesPerRow("binary", length);
    super(allocate(Uint8Array, count * stride), count, length, stride, 8 * length);
  }

  /** Between strings of bits, the squared Euclidean distance is the Hamming distance. */
  override distance(index: number, other: this, otherIndex: number): number {
    const { words } = this;
    const otherWords = other.words;
    const count = this.stride >> 2;
    let distance = 0;
    for (let i = 0; i < count; i++)
      distance += countBits(words[index * count + i] ^ otherWords[otherIndex * count + i]);
    return distance;
  }

  override accumulate(index: number, sign: number, sums: Float64Array, offset: number): void {
    const { words } = this;
    const count = this.stride >> 2;
    for (let i = 0; i < count; i++) {
      for (let bits = words[index * count + i]; bits !== 0; bits &= bits - 1) {
        sums[offset + 32 * i + 31 - Math.clz32(bits & -bits)] += sign;
      }
    }
  }

  override setMean(index: number, count: number, sums: Float64Array, offset: number): void {
    for (let byte = 0; byte < this.length; byte++) {
      let majority = 0;
      for (let bit = 0; bit < 8; bit++) majority |= Number(2 * sums[offset + 8 * byte + bit] > count) << bit;
      this.data[index * this.stride + byte] = majority;
    }
  }
}

class FloatSet extends DescriptorSet {
  readonly type: DescriptorType = "float";

  constructor(count: number, length: number) {
    super(allocate(Float32Array, count * length), count, length);
  }
}

/** Sums pairs of bits, then nibbles, then bytes. */
function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
