import { describe, expect, it } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { detectFeatures, ImageIndex, Matrix, Vocabulary } from "../../../stdlib/index.ts";
import { SCORINGS } from "../../../stdlib/vision/words/tree/measures.ts";
import { expectClose, failure } from "../geometry/support.ts";
import { aboutCenter, interruptingAt, scene, under, withNoise } from "./support.ts";

const range = (count) => [...Array(count).keys()];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const column = (...values) => values.map((value) => [value]);

function randomBytes(seed, rows, cols = 32) {
  const random = new Random(seed);
  return range(rows).map(() => range(cols).map(() => random.below(256)));
}

/** Two branches with two words each: 0 occurs in three of the four images, 1 in two, 100 and 101 in one. */
const SMALL = [column(0, 0, 1), column(0, 1), column(0, 100), column(101)];
const small = (options) => Vocabulary.train(SMALL, { branching: 2, depth: 2, ...options });

describe("training", () => {
  it("finds clusters of binary descriptors, with the majority of each bit as the word", () => {
    const centers = randomBytes(1, 6);
    const flipped = (center, i) => center.with(i, center[i] ^ 0x81);
    const images = range(9).map((i) => centers.map((center) => flipped(center, i)));
    const vocabulary = Vocabulary.train(images, { branching: 6, depth: 1, weighting: "tf" });
    expect(vocabulary).toMatchObject({ descriptorType: "binary", descriptorLength: 32, wordCount: 6, nodeCount: 7 });
    for (const center of centers) expect(vocabulary.descriptorOf(vocabulary.wordOf(center)).toArray()).toEqual(center);
  });

  it("finds clusters of float descriptors, with the mean as the word", () => {
    const images = [0, 50, 100].map((offset) => Matrix.random(40, 3, { seed: offset }).add(offset));
    const vocabulary = Vocabulary.train(images, { branching: 3, depth: 1 });
    for (const image of images) {
      const { words } = vocabulary.transform(image);
      expect(words).toHaveLength(1);
      expectClose(
        vocabulary.descriptorOf(words[0]),
        range(3).map((col) => image.col(col).mean()),
        1e-5,
      );
    }
  });

  it.each([1, 5, 32, 61])("builds a sound tree from descriptors of %d bytes", (length) => {
    const images = range(5).map((seed) => randomBytes(seed, 100, length));
    const vocabulary = Vocabulary.train(images, { branching: 3, depth: 4, descriptorType: "binary" });
    const words = range(vocabulary.wordCount);
    expect(words.length).toBeLessThanOrEqual(81);
    expect(vocabulary.wordsUnder(0)).toEqual(words);
    expect(new Set(images.flat().map((row) => vocabulary.wordOf(row))).size).toBe(words.length);
    expect(vocabulary.effectiveDepth).toBeCloseTo(
      sum(words.map((word) => vocabulary.ancestorsOf(word).length)) / words.length,
    );
    for (const word of words) {
      expect(vocabulary.wordsUnder(vocabulary.nodeOf(word))).toEqual([word]);
      for (const node of vocabulary.ancestorsOf(word)) expect(vocabulary.wordsUnder(node)).toContain(word);
    }
  });

  it("has branching 10 and depth 5 by default, and stops where descriptors are all equal", () => {
    const vocabulary = Vocabulary.train([column(1, 1, 2), [], column(2, 3)]);
    expect(vocabulary).toMatchObject({
      branching: 10,
      depth: 5,
      effectiveDepth: 1,
      wordCount: 3,
      weighting: "tf-idf",
      scoring: "l1",
    });
    expect(Vocabulary.train([column(7, 7)], { weighting: "tf" }).wordCount).toBe(1);
  });

  it("repeats itself for one seed, and not for another", () => {
    const images = [randomBytes(1, 100), randomBytes(2, 100)];
    const wordsWith = (seed) => Vocabulary.train(images, { seed }).transform(images[0]).words;
    expect(wordsWith(undefined)).toEqual(wordsWith(0));
    expect(wordsWith(1)).not.toEqual(wordsWith(0));
  });

  it("tells binary descriptors from SIFT's and from other floats", () => {
    const typeOf = (image) => Vocabulary.train([image], { weighting: "tf" }).descriptorType;
    const images = [
      randomBytes(1, 5),
      randomBytes(1, 5, 128),
      Matrix.random(5, 32),
      Matrix.from(column(1, 2)).cast("u8"),
    ];
    expect(images.map(typeOf)).toEqual(["binary", "float", "float", "binary"]);
  });

  it("warns, and weighs all words alike, where no word is rarer than another", () => {
    const warnings = [];
    const vocabulary = under({ warn: (message) => warnings.push(message) }, () => Vocabulary.train([column(1, 2)]));
    expect(warnings).toEqual([expect.stringMatching(/every training image/)]);
    expect(vocabulary.transform(column(1, 2)).values).toEqual([0.5, 0.5]);
  });

  it("reports progress to its end, and can be interrupted", () => {
    const images = [randomBytes(1, 300), randomBytes(2, 300)];
    const done = [];
    under({ reportProgress: (_, count, total) => done.push(count / total) }, () => Vocabulary.train(images));
    expect(done).toEqual(done.toSorted((a, b) => a - b));
    expect([done[0], done.indexOf(1)]).toEqual([0, done.length - 1]);
    expect(() => under(interruptingAt(20_000), () => Vocabulary.train(images))).toThrow("interrupted");
  });

  it("says what is wrong with its input", () => {
    for (const images of [[], [[]], [[[]]]])
      expect(() => Vocabulary.train(images)).toThrow(failure("EstimationError", /without descriptors/));
    expect(() => Vocabulary.train([[[1, 2]], [[1]]])).toThrow(failure("ShapeError", /image 0 have 2.*image 1 have 1/));
    expect(() => Vocabulary.train([column(1, NaN)])).toThrow(failure("RangeError", /row 1, column 0 is NaN/));
    expect(() => Vocabulary.train([column(256)], { descriptorType: "binary" })).toThrow(
      failure("RangeError", /0 to 255/),
    );
    expect(() => small({ branching: 1 })).toThrow(failure("RangeError", /branching/));
    expect(() => small().transform([[1, 2]])).toThrow(failure("ShapeError", /have 1 elements, but these have 2/));
    expect(() => small().weightOf(4)).toThrow(failure("RangeError", /Word 4/));
  });
});

