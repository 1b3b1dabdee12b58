import { checkInteger } from "../../core/checks.ts";
import { allocate } from "../../core/host.ts";
import { refuseJSON } from "../../core/json.ts";
import { formatNumber } from "../../linalg/arrays/format.ts";
import { countsRepeats, SCORERS } from "./tree/measures.ts";
import type { VocabularyData } from "./tree/vocabulary-data.ts";

const WORDS_SHOWN = 6;

/**
 * An image as a bag of words: a sparse vector with a positive value for each word that it has.
 * @example
 * const images = [[[0, 0], [5, 5]], [[0, 0], [9, 9]]]
 * Vocabulary.train(images).transform(images[0])
 */
export class BowVector {
  /** @internal */
  readonly sortedWords: Int32Array;
  /** @internal */
  readonly wordValues: Float64Array;
  /**
   * The fingerprint of the vocabulary that made it.
   * @internal
   */
  readonly origin: number;

  /**
   * `occurrences` holds the word of each descriptor, and is sorted here.
   * @internal
   */
  constructor(occurrences: Int32Array, { weights, weighting, scoring }: VocabularyData, origin: number) {
    const words = occurrences.sort().filter((word, i) => weights[word] > 0 && (i === 0 || word !== occurrences[i - 1]));
    const values = allocate(Float64Array, words.length);
    for (let i = 0, at = 0; i < words.length; i++) {
      let count = 0;
      for (; at < occurrences.length && occurrences[at] <= words[i]; at++)
        count += Number(occurrences[at] === words[i]);
      values[i] = weights[words[i]] * (countsRepeats(weighting) ? count : 1);
    }
    const { norm } = SCORERS[scoring];
    // Where no norm applies, DBoW2 takes a term's frequency to be its count over the number of distinct words.
    const unnormed = countsRepeats(weighting) ? words.length : 1;
    const divisor = norm ? values.reduce((sum, value) => sum + value ** norm, 0) ** (1 / norm) : unnormed;
    for (let i = 0; i < values.length; i++) values[i] /= divisor;
    this.sortedWords = words;
    this.wordValues = values;
    this.origin = origin;
  }

  /** The number of distinct words. */
  get size(): number {
    return this.sortedWords.length;
  }

  /** The words, ascending. */
  get words(): number[] {
    return Array.from(this.sortedWords);
  }

  /** The value of each of `words`. */
  get values(): number[] {
    return Array.from(this.wordValues);
  }

  /** The value of a word, which is 0 if the bag lacks it. */
  get(word: number): number {
    checkInteger("The word", word);
    return this.wordValues[this.sortedWords.indexOf(word)] ?? 0;
  }

  /** A `TypeError`, since there is no JSON form: take its `words` and `values`. */
  toJSON(): never {
    return refuseJSON("A BowVector", "take its words and values");
  }

  /** The size and the first words with their values. */
  toString(): string {
    const shown = Array.from(
      this.sortedWords.subarray(0, WORDS_SHOWN),
      (word, i) => `${word}: ${formatNumber(this.wordValues[i])}`,
    );
    if (this.size > WORDS_SHOWN) shown.push("…");
    return `BowVector(${this.size}) {${shown.map((entry) => ` ${entry}`).join(",")} }`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
