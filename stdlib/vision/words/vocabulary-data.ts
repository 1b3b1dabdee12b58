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
