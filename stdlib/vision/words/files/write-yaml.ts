// DBoW2's vocabulary, in the dialect of YAML that OpenCV's FileStorage writes.

import { encodeLines, real } from "../../../core/storage/text-writing.ts";
import { SCORINGS, WEIGHTINGS } from "../tree/measures.ts";
import { nodeWeightsOf, type VocabularyData } from "../tree/vocabulary-data.ts";
import { descriptorText } from "./descriptor-text.ts";

/** OpenCV refuses a longer string in quotes, but takes any length behind the tag `!str`. */
const LONGEST_QUOTED = 4095;

export function encodeYaml(vocabulary: VocabularyData): Iterable<Uint8Array> {
  return encodeLines(yamlLines(vocabulary));
}

function* yamlLines({ branching, depth, weighting, scoring, tree, weights }: VocabularyData): Generator<string> {
  const { parents, centers, wordNodes } = tree;
  yield* ["%YAML:1.0", "---", "vocabulary:", `   k: ${branching}`, `   L: ${depth}`];
  yield* [`   scoringType: ${SCORINGS.indexOf(scoring)}`, `   weightingType: ${WEIGHTINGS.indexOf(weighting)}`];
  const nodeWeights = nodeWeightsOf(tree, weights);
  yield "   nodes:";
  for (let node = 1; node < parents.length; node++) {
    const elements = `${descriptorText(centers, node)} `;
    yield `      - { nodeId:${node}, parentId:${parents[node]}, weight:${real(nodeWeights[node])},`;
    yield `          descriptor:${elements.length > LONGEST_QUOTED ? ` !str ${elements}` : `"${elements}" `}}`;
  }
  yield "   words:";
  for (const [word, node] of wordNodes.entries()) yield `      - { wordId:${word}, nodeId:${node} }`;
}
