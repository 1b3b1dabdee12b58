import { expect, test } from "vitest";
import { Matrix } from "../../../stdlib/linalg/index.ts";
import { descriptorDistance, meanDescriptor, Vocabulary } from "../../../stdlib/vision/index.ts";

test("binary descriptors go by bits, and others by their values", () => {
  const bytes = Matrix.random(7, 33, { seed: 1 }).mul(255).cast("u8");
  const bits = Matrix.fromFunction(7, 8 * 33, (row, col) => (bytes.get(row, col >> 3) >> (col & 7)) & 1);
  expect(descriptorDistance(bytes.row(0), bytes.row(1))).toBe(bits.row(0).distance(bits.row(1), 1));
  const majority = bits.median({ axis: 0 }).toArray();
  expect(majority.map((_, col) => (meanDescriptor(bytes).get(col >> 3) >> (col & 7)) & 1)).toEqual(majority);
  expect(descriptorDistance([0, 3], [4, 0])).toBe(5);
  expect(descriptorDistance([0, 3], [4, 0], { descriptorType: "binary" })).toBe(3);
  expect(meanDescriptor([[1], [2]]).toArray()).toEqual([1.5]);
  expect(() => descriptorDistance([1], [1, 2])).toThrow("lengths differ");
  expect(() => meanDescriptor([])).toThrow("zero descriptors");
});

test("a changed vocabulary scores as one that was trained so", () => {
  const images = [1, 2, 3, 4].map((seed) => Matrix.random(12, 4, { seed }));
  const train = (options) => Vocabulary.train(images, { branching: 5, depth: 2, ...options });
  const scoreOf = (words) => words.score(words.transform(images[0]), words.transform(images[1]));
  const original = train({});
  expect(original.stopWords).toEqual([]);
  for (const scoring of ["l2", "kl"]) expect(scoreOf(original.withScoring(scoring))).toBe(scoreOf(train({ scoring })));
  for (const weighting of ["tf", "idf", "binary"])
    expect(scoreOf(original.withWeighting(weighting))).toBe(scoreOf(train({ weighting })));
  const stopped = original.withStopWords(1);
  expect(stopped.withWeighting("tf").stopWords).toEqual(stopped.stopWords);
  expect(() => train({ weighting: "tf" }).withWeighting("idf")).toThrow("how rare");
  const bag = original.transform(images[0]);
  expect(() => original.withScoring("l2").score(bag, bag)).toThrow("another vocabulary");
});