describe("bags", () => {
  const [common, rare] = [Math.log(4 / 3), Math.log(4)];

  it.each([
    ["tf-idf", 3 * common, rare],
    ["tf", 3, 1],
    ["idf", common, rare],
    ["binary", 1, 1],
  ])("weigh words by %s", (weighting, first, second) => {
    const vocabulary = small({ weighting });
    const bag = vocabulary.transform(column(0, 100.2, 0.1, -5));
    const values = [0, 100, 1].map((value) => bag.get(vocabulary.wordOf([value])));
    expect(bag.size).toBe(2);
    expectClose(values, [first / (first + second), second / (first + second), 0]);
  });

  const DEFINITIONS = {
    l1: (pairs) => 1 - sum(pairs.map(([a, b]) => Math.abs(a - b))) / 2,
    l2: (pairs) => 1 - Math.sqrt(sum(pairs.map(([a, b]) => (a - b) ** 2)) / 2),
    "chi-square": (pairs) => 1 - sum(pairs.map(([a, b]) => (a - b) ** 2 / (a + b || 1))) / 2,
    kl: (pairs) => sum(pairs.map(([a, b]) => (a ? a * Math.log(a / (b || 2 ** -52)) : 0))),
    bhattacharyya: (pairs) => sum(pairs.map(([a, b]) => Math.sqrt(a * b))),
    "dot-product": (pairs) => sum(pairs.map(([a, b]) => a * b)),
  };

  it.each(SCORINGS)("score by the definition of %s, in the index too", (scoring) => {
    const images = range(8).map((seed) => randomBytes(seed, 30));
    const vocabulary = Vocabulary.train(images, { branching: 4, depth: 3, scoring });
    const bags = images.map((image) => vocabulary.transform(image));
    const scores = bags.map((bag) => vocabulary.score(bags[3], bag));
    const pairsWith = (bag) => range(vocabulary.wordCount).map((word) => [bags[3].get(word), bag.get(word)]);
    expectClose(
      scores,
      bags.map((bag) => DEFINITIONS[scoring](pairsWith(bag))),
      1e-12,
    );

    const index = new ImageIndex(vocabulary);
    expect(bags.map((bag, i) => index.insert(i % 2 ? bag : images[i]))).toEqual(range(8));
    const ranked = range(8).sort((a, b) => (scoring === "kl" ? 1 : -1) * (scores[a] - scores[b]));
    expect(index.query(images[3], { max: 5 })).toEqual(
      ranked.slice(0, 5).map((image) => ({ image, score: scores[image] })),
    );
    expect(ranked[0]).toBe(3);
  });

  it("are not normalised for the dot product", () => {
    expect(
      small({ weighting: "tf", scoring: "dot-product" })
        .transform(column(0, 0, 0, 1))
        .values.sort(),
    ).toEqual([0.5, 1.5]);
  });

  it("leave out stop words", () => {
    const vocabulary = small();
    const stopped = vocabulary.withStopWords(0.5);
    expect([vocabulary.stopWords, stopped.stopWords]).toEqual([[], [vocabulary.wordOf([0])]]);
    expect(stopped.transform(column(0, 1)).words).toEqual([vocabulary.wordOf([1])]);
    expect(stopped.featureVector(column(0, 1), 2)).toEqual([{ node: 0, features: [1] }]);
  });

  it("may be empty, and are then like nothing", () => {
    const index = new ImageIndex(small());
    index.insert([]);
    index.insert(SMALL[0]);
    const empty = index.vocabulary.transform([]);
    expect([empty.size, index.vocabulary.score(empty, empty), index.size]).toEqual([0, 0, 2]);
    expect([index.query(empty), index.query(column(101))]).toEqual([[], []]);
  });

  it("are refused by another vocabulary", () => {
    const bag = small({ depth: 1 }).transform(SMALL[0]);
    expect(() => small().score(bag, bag)).toThrow(failure("TypeError", /another vocabulary/));
    expect(() => new ImageIndex(small()).insert(bag)).toThrow(failure("TypeError", /another vocabulary/));
  });

  it("print their first words", () => {
    expect(String(small().transform(column(0)))).toMatch(/^BowVector\(1\) \{ \d: 1 \}$/);
  });
});

