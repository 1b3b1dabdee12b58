// What every format must satisfy, beyond making a tree.
import { FormatError } from "../../../core/errors.ts";
import { warn } from "../../../core/host.ts";
import { SCORINGS, WEIGHTINGS } from "../tree/measures.ts";
import type { VocabularyData } from "../tree/vocabulary-data.ts";
import type { WordTree } from "../tree/word-tree.ts";

export const UNKNOWN_FORMAT =
  "it is neither Gluepad's or GSLAM's binary format, nor ORB-SLAM's text, nor DBoW2's YAML with its nodes";

/** The settings as files store them. */
export type StoredSettings = Record<"branching" | "depth" | "weighting" | "scoring", number>;

export function numbered<T>(noun: string, choices: readonly T[], number: number): T {
  if (number in choices) return choices[number];
  throw new FormatError(`its ${noun} is ${number}, but must be from 0 to ${choices.length - 1}`);
}

export function checkedVocabulary(settings: StoredSettings, tree: WordTree, weights: Float64Array): VocabularyData {
  const { branching, depth } = settings;
  const word = weights.findIndex((weight) => !(weight >= 0 && weight < Infinity));
  if (word >= 0) throw new FormatError(`word ${word} has the weight ${weights[word]}`);
  const node = tree.levels.findIndex((level) => level > depth);
  if (node >= 0) throw new FormatError(`its depth is ${depth}, but node ${node} is at level ${tree.levels[node]}`);
  const { type, data } = tree.centers;
  if (type === "float" && !data.every(Number.isFinite)) throw new FormatError("a descriptor is not finite");
  const weighting = numbered("weighting", WEIGHTINGS, settings.weighting);
  return { branching, depth, weighting, scoring: numbered("scoring", SCORINGS, settings.scoring), tree, weights };
}

/** For a format that does not store the numbers of the words. */
export function warnOfRenumbering(tree: WordTree, order: Int32Array, path: string): void {
  if (tree.keepsWordOrder(order)) return;
  warn(`"${path}" cannot keep the numbers of the words, so bags made before will not fit it. A .voc or .yml file can`);
}
