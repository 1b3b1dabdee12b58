import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, lineOf, matchingLine } from "../../linalg/operands.ts";
import { type Vector, type VectorLike, vectorOver } from "../../linalg/vector.ts";
import { guessDescriptorType } from "./training.ts";
import { DescriptorSet, type DescriptorType } from "./tree/descriptor-set.ts";

/** How to read descriptors. */
export interface DescriptorOptions {
  /** By default `"binary"` for u8 and for 16 to 64 whole numbers up to 255, and else `"float"`. */
  descriptorType?: DescriptorType;
}

/**
 * The number of bits in which two binary descriptors differ, or the Euclidean distance of two of floats.
 * @example
 * const { descriptors } = detectFeatures(Channel.random(96, 96, { seed: 1 }))
 * descriptorDistance(descriptors.row(0), descriptors.row(1))
 */
export function descriptorDistance(a: VectorLike, b: VectorLike, options: DescriptorOptions = {}): number {
  const first = lineOf(a);
  const pair = setOf([first, matchingLine("compare", first, b)], options);
  const squared = pair.distance(0, pair, 1);
  return pair.type === "binary" ? squared : Math.sqrt(squared);
}

/**
 * The centre of the descriptors in the rows: their mean, or for binary ones the bits that more than half of them have.
 * @example
 * meanDescriptor([[0b011], [0b110], [0b010]], { descriptorType: "binary" })
 */
export function meanDescriptor(descriptors: MatrixLike, options: DescriptorOptions = {}): Vector {
  const set = setOf([gridOf(descriptors)], options);
  if (set.count === 0) throw new ShapeError("There is no mean of zero descriptors");
  const sums = allocate(Float64Array, set.dimensions);
  for (let index = 0; index < set.count; index++) {
    checkInterrupt();
    set.accumulate(index, 1, sums, 0);
  }
  set.setMean(0, set.count, sums, 0);
  const mean = allocateGrid(set.type === "binary" ? "u8" : "f32", 1, set.length);
  mean.data.set(set.row(0));
  return vectorOver(mean);
}

function setOf(grids: readonly Grid[], options: DescriptorOptions): DescriptorSet {
  return DescriptorSet.from(options.descriptorType ?? guessDescriptorType(grids), grids, grids[0].cols);
}
