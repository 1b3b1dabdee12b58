import { checkChoice, checkIndex, checkInteger, checkNumber } from "../../core/checks.ts";
import { crc32 } from "../../core/files/crc32.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { refuseJSON } from "../../core/json.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, lineOf } from "../../linalg/operands.ts";
import { type Vector, type VectorLike, vectorOver } from "../../linalg/vector.ts";
import { BowVector } from "./bow-vector.ts";
import { readVocabulary, writeVocabulary } from "./files/vocabulary-files.ts";
import { trainVocabulary, type VocabularyOptions } from "./training.ts";
import { DescriptorSet, type DescriptorType } from "./tree/descriptor-set.ts";
import { favorsRareWords, SCORERS, SCORINGS, type Scoring, WEIGHTINGS, type Weighting } from "./tree/measures.ts";
import type { VocabularyData } from "./tree/vocabulary-data.ts";
import { ROOT } from "./tree/word-tree.ts";

/** The descriptors of an image that pass through one node of a vocabulary. */
export interface FeatureGroup {
  /** The node. */
  node: number;
  /** The rows of those descriptors, ascending. */
  features: number[];
}

/**
 * A tree that sorts descriptors into visual words, so that images can be compared as bags of words. Words and nodes
 * are numbered from 0, and node 0 is the root.
 * @example
 * const images = [1, 2, 3].map((seed) => detectFeatures(Channel.random(96, 96, { seed })).descriptors)
 * const vocabulary = Vocabulary.train(images), bags = images.map((image) => vocabulary.transform(image))
 * bags.map((bag) => vocabulary.score(bags[0], bag))
 */
export class Vocabulary {
  private readonly data: VocabularyData;
  /** Survives saving and loading, so that bags from a copy are accepted and others refused. */
  private readonly fingerprint: number;

  private constructor(data: VocabularyData) {
    this.data = data;
    this.fingerprint = crc32(data.tree.centers.data, crc32(data.tree.wordNodes, crc32(data.scoring)));
  }

  /**
   * Clusters the descriptors of some images, one matrix for each with a descriptor in each row, by hierarchical
   * k-means++. Without any descriptor it is an `EstimationError`.
   * @example
   * Vocabulary.train([1, 2].map((seed) => Matrix.random(100, 8, { seed })), { branching: 4, depth: 3 })
   */
  static train(images: readonly MatrixLike[], options: VocabularyOptions = {}): Vocabulary {
    return new Vocabulary(trainVocabulary(images.map(gridOf), options));
  }

  /**
   * Reads Gluepad's or GSLAM's binary format, DBoW2's YAML or ORB-SLAM's text, gzipped or not, whatever the file's name.
   * @example
   * Vocabulary.train([[[0, 0]], [[5, 5]]]).save("words.voc")
   * Vocabulary.load("words.voc").wordCount
   */
  static load(path: string): Vocabulary {
    return new Vocabulary(readVocabulary(path));
  }

  /** The number of words, which are the leaves of the tree. */
  get wordCount(): number {
    return this.data.weights.length;
  }

  /** The number of nodes, the root and the leaves included. */
  get nodeCount(): number {
    return this.data.tree.parents.length;
  }

  /** The most children that a node may have. */
  get branching(): number {
    return this.data.branching;
  }

  /** The most levels that the tree may have below the root. */
  get depth(): number {
    return this.data.depth;
  }

  /** The mean level of the words. It is less than `depth` where training ran out of descriptors. */
  get effectiveDepth(): number {
    const { wordNodes, levels } = this.data.tree;
    return wordNodes.reduce((sum, node) => sum + levels[node], 0) / wordNodes.length;
  }

  /** How words count in a bag. */
  get weighting(): Weighting {
    return this.data.weighting;
  }

  /** How bags are compared. */
  get scoring(): Scoring {
    return this.data.scoring;
  }