it("groups features by their node some levels up", () => {
  const vocabulary = small();
  const groups = (levelsUp) => vocabulary.featureVector(column(0, 101, 1, 100, 0), levelsUp);
  const features = (levelsUp) =>
    groups(levelsUp)
      .map((group) => group.features.join())
      .sort();
  expect([0, 1, 2, 9].map(features)).toEqual([["0,4", "1", "2", "3"], ["0,2,4", "1,3"], ["0,1,2,3,4"], ["0,1,2,3,4"]]);
  expect(groups(1)).toContainEqual({ node: vocabulary.ancestorsOf(vocabulary.wordOf([101]))[0], features: [1, 3] });
});

it("finds the originals of warped, noisy copies first among 50 scenes", () => {
  const scenes = range(50).map((seed) => scene(seed, 200, 150));
  const images = scenes.map((picture) => detectFeatures(picture).descriptors);
  const index = new ImageIndex(Vocabulary.train(images));
  for (const image of images) index.insert(image);
  const random = new Random(1);
  const found = scenes.filter((picture, image) => {
    const warp = aboutCenter(picture, 6.3 * random.uniform(), 0.75 + 0.6 * random.uniform());
    const copy = withNoise(warp.warp(picture), 0.04, image);
    return index.query(detectFeatures(copy).descriptors)[0].image === image;
  });
  expect(found.length).toBeGreaterThanOrEqual(48);
});
