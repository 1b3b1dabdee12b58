import { EstimationError, ShapeError } from "../../core/errors.ts";
import { type Grid, indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt, reportProgress, warn } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import { type OptionSet, resolveOptions, SEED_RULE } from "../../core/options.ts";
import { Random } from "../../core/random.ts";
import { Clustering } from "../../optimize/clustering.ts";
import { isByte } from "../inputs/descriptor-rows.ts";
import { DESCRIPTOR_TYPES, DescriptorSet, type DescriptorType } from "./tree/descriptor-set.ts";
import { favorsRareWords, SCORINGS, type Scoring, WEIGHTINGS, type Weighting } from "./tree/measures.ts";
import type { VocabularyData } from "./tree/vocabulary-data.ts";
import { ROOT, WordTree } from "./tree/word-tree.ts";

/** Lloyd's iteration goes on moving a few descriptors long after the clusters have stopped getting better. */
const MOST_ITERATIONS = 10;

/** Options of `Vocabulary.train`. */
export interface VocabularyOptions {
  /** The most children of a node, from 2 to 10,000; 10 by default. */
  branching?: number;
  /** The most levels below the root, from 1 to 32; 5 by default. */
  depth?: number;
  /** `"tf-idf"` by default. */
  weighting?: Weighting;
  /** `"l1"` by default. */
  scoring?: Scoring;
  /** By default `"binary"` for u8 matrices and for rows of 16 to 64 whole numbers up to 255, and else `"float"`. */
  descriptorType?: DescriptorType;
  /** The same seed and descriptors give the same vocabulary; 0 by default. */
  seed?: number;
}

const KIND: OptionSet<Required<VocabularyOptions>> = {
  name: "Vocabulary.train",
  rules: {
    branching: { default: 10, integer: true, min: 2, max: 10_000 },
    depth: { default: 5, integer: true, min: 1, max: 32 },
    weighting: { default: "tf-idf", oneOf: WEIGHTINGS },
    scoring: { default: "l1", oneOf: SCORINGS },
    descriptorType: { default: "binary", oneOf: DESCRIPTOR_TYPES },
    seed: SEED_RULE,
  },
};

const LABEL = "Training the vocabulary";

export function trainVocabulary(images: readonly Grid[], options: VocabularyOptions): VocabularyData {
  const { branching, depth, weighting, scoring, seed } = resolveOptions(KIND, options);
  const length = commonLength(images);
  const type = options.descriptorType ?? guessDescriptorType(images);
  const descriptors = DescriptorSet.from(type, images, length);
  const tree = new TreeGrower(descriptors, branching, depth, new Random(seed)).grow();
  const weights = allocate(Float64Array, tree.wordNodes.length).fill(1);
  if (favorsRareWords(weighting)) weighByRarity(weights, tree, descriptors, images);
  return { branching, depth, weighting, scoring, tree, weights };
}

function commonLength(images: readonly Grid[]): number {
  const first = images.findIndex(({ rows }) => rows > 0);
  if (first < 0 || images[first].cols === 0) throw new EstimationError("Cannot train a vocabulary without descriptors");
  const { cols: length } = images[first];
  const other = images.findIndex(({ rows, cols }) => rows > 0 && cols !== length);
  if (other < 0) return length;
  throw new ShapeError(
    `The descriptors of image ${first} have ${length} elements, but those of image ${other} have ${images[other].cols}`,
  );
}

export function guessDescriptorType(grids: readonly Grid[]): DescriptorType {
  return grids.every(looksBinary) ? "binary" : "float";
}

/** Binary descriptors from arrays and text files are not u8. SIFT's are bytes too, but there are 128 of them. */
function looksBinary(grid: Grid): boolean {
  if (grid.type === "u8" || grid.rows === 0) return true;
  if (grid.cols < 16 || grid.cols > 64) return false;
  for (let row = 0; row < grid.rows; row++) {
    checkInterrupt();
    for (let col = 0; col < grid.cols; col++) if (!isByte(grid.data[indexAt(grid, row, col)])) return false;
  }
  return true;
}

/** The inverse document frequency: ln(images / images that have the word). */
function weighByRarity(
  weights: Float64Array,
  tree: WordTree,
  descriptors: DescriptorSet,
  images: readonly Grid[],
): void {
  const imageCounts = allocate(Int32Array, weights.length);
  const lastImages = allocate(Int32Array, weights.length).fill(-1);
  let index = 0;
  images.forEach(({ rows }, image) => {
    for (let row = 0; row < rows; row++) {
      const word = tree.wordOf(descriptors, index++);
      if (lastImages[word] !== image) imageCounts[word]++;
      lastImages[word] = image;
    }
  });
  if (imageCounts.every((count) => count === images.length)) {
    warn("Every word occurs in every training image, so all get the weight 1: train on more images or more words");
    return;
  }
  for (let word = 0; word < weights.length; word++) weights[word] = Math.log(images.length / imageCounts[word]);
}

/** Hierarchical k-means (Nistér and Stewénius). A node whose descriptors are all equal is a word, at any level. */
class TreeGrower {
  private readonly kMeans: Clustering<DescriptorSet>;
  private readonly parents: IntegerList = new IntegerList();
  private readonly wordNodes: IntegerList = new IntegerList();
  private centers: DescriptorSet;
  private nodeCount: number = 1;
  private placedCount: number = 0;

  constructor(
    private readonly descriptors: DescriptorSet,
    branching: number,
    private readonly depth: number,
    random: Random,
  ) {
    const centers = DescriptorSet.create(descriptors.type, branching, descriptors.length);
    this.kMeans = new Clustering(descriptors, centers, random, MOST_ITERATIONS);
    this.centers = DescriptorSet.create(descriptors.type, 1, descriptors.length);
    this.parents.push(ROOT);
  }

  grow(): WordTree {
    const { count } = this.descriptors;
    const everyIndex = allocate(Int32Array, count);
    for (let i = 0; i < count; i++) everyIndex[i] = i;
    reportProgress(LABEL, 0, count);
    this.branch(ROOT, everyIndex, 0);
    return new WordTree(this.parents.values(), this.centers.resized(this.nodeCount), this.wordNodes.values());
  }

  private branch(node: number, group: Int32Array, level: number): void {
    const children = level < this.depth ? this.addChildren(node, group) : [];
    for (const child of children) this.branch(child.node, child.group, level + 1);
    if (children.length > 0) return;
    this.wordNodes.push(node);
    const { count } = this.descriptors;
    const percentOf = (placed: number): number => Math.floor((100 * placed) / count);
    this.placedCount += group.length;
    if (percentOf(this.placedCount) > percentOf(this.placedCount - group.length))
      reportProgress(LABEL, this.placedCount, count);
  }

  private addChildren(parent: number, group: Int32Array): { node: number; group: Int32Array }[] {
    const { sizes, centers } = this.kMeans;
    const count = this.kMeans.split(group);
    const children: { node: number; group: Int32Array }[] = [];
    if (count === 1 && parent !== ROOT) return children;
    for (let label = 0, start = 0; label < count; start += sizes[label++]) {
      if (sizes[label] === 0) continue;
      const node = this.nodeCount++;
      if (node === this.centers.count) this.centers = this.centers.resized(2 * node);
      this.centers.setRow(node, centers.row(label));
      this.parents.push(parent);
      children.push({ node, group: group.subarray(start, start + sizes[label]) });
    }
    return children;
  }
}