  /** How descriptors are compared. */
  get descriptorType(): DescriptorType {
    return this.data.tree.centers.type;
  }

  /** The number of bytes or floats in a descriptor. */
  get descriptorLength(): number {
    return this.data.tree.centers.length;
  }

  /** The words of weight 0, which bags leave out. */
  get stopWords(): number[] {
    const { weights } = this.data;
    return [...weights.keys()].filter((word) => weights[word] === 0);
  }

  /**
   * A copy in which the words that weigh less than `minWeight`, the most common ones, are stop words.
   * @example
   * Vocabulary.train([[[0], [1]], [[0]], [[2]]]).withStopWords(0.5).stopWords
   */
  withStopWords(minWeight: number): Vocabulary {
    checkNumber("minWeight", minWeight, 0);
    const weights = allocate(Float64Array, this.wordCount);
    this.data.weights.forEach((weight, word) => {
      if (weight >= minWeight) weights[word] = weight;
    });
    return new Vocabulary({ ...this.data, weights });
  }

  /**
   * A copy that compares bags in another way. Its bags are scaled for that, so it refuses those of this vocabulary.
   * @example
   * Vocabulary.train([[[0, 0]], [[5, 5]]]).withScoring("l2").scoring
   */
  withScoring(scoring: Scoring): Vocabulary {
    checkChoice("scoring", scoring, SCORINGS);
    return new Vocabulary({ ...this.data, scoring });
  }

  /**
   * A copy in which words count in another way. Stop words stay. Only a vocabulary that was trained with `"tf-idf"` or
   * `"idf"` knows how rare its words are, and can change to those.
   * @example
   * Vocabulary.train([[[0, 0]], [[5, 5]]]).withWeighting("binary").weightOf(0)
   */
  withWeighting(weighting: Weighting): Vocabulary {
    checkChoice("weighting", weighting, WEIGHTINGS);
    if (!favorsRareWords(weighting)) {
      const weights = allocate(Float64Array, this.wordCount);
      for (const [word, weight] of this.data.weights.entries()) weights[word] = Math.sign(weight);
      return new Vocabulary({ ...this.data, weighting, weights });
    }
    if (favorsRareWords(this.weighting)) return new Vocabulary({ ...this.data, weighting });
    throw new RangeError(
      `A vocabulary weighted by "${this.weighting}" does not know how rare its words are: train it with "${weighting}"`,
    );
  }

  /**
   * The word of one descriptor.
   * @example
   * Vocabulary.train([[[0, 0]], [[5, 5]]]).wordOf([4, 4.5])
   */
  wordOf(descriptor: VectorLike): number {
    return this.wordsOf(lineOf(descriptor))[0];
  }

  /**
   * The bag of words of an image's descriptors, weighted, and scaled as the scoring needs.
   * @example
   * Vocabulary.train([[[0, 0]], [[5, 5]]]).transform([[0, 1], [1, 0], [5, 4]])
   */
  transform(descriptors: MatrixLike): BowVector {
    return new BowVector(this.wordsOf(gridOf(descriptors)), this.data, this.fingerprint);
  }

  /**
   * Groups an image's descriptors by the node that they pass at level `depth - levelsUp`, or end at above it. Only
   * features of one node need to be compared when two images are matched. Stop words are left out.
   * @example
   * Vocabulary.train([[[0], [1]], [[8], [9]]], { branching: 2, depth: 2 }).featureVector([[0], [9], [1]], 1)
   */
  featureVector(descriptors: MatrixLike, levelsUp: number): FeatureGroup[] {
    checkInteger("levelsUp", levelsUp);
    const { tree, weights } = this.data;
    const level = Math.max(0, this.depth - levelsUp);
    const groups = new Map<number, FeatureGroup>();
    this.wordsOf(gridOf(descriptors)).forEach((word, feature) => {
      checkInterrupt();
      if (weights[word] === 0) return;
      let node = tree.wordNodes[word];
      while (tree.levels[node] > level) node = tree.parents[node];
      const group = groups.get(node) ?? { node, features: [] };
      group.features.push(feature);
      groups.set(node, group);
    });
    return [...groups.values()].sort((a, b) => a.node - b.node);
  }

