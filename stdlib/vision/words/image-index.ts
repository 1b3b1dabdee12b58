import { copyInSteps } from "../../../common/copy-in-steps.ts";
import { allocate, checkInterrupt, reserve } from "../../core/host.ts";
import { refuseJSON } from "../../core/json.ts";
import { type OptionSet, resolveOptions } from "../../core/options.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { BowVector } from "./bow-vector.ts";
import { SCORERS } from "./tree/measures.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** A stored image that is like the one asked for. */
export interface ImageHit {
  /** The number that `insert` gave it. */
  image: number;
  /** What `Vocabulary.score` gives for the query and this image. */
  score: number;
}

/** Options of `ImageIndex.query`. */
export interface QueryOptions {
  /** The most images to give; 10 by default. */
  max?: number;
}

const QUERY: OptionSet<Required<QueryOptions>> = {
  name: "query",
  rules: { max: { default: 10, integer: true, min: 1 } },
};

const END = -1;

/**
 * An inverted index, which finds the stored images most like a given one by looking only at the words they share.
 * @example
 * const images = [1, 2, 3].map((seed) => detectFeatures(Channel.random(96, 96, { seed })).descriptors)
 * const index = new ImageIndex(Vocabulary.train(images))
 * for (const image of images) index.insert(image)
 * index.query(images[1], { max: 1 })
 */
export class ImageIndex {
  /** The vocabulary whose words are indexed. */
  readonly vocabulary: Vocabulary;
  // Each word has a linked list of postings, the latest first. A posting is three numbers: image, value, next.
  private readonly latestPostings: Int32Array;
  private postings: Float64Array = new Float64Array(0);
  private used: number = 0;
  private imageCount: number = 0;

  /** An index with no images yet. */
  constructor(vocabulary: Vocabulary) {
    this.vocabulary = vocabulary;
    this.latestPostings = allocate(Int32Array, vocabulary.wordCount).fill(END);
  }

  /** The number of stored images. */
  get size(): number {
    return this.imageCount;
  }

  /** Stores an image, given as its descriptors or its bag, and gives its number: 0 for the first, and so on. */
  insert(image: BowVector | MatrixLike): number {
    const { sortedWords, wordValues } = this.bagOf(image);
    const needed = this.used + 3 * sortedWords.length;
    if (needed > this.postings.length) {
      const larger = allocate(Float64Array, Math.ceil(1.5 * needed));
      copyInSteps(larger, this.postings, 0, checkInterrupt);
      this.postings = larger;
    }
    sortedWords.forEach((word, i) => {
      this.postings[this.used] = this.imageCount;
      this.postings[this.used + 1] = wordValues[i];
      this.postings[this.used + 2] = this.latestPostings[word];
      this.latestPostings[word] = this.used;
      this.used += 3;
    });
    return this.imageCount++;
  }

  /** The stored images that share a word with this one, the most alike first. */
  query(image: BowVector | MatrixLike, options: QueryOptions = {}): ImageHit[] {
    const { max } = resolveOptions(QUERY, options);
    const { sortedWords, wordValues } = this.bagOf(image);
    const { term, finisher, isDistance } = SCORERS[this.vocabulary.scoring];
    const { postings } = this;
    const sums = allocate(Float64Array, this.imageCount);
    sortedWords.forEach((word, i) => {
      checkInterrupt();
      for (let at = this.latestPostings[word]; at !== END; at = postings[at + 2]) {
        sums[postings[at]] += term(wordValues[i], postings[at + 1]);
      }
    });
    const finish = finisher(wordValues);
    reserve(64 * sums.length);
    const hits = Array.from(sums.keys())
      .filter((stored) => sums[stored] !== 0)
      .map((stored) => ({ image: stored, score: finish(sums[stored]) }));
    return hits.sort((a, b) => (isDistance ? a.score - b.score : b.score - a.score)).slice(0, max);
  }

  /** A `TypeError`, since there is no JSON form: save its vocabulary and the descriptors, and add them again. */
  toJSON(): never {
    return refuseJSON("An ImageIndex", "save its vocabulary and the descriptors, and add them again");
  }

  /** The number of images and of words, as text. */
  toString(): string {
    return `ImageIndex { size: ${this.size}, wordCount: ${this.vocabulary.wordCount} }`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private bagOf(image: BowVector | MatrixLike): BowVector {
    if (!(image instanceof BowVector)) return this.vocabulary.transform(image);
    this.vocabulary.checkOwn(image);
    return image;
  }
}
