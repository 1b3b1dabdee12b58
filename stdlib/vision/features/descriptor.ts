// The sampling pattern of the descriptor in compute/assembly/vision/descriptor.ts. Saved descriptors and vocabularies
// depend on every constant here.

import { visionSimd } from "../../compute/generated/vision.ts";
import { checkInterrupt } from "../../core/host.ts";
import { Random } from "../../core/random.ts";
import { copyMirrored, type Picture } from "../inputs/picture.ts";

export const DESCRIPTOR_BYTES = 32;
/** In pixels of the feature's own level. */
export const PATCH_RADIUS = 16;

const PATTERN_SEED = 1;
const PATTERN_SIGMA = 7;
const SHORTEST_TEST = 4;
/** The orientation has all but fixed the outcome of a test that runs further than this along it. */
const LONGEST_TEST_ALONG = 8;
const DISC_STEP = 2;
const DISC_SIGMA = 8;
/** A patch is stretched to at most twice its radius, and interpolation reads one pixel further. */
const MARGIN = 2 * PATCH_RADIUS + 2;

let tables: { tests: Float32Array; disc: Float32Array } | undefined;

/**
 * Writes the descriptor of each place to `descriptors`, and gives their orientations. `magnitude` is the largest
 * pixel value.
 */
export function describe(
  picture: Picture,
  magnitude: number,
  places: readonly { x: number; y: number }[],
  descriptors: Uint8Array,
): number[] {
  tables ??= { tests: inGroupsOfFour(drawTests()), disc: inGroupsOfFour(discGrid()) };
  const { tests, disc } = tables;
  const [rowLength, rows] = [picture.width + 2 * MARGIN, picture.height + 2 * MARGIN];
  return visionSimd.run(4 * rowLength * rows + DESCRIPTOR_BYTES * places.length, (workspace) => {
    const [testsAt, discAt] = [tests, disc].map((table) => workspace.claimCopy("f32", table));
    const padded = workspace.claimArray(Float32Array, rowLength * rows);
    copyMirrored(picture, -MARGIN, rows, MARGIN, padded);
    const pixels = padded.byteOffset + 4 * MARGIN * (rowLength + 1);
    const bytes = workspace.claimArray(Uint8Array, DESCRIPTOR_BYTES * places.length);
    const angles = places.map(({ x, y }, i) => {
      checkInterrupt();
      const target = bytes.byteOffset + i * DESCRIPTOR_BYTES;
      return workspace.kernels.describePatch(
        pixels,
        4 * rowLength,
        1 / magnitude,
        x,
        y,
        discAt,
        disc.byteLength,
        testsAt,
        target,
        DESCRIPTOR_BYTES,
      );
    });
    descriptors.set(bytes);
    return angles;
  });
}

/** The two ends of each test, drawn from a Gaussian as in BRIEF. */
function drawTests(): number[][] {
  const random = new Random(PATTERN_SEED);
  const tests: number[][] = [];
  while (tests.length < 8 * DESCRIPTOR_BYTES) {
    const [u1, v1, u2, v2] = Array.from({ length: 4 }, () => PATTERN_SIGMA * random.normal());
    const isInside = Math.max(Math.hypot(u1, v1), Math.hypot(u2, v2)) <= PATCH_RADIUS;
    const isInformative = Math.hypot(u1 - u2, v1 - v2) >= SHORTEST_TEST && Math.abs(u1 - u2) <= LONGEST_TEST_ALONG;
    if (isInside && isInformative) tests.push([u1, v1, u2, v2]);
  }
  return tests;
}

/** A coarse grid over the patch, with Gaussian weights. */
function discGrid(): number[][] {
  const disc: number[][] = [];
  for (let v = -PATCH_RADIUS; v <= PATCH_RADIUS; v += DISC_STEP) {
    for (let u = -PATCH_RADIUS; u <= PATCH_RADIUS; u += DISC_STEP) {
      if (u * u + v * v < PATCH_RADIUS ** 2) disc.push([u, v, Math.exp(-(u * u + v * v) / (2 * DISC_SIGMA ** 2))]);
    }
  }
  return disc;
}

/** Lays records out for SIMD: the first field of four records, then their second, and so on. Zeros fill the end. */
function inGroupsOfFour(records: number[][]): Float32Array {
  const fields = records[0].length;
  const table = new Float32Array(4 * fields * Math.ceil(records.length / 4));
  for (const [index, record] of records.entries()) {
    const lane = index % 4;
    for (const [field, value] of record.entries()) table[(index - lane) * fields + 4 * field + lane] = value;
  }
  return table;
}
