import { expect } from "vitest";

export const randomPoints = (random, count, width = 800, height = 600) =>
  Array.from({ length: count }, () => [width * random.uniform(), height * random.uniform()]);

export const jitter = (random, points, sigma) =>
  points.map((point) => Array.from(point, (value) => value + sigma * random.normal()));

export const plain = (points) => points.map((point) => point.toArray());

/** Compares nested arrays, vectors and matrices element by element. */
export function expectClose(actual, expected, tolerance = 1e-9) {
  const flatten = (value) => (typeof value === "number" ? [value] : (value.toArray?.() ?? [...value]).flatMap(flatten));
  const [found, wanted] = [flatten(actual), flatten(expected)];
  expect(found).toHaveLength(wanted.length);
  expect(Math.max(0, ...found.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThanOrEqual(tolerance);
}

export const failure = (name, message) => expect.objectContaining({ name, message: expect.stringMatching(message) });

/** "1 2; 3 4" as [[1, 2], [3, 4]]. */
export const rows = (text) => text.split(";").map((row) => row.trim().split(" ").map(Number));
