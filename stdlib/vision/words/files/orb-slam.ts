// ORB-SLAM's text: a line with k, L, scoring and weighting, then for each node below the root a line with its parent,
// 1 if it is a word, its descriptor and its weight. Nodes and words are numbered as they come.

import { FormatError } from "../../../core/errors.ts";
import { allocate, warn } from "../../../core/host.ts";
import { IntegerList } from "../../../core/integer-list.ts";
import { encodeLines } from "../../../core/storage/text-writing.ts";
import { DescriptorSet } from "../tree/descriptor-set.ts";
import { SCORINGS, WEIGHTINGS } from "../tree/measures.ts";
import { nodeWeightsOf, type VocabularyData } from "../tree/vocabulary-data.ts";
import { ROOT, WordTree } from "../tree/word-tree.ts";
import { checkedVocabulary, warnOfRenumbering } from "./checks.ts";
import { descriptorText } from "./descriptor-text.ts";
import { decimal, excerpt, NodeList } from "./node-list.ts";

const SETTINGS = /^\s*(\d{1,9})\s+(\d{1,9})\s+(\d{1,9})\s+(\d{1,9})\s*$/;
const NODE = /^(\d{1,9})\s+([01])\s+(\S.*)\s(\S+)$/;

export function isOrbSlamText(firstLine: string): boolean {
  return SETTINGS.test(firstLine);
}

export function decodeOrbSlam(lines: IterableIterator<string>): VocabularyData {
  const [branching, depth, scoring, weighting] = lines.next().value.trim().split(/\s+/).map(Number);
  const [parents, wordList, nodes] = [new IntegerList(), new IntegerList(), new NodeList()];
  parents.push(ROOT);
  let line = 1;
  for (const text of lines) {
    line++;
    if (text.trim() === "") continue;
    const [, parent, isWord, descriptor, weight] = NODE.exec(text.trim()) ?? [];
    if (parent === undefined) {
      throw new FormatError(`line ${line}, ${excerpt(text)}, is not a parent, 0 or 1, a descriptor and a weight`);
    }
    parents.push(Number(parent));
    nodes.add(descriptor, decimal(weight, "weight", line), line);
    if (isWord === "1") wordList.push(nodes.count);
  }
  if (!nodes.centers) throw new FormatError("it has no words");
  const centers = DescriptorSet.create(nodes.centers.type, nodes.count + 1, nodes.centers.length);
  centers.data.set(nodes.centers.data.subarray(0, nodes.count * centers.stride), centers.stride);
  const tree = new WordTree(parents.values(), centers, wordList.values());
  const weights = allocate(Float64Array, tree.wordNodes.length);
  for (const [word, node] of tree.wordNodes.entries()) weights[word] = nodes.weights[node - 1];
  return checkedVocabulary({ branching, depth, weighting, scoring }, tree, weights);
}

export function encodeOrbSlam(vocabulary: VocabularyData, path: string): Iterable<Uint8Array> {
  const { branching, depth, tree } = vocabulary;
  if (tree.centers.type !== "binary" || tree.centers.length !== 32 || branching > 20 || depth > 10) {
    const limits = "binary descriptors of 32 bytes, a branching up to 20 and a depth up to 10";
    warn(`"${path}" is in ORB-SLAM's text format, but ORB-SLAM itself reads only ${limits}`);
  }
  return encodeLines(textLines(vocabulary, nodeOrder(tree, path)));
}

/** The nodes keep their numbers if the words then do, and each parent comes before its children. */
function nodeOrder(tree: WordTree, path: string): Int32Array {
  const own = allocate(Int32Array, tree.parents.length);
  for (let node = 0; node < own.length; node++) own[node] = node;
  if (tree.keepsWordOrder(own) && tree.parents.every((parent, node) => parent <= node)) return own;
  const order = tree.depthFirst();
  warnOfRenumbering(tree, order, path);
  return order;
}

function* textLines(vocabulary: VocabularyData, order: Int32Array): Generator<string> {
  const { branching, depth, weighting, scoring, tree, weights } = vocabulary;
  yield `${branching} ${depth}  ${SCORINGS.indexOf(scoring)} ${WEIGHTINGS.indexOf(weighting)}`;
  const nodeWeights = nodeWeightsOf(tree, weights);
  const numbers = allocate(Int32Array, order.length);
  for (let number = 1; number < order.length; number++) {
    const node = order[number];
    numbers[node] = number;
    const place = `${numbers[tree.parents[node]]} ${Number(tree.isWord(node))}`;
    yield `${place} ${descriptorText(tree.centers, node)}  ${nodeWeights[node]}`;
  }
}
