// DBoW2's vocabulary: `k`, `L`, `scoringType`, `weightingType`, a list of `nodes` and a list of `words`.
import { IntegerList } from "../../../geometry/contours/integer-list.ts";
import { FormatError } from "../../../runtime/errors.ts";
import { allocate } from "../../../runtime/host.ts";
import { DescriptorSet } from "../descriptor-set.ts";
import type { VocabularyData } from "../vocabulary-data.ts";
import { WordTree } from "../word-tree.ts";
import { checkedVocabulary } from "./checks.ts";
import { type EntryHandler, readEntries } from "./yaml-entries.ts";

type Entry = { value: string; line: number };

const SETTINGS: readonly string[] = ["k", "L", "scoringType", "weightingType"];
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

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
  private nodeWeights: Float64Array = new Float64Array(0);
  private centers: DescriptorSet | undefined;
  private nodeCount: number = 0;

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
      this.addNode(entryOf(current, "descriptor"), decimal(weight.value, "weight", weight.line));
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
    const { centers: listed, nodeCount, settings } = this;
    if (!listed) throw new FormatError(`it is neither in Gluepad's binary format nor DBoW2's YAML with "nodes"`);
    const [branching, depth, scoring, weighting] = SETTINGS.map((key) => wholeNumber(settings, key));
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
    for (const [word, node] of wordNodes.entries()) weights[word] = this.nodeWeights[nodeRows[node]];
    return checkedVocabulary({ branching, depth, weighting, scoring }, tree, weights);
  }

  /** The file does not say whether descriptors are binary. They are, until one is not written as bytes. */
  private addNode({ value, line }: Entry, weight: number): void {
    const bytes = parseBytes(value);
    const elements =
      bytes ??
      value
        .trim()
        .split(/\s+/)
        .map((element) => decimal(element, "descriptor", line));
    this.centers ??= DescriptorSet.create("binary", 0, elements.length);
    const { length, count, type } = this.centers;
    if (elements.length !== length) {
      throw new FormatError(
        `the descriptor on line ${line} has ${elements.length} elements, but the first has ${length}`,
      );
    }
    if (!bytes && type === "binary") this.centers = this.centers.resized(count, "float");
    if (this.nodeCount === count) {
      this.centers = this.centers.resized(Math.ceil(1.5 * count) + 1);
      const larger = allocate(Float64Array, this.centers.count);
      larger.set(this.nodeWeights);
      this.nodeWeights = larger;
    }
    this.centers.setRow(this.nodeCount, elements);
    this.nodeWeights[this.nodeCount++] = weight;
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

function decimal(text: string, key: string, line: number): number {
  if (DECIMAL.test(text)) return Number(text);
  throw new FormatError(`"${key}" on line ${line} holds ${excerpt(text)}, which is not a number`);
}

function excerpt(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Whole numbers up to 255 with white space between them, or else undefined. */
function parseBytes(text: string): number[] | undefined {
  const bytes: number[] = [];
  let isInNumber = false;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    const isDigit = digit >= 0 && digit <= 9;
    if (!isDigit && text[i] !== " " && text[i].trim() !== "") return undefined;
    if (isDigit && !isInNumber) bytes.push(digit);
    else if (isDigit) bytes[bytes.length - 1] = 10 * bytes[bytes.length - 1] + digit;
    if (isDigit && bytes[bytes.length - 1] > 255) return undefined;
    isInNumber = isDigit;
  }
  return bytes.length > 0 ? bytes : undefined;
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