  /**
   * How alike two bags of this vocabulary are: from 0 with no word in common to 1 when equal. The dot product has no
   * upper bound, and `"kl"` is the divergence of `a` from `b`, which is 0 when they are equal.
   * @example
   * const vocabulary = Vocabulary.train([[[0]], [[5]], [[9]]])
   * vocabulary.score(vocabulary.transform([[0], [5]]), vocabulary.transform([[5], [9]]))
   */
  score(a: BowVector, b: BowVector): number {
    this.checkOwn(a);
    this.checkOwn(b);
    const { term, finisher } = SCORERS[this.scoring];
    let sum = 0;
    for (let i = 0, j = 0; i < a.size && j < b.size; ) {
      const order = a.sortedWords[i] - b.sortedWords[j];
      if (order === 0) sum += term(a.wordValues[i], b.wordValues[j]);
      if (order <= 0) i++;
      if (order >= 0) j++;
    }
    return finisher(a.wordValues)(sum);
  }

  /** A copy of the descriptor at the centre of a word. */
  descriptorOf(word: number): Vector {
    const descriptor = allocateGrid("f64", 1, this.descriptorLength);
    descriptor.data.set(this.data.tree.centers.row(this.nodeOf(word)));
    return vectorOver(descriptor);
  }

  /** A word's inverse document frequency, or 1 under the weightings that have none. A stop word has 0. */
  weightOf(word: number): number {
    checkIndex("Word", word, this.wordCount);
    return this.data.weights[word];
  }

  /** The node that is this word. */
  nodeOf(word: number): number {
    checkIndex("Word", word, this.wordCount);
    return this.data.tree.wordNodes[word];
  }

  /** The nodes above a word, from its parent to the root. */
  ancestorsOf(word: number): number[] {
    const { parents } = this.data.tree;
    const ancestors: number[] = [];
    for (let node = this.nodeOf(word); node !== ROOT; node = parents[node]) ancestors.push(parents[node]);
    return ancestors;
  }

  /** The words at or below a node, ascending. */
  wordsUnder(node: number): number[] {
    checkIndex("Node", node, this.nodeCount);
    return this.data.tree.wordsUnder(node);
  }

  /**
   * Writes DBoW2's YAML if the name ends in .yml or .yaml, ORB-SLAM's text for .txt, GSLAM's binary format for .gbow,
   * and else Gluepad's own, which is exact. A further .gz compresses.
   * @example
   * Vocabulary.train([[[0, 0]], [[5, 5]]]).save("words.yml.gz")
   */
  save(path: string): void {
    writeVocabulary(path, this.data);
  }

  /** A `TypeError`, since there is no JSON form: use `save`. */
  toJSON(): never {
    return refuseJSON("A Vocabulary", "use save");
  }

  /** The size and the settings as text. */
  toString(): string {
    const shape = `wordCount: ${this.wordCount}, branching: ${this.branching}, depth: ${this.depth}`;
    const measures = `weighting: "${this.weighting}", scoring: "${this.scoring}"`;
    return `Vocabulary { ${shape}, ${measures}, descriptorType: "${this.descriptorType}" }`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** @internal */
  checkOwn(bag: BowVector): void {
    if (bag.origin === this.fingerprint) return;
    throw new TypeError("This bag comes from another vocabulary: transform its descriptors with this one");
  }

  private wordsOf(grid: Grid): Int32Array {
    const descriptors = DescriptorSet.from(this.descriptorType, [grid], this.descriptorLength);
    const words = allocate(Int32Array, descriptors.count);
    for (let index = 0; index < words.length; index++) words[index] = this.data.tree.wordOf(descriptors, index);
    return words;
  }
}
