import { readFileSync } from "node:fs";
import { installHost } from "../../../stdlib/core/host.ts";
import { Random } from "../../../stdlib/core/random.ts";
import { Channel, ProjectiveTransform2D, readImage, SimilarityTransform2D } from "../../../stdlib/index.ts";
import { sharedPath } from "../../support/shared-data.ts";

export const sharedGray = (path) => readImage(sharedPath("data", path)).gray();

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** Overlapping rectangles and discs in random greys. */
export function scene(seed, width = 320, height = 240) {
  const random = new Random(seed);
  const channel = Channel.zeros(height, width).fill(0.5);
  for (let i = 0; i < (width * height) / 1000; i++) {
    const [x, y, style] = [random.below(width), random.below(height), { color: random.uniform(), fill: true }];
    if (i % 2) channel.drawCircle([x, y], 4 + random.below(20), style);
    else channel.drawRect({ x, y, width: 6 + random.below(50), height: 6 + random.below(50) }, style);
  }
  return channel;
}

/** Blurred noise, with about the same contrast at any `sigma`. */
export const texture = (seed, width, height, sigma = 2) =>
  Channel.randomNormal(height, width, { seed })
    .gaussianBlur(sigma)
    .mul(0.5 * sigma)
    .add(0.5);

export const withNoise = (channel, sigma, seed = 0) =>
  channel.add(Channel.randomNormal(channel.height, channel.width, { seed }).mul(sigma));

/** A rotation and zoom that leave the picture's centre where it is. */
export function aboutCenter({ width, height }, angle, scale) {
  const moved = new SimilarityTransform2D({ angle, scale }).apply([width / 2, height / 2]);
  return new SimilarityTransform2D({ angle, scale, translation: [width / 2 - moved.x, height / 2 - moved.y] });
}

export function oxfordHomography(path) {
  const numbers = readFileSync(sharedPath("data/oxford", path), "latin1").trim().split(/\s+/).map(Number);
  return new ProjectiveTransform2D([numbers.slice(0, 3), numbers.slice(3, 6), numbers.slice(6)]);
}

export function meanCornerError({ width, height }, found, truth) {
  const corners = [0, width].flatMap((x) => [0, height].map((y) => [x, y]));
  return corners.reduce((sum, corner) => sum + distance(found.apply(corner), truth.apply(corner)) / 4, 0);
}

/** A grid of 16 px, 32 px from the edges. */
export function gridPoints({ width, height }) {
  const points = [];
  for (let y = 32; y < height - 32; y += 16) for (let x = 32; x < width - 32; x += 16) points.push({ x, y });
  return points;
}

/** Runs `job` under a host with these parts. */
export function under(parts, job) {
  const restore = installHost(parts);
  try {
    return job();
  } finally {
    restore();
  }
}

/** A host that interrupts at its `count`th poll. */
export function interruptingAt(count) {
  return {
    checkInterrupt() {
      if (--count <= 0) throw new Error("interrupted");
    },
  };
}
