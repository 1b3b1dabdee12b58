// DBoW2's vocabulary: `k`, `L`, `scoringType`, `weightingType`, a list of `nodes` and a list of `words`.

import { FormatError } from "../../../core/errors.ts";
import { allocate } from "../../../core/host.ts";
import { IntegerList } from "../../../core/integer-list.ts";
import { DescriptorSet } from "../tree/descriptor-set.ts";
import type { VocabularyData } from "../tree/vocabulary-data.ts";
import { WordTree } from "../tree/word-tree.ts";
import { checkedVocabulary, UNKNOWN_FORMAT } from "./checks.ts";
import { decimal, excerpt, NodeList } from "./node-list.ts";
import { type EntryHandler, readEntries } from "./yaml-entries.ts";

type Entry = { value: string; line: number };

const SETTINGS: readonly string[] = ["k", "L", "scoringType", "weightingType"];

export function decodeYaml(lines: Iterable<string>): VocabularyData {
  const collector = new Collector();
  readEntries(lines, collector);
  return collector.finish();
}

/** Gathers the lists in the order of the file, which is not that of the numbers. */
class Collector implements EntryHandler {
  private readonly settings: Map<string, Entry> = new Map();
  private readonly current: Map<string, Entry> = new Map();
  private list: string | undefined;
  private readonly nodeIds: IntegerList = new IntegerList();
  private readonly parentIds: IntegerList = new IntegerList();
  private readonly wordIds: IntegerList = new IntegerList();
  private readonly wordNodeIds: IntegerList = new IntegerList();
  private readonly nodes: NodeList = new NodeList();

  open(key: string): void {
    this.item();
    this.list = key;
  }

  item(): void {
    const { current } = this;
    if (current.size === 0) return;
    if (this.list === "words") {
      this.wordIds.push(wholeNumber(current, "wordId"));
      this.wordNodeIds.push(wholeNumber(current, "nodeId"));
    } else {
      this.nodeIds.push(wholeNumber(current, "nodeId"));
      this.parentIds.push(wholeNumber(current, "parentId"));
      const weight = entryOf(current, "weight");
      const { value, line } = entryOf(current, "descriptor");
      if (value.startsWith("dbw3 ")) throw new FormatError("it is DBoW3's YAML, whose descriptors cannot be read");
      this.nodes.add(value.replace(/^!str /, ""), decimal(weight.value, "weight", weight.line), line);
    }
    current.clear();
  }

  scalar(key: string, value: string, line: number): void {
    const isListed = this.list === "nodes" || this.list === "words";
    const entries = SETTINGS.includes(key) ? this.settings : isListed ? this.current : undefined;
    if (entries?.has(key)) throw new FormatError(`line ${line} repeats "${key}"`);
    entries?.set(key, { value, line });
  }

  finish(): VocabularyData {
    this.item();
    const { centers: listed, count: nodeCount, weights: nodeWeights } = this.nodes;
    if (!listed) throw new FormatError(UNKNOWN_FORMAT);
    const [branching, depth, scoring, weighting] = SETTINGS.map((key) => wholeNumber(this.settings, key));
    const nodeRows = rowsById(this.nodeIds.values(), 1, "nodeId");
    const parentIds = this.parentIds.values();
    const parents = allocate(Int32Array, nodeCount + 1);
    const centers = DescriptorSet.create(listed.type, nodeCount + 1, listed.length);
    for (let node = 1; node <= nodeCount; node++) {
      parents[node] = parentIds[nodeRows[node]];
      centers.setRow(node, listed.row(nodeRows[node]));
    }
    const wordNodeIds = this.wordNodeIds.values();
    const wordNodes = rowsById(this.wordIds.values(), 0, "wordId").map((row) => wordNodeIds[row]);
    const tree = new WordTree(parents, centers, wordNodes);
    const weights = allocate(Float64Array, wordNodes.length);
    for (const [word, node] of wordNodes.entries()) weights[word] = nodeWeights[nodeRows[node]];
    return checkedVocabulary({ branching, depth, weighting, scoring }, tree, weights);
  }
}

function entryOf(entries: Map<string, Entry>, key: string): Entry {
  const entry = entries.get(key);
  if (entry) return entry;
  const [first] = entries.values();
  throw new FormatError(
    SETTINGS.includes(key) ? `it has no "${key}"` : `the item on line ${first.line} has no "${key}"`,
  );
}

function wholeNumber(entries: Map<string, Entry>, key: string): number {
  const { value, line } = entryOf(entries, key);
  if (/^\d{1,9}$/.test(value)) return Number(value);
  throw new FormatError(`"${key}" on line ${line} must be a whole number, not ${excerpt(value)}`);
}

/** The place in the list of each id. They must run from `first` without a gap, in any order. */
function rowsById(ids: Int32Array, first: number, key: string): Int32Array {
  const rows = allocate(Int32Array, first + ids.length).fill(-1);
  ids.forEach((id, row) => {
    if (id < first || id >= rows.length) {
      throw new FormatError(
        `${key} ${id} is not from ${first} to ${rows.length - 1}: some are missing, or it is cut off`,
      );
    }
    if (rows[id] >= 0) throw new FormatError(`${key} ${id} occurs twice`);
    rows[id] = row;
  });
  return rows;
}
