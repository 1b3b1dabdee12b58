import { allocate } from "../../../core/host.ts";
import type { Scoring, Weighting } from "./measures.ts";
import type { WordTree } from "./word-tree.ts";

/** All that a vocabulary holds, and that its files store. */
export interface VocabularyData {
  readonly branching: number;
  readonly depth: number;
  readonly weighting: Weighting;
  readonly scoring: Scoring;
  readonly tree: WordTree;
  /** One for each word. */
  readonly weights: Float64Array;
}

/** Other programs keep a weight at every node, which is 0 where that is no word. */
export function nodeWeightsOf({ parents, wordNodes }: WordTree, weights: Float64Array): Float64Array {
  const nodeWeights = allocate(Float64Array, parents.length);
  for (const [word, node] of wordNodes.entries()) nodeWeights[node] = weights[word];
  return nodeWeights;
}
