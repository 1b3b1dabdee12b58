import { visionSimd } from "../../compute/generated/vision.ts";
import { ShapeError } from "../../core/errors.ts";
import { checkInterrupt } from "../../core/host.ts";
import { type OptionSet, resolveOptions } from "../../core/options.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import { copyDescriptors } from "../inputs/descriptor-rows.ts";
import { pointAt } from "../inputs/points.ts";
import type { Features } from "./detect-features.ts";

/** Pairs of features, the most alike first. */
export interface Matches {
  /** The points in the first set. */
  from: Vector2[];
  /** Their partners in the second. */
  to: Vector2[];
  /** The index of each pair's feature in the first set and in the second. */
  indices: [number, number][];
  /** The number of bits in which each pair's descriptors differ. */
  distances: number[];
}

/** Options of `matchFeatures`. */
export interface MatchOptions {
  /** Keeps a pair only if each is the other's nearest; true by default. */
  crossCheck?: boolean;
  /** Keeps a pair only if its distance is below this share of the runner-up's; 0.85 by default. 1 turns the test off. */
  ratio?: number;
  /** The most bits in which a pair may differ. By default any number. */
  maxDistance?: number;
}

const LONGEST_DESCRIPTOR = 1024;

const KIND: OptionSet<Required<MatchOptions>> = {
  name: "matchFeatures",
  rules: {
    crossCheck: { default: true },
    ratio: { default: 0.85, positive: true, max: 1 },
    maxDistance: { default: 8 * LONGEST_DESCRIPTOR, min: 0 },
  },
};

const FARTHEST = 2 ** 30;
/** Features nearer than this share of their size are one spot, seen at two scales. */
const SAME_SPOT = 1 / 8;

type Pair = { first: number; second: number; distance: number };

/**
 * Pairs each feature of `a` with the one of `b` whose descriptor is nearest by Hamming distance, and keeps the pairs
 * that pass the cross-check and Lowe's ratio test.
 * @example
 * const texture = Channel.random(120, 160, { seed: 1 }).gaussianBlur(2)
 * const { from, to } = matchFeatures(detectFeatures(texture), detectFeatures(texture.resize(120, 90)))
 * new RansacEstimator(SimilarityTransform2D).estimate(from, to).model
 */
export function matchFeatures(a: Features, b: Features, options: MatchOptions = {}): Matches {
  const settings = resolveOptions(KIND, options);
  checkFeatures(a, "first");
  checkFeatures(b, "second");
  const pairs = a.points.length === 0 || b.points.length === 0 ? [] : findPairs(a, b, settings);
  pairs.sort((one, other) => one.distance - other.distance);
  return {
    from: pairs.map(({ first }) => pointAt(a.points[first].x, a.points[first].y)),
    to: pairs.map(({ second }) => pointAt(b.points[second].x, b.points[second].y)),
    indices: pairs.map(({ first, second }) => [first, second]),
    distances: pairs.map(({ distance }) => distance),
  };
}

function checkFeatures({ points, descriptors, sizes }: Features, which: string): void {
  const mismatch = (count: number, what: string): ShapeError =>
    new ShapeError(`The ${which} set of features has ${points.length} points, but ${count} ${what}`);
  if (descriptors.rows !== points.length) throw mismatch(descriptors.rows, "descriptors");
  if (sizes && sizes.length !== points.length) throw mismatch(sizes.length, "sizes");
}

function findPairs(a: Features, b: Features, { crossCheck, ratio, maxDistance }: Required<MatchOptions>): Pair[] {
  const [length, otherLength] = [a.descriptors.cols, b.descriptors.cols];
  if (length !== otherLength || length < 1 || length > LONGEST_DESCRIPTOR) {
    const rule = `they must be equally long, and 1 to ${LONGEST_DESCRIPTOR} bytes`;
    throw new ShapeError(`Cannot match descriptors of ${length} and ${otherLength} bytes: ${rule}`);
  }
  const stride = Math.ceil(length / 32) * 32;
  const count = b.points.length;
  const padded = Math.ceil(count / 4) * 4;

  return visionSimd.run((a.points.length + padded) * stride + 12 * padded, (workspace) => {
    const queries = workspace.claimArray(Uint8Array, a.points.length * stride).fill(0);
    const candidates = workspace.claimArray(Uint8Array, padded * stride).fill(0);
    copyDescriptors(a.descriptors.grid, queries, stride);
    copyDescriptors(b.descriptors.grid, candidates, stride);
    const distances = workspace.claimArray(Int32Array, padded);
    const leastSoFar = workspace.claimArray(Int32Array, padded).fill(FARTHEST);
    const nearestQuery = workspace.claimArray(Int32Array, padded);
    const outputs = [distances.byteOffset, leastSoFar.byteOffset, nearestQuery.byteOffset] as const;
    const nextBelow = (start: number, limit: number): number =>
      workspace.kernels.findBelow(outputs[0], start, count, limit);

    const hasRival = (nearest: number): boolean => {
      const limit = Math.min(FARTHEST, Math.floor(distances[nearest] / ratio) + 1);
      for (let other = nextBelow(0, limit); other < count; other = nextBelow(other + 1, limit)) {
        if (other !== nearest && !isSameSpot(b, nearest, other)) return true;
      }
      return false;
    };

    const pairs: Pair[] = [];
    for (let first = 0; first < a.points.length; first++) {
      checkInterrupt();
      workspace.kernels.hammingDistances(
        queries.byteOffset + first * stride,
        first,
        candidates.byteOffset,
        padded,
        stride,
        ...outputs,
      );
      let second = 0;
      for (let next = 0; next < count; next = nextBelow(next + 1, distances[next])) second = next;
      const distance = distances[second];
      if (distance <= maxDistance && (ratio === 1 || !hasRival(second))) pairs.push({ first, second, distance });
    }
    return crossCheck ? pairs.filter(({ first, second }) => nearestQuery[second] === first) : pairs;
  });
}

function isSameSpot({ points, sizes }: Features, one: number, other: number): boolean {
  if (!sizes) return false;
  const reach = SAME_SPOT * Math.max(sizes[one], sizes[other]);
  return (points[one].x - points[other].x) ** 2 + (points[one].y - points[other].y) ** 2 < reach * reach;
}
