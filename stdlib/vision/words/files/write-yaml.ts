// DBoW2's vocabulary, in the dialect of YAML that OpenCV's FileStorage writes.
import { allocate } from "../../../runtime/host.ts";
import { SCORINGS, WEIGHTINGS } from "../measures.ts";
import type { VocabularyData } from "../vocabulary-data.ts";

const PIECE_LENGTH = 65_536;

export function* encodeYaml(vocabulary: VocabularyData): Generator<Uint8Array> {
  let piece = "";
  for (const line of yamlLines(vocabulary)) {
    piece += `${line}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield Buffer.from(piece);
    piece = "";
  }
  yield Buffer.from(piece);
}

function* yamlLines({ branching, depth, weighting, scoring, tree, weights }: VocabularyData): Generator<string> {
  const { parents, centers, wordNodes } = tree;
  yield* ["%YAML:1.0", "---", "vocabulary:", `   k: ${branching}`, `   L: ${depth}`];
  yield* [`   scoringType: ${SCORINGS.indexOf(scoring)}`, `   weightingType: ${WEIGHTINGS.indexOf(weighting)}`];
  const nodeWeights = allocate(Float64Array, parents.length);
  for (const [word, node] of wordNodes.entries()) nodeWeights[node] = weights[word];
  yield "   nodes:";
  for (let node = 1; node < parents.length; node++) {
    const row = centers.row(node);
    const elements = centers.type === "binary" ? row : Array.from(row, (value) => real(Number(value.toPrecision(9))));
    yield `      - { nodeId:${node}, parentId:${parents[node]}, weight:${real(nodeWeights[node])},`;
    yield `          descriptor:"${elements.join(" ")} " }`;
  }
  yield "   words:";
  for (const [word, node] of wordNodes.entries()) yield `      - { wordId:${word}, nodeId:${node} }`;
}

/** The point marks a whole number as a real. It is all that tells float descriptors from binary ones. */
function real(value: number): string {
  const text = String(value);
  return text.includes(".") ? text : text.replace(/(?=e)|$/, ".");
}
