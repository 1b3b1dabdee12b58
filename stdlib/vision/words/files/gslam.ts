// GSLAM's binary vocabulary, which shares its signature with DBoW3's. docs/vision.md gives its two layouts.

import { FormatError } from "../../../core/errors.ts";
import { bytesOf } from "../../../core/files/chunks.ts";
import { allocate, checkInterrupt, warn } from "../../../core/host.ts";
import { IntegerList } from "../../../core/integer-list.ts";
import { DescriptorSet, type DescriptorType } from "../tree/descriptor-set.ts";
import { SCORINGS, WEIGHTINGS } from "../tree/measures.ts";
import { nodeWeightsOf, type VocabularyData } from "../tree/vocabulary-data.ts";
import { ROOT, WordTree } from "../tree/word-tree.ts";
import { checkedVocabulary, warnOfRenumbering } from "./checks.ts";

/** 88877711233 as a u64. */
const SIGNATURE = Buffer.from([0x81, 0x3f, 0x86, 0xb1, 0x14, 0, 0, 0]);
const FIELDS_AT = SIGNATURE.length + 1;
const HEADER_BYTES = FIELDS_AT + 4 * 8;
/** OpenCV's CV_8U and CV_32F. */
const TYPE_CODES: Readonly<Record<DescriptorType, number>> = { binary: 0, float: 5 };
/** A slot's count of children, and its weight. */
const SLOT_BYTES = 8;
/** The older layout's parent, and weight. */
const LINK_BYTES = 12;
const MOST_BYTES = 2 ** 31;
const PIECE_BYTES = 2 ** 20;

interface Body {
  bytes: Buffer;
  count: number;
  branching: number;
  rowBytes: number;
}

/** For each node its parent and where its descriptor and its weight lie in the body; for each word its node. */
type Places = Record<"parents" | "rows" | "weights" | "words", IntegerList>;

export function isGslam(start: Uint8Array): boolean {
  return SIGNATURE.equals(start.subarray(0, SIGNATURE.length));
}

export function decodeGslam(content: Uint8Array): VocabularyData {
  const dbow3 = "it is in DBoW3's binary format, which cannot be read";
  if (content[SIGNATURE.length] === 1) throw new FormatError(dbow3);
  if (content.length < HEADER_BYTES + SLOT_BYTES) throw new FormatError("it is cut off, or has no words");
  if (content.length >= MOST_BYTES) throw new FormatError("it is larger than 2 GB");
  const field = (index: number): number => bytesOf(content).readUInt32LE(FIELDS_AT + 4 * index);
  const [count, branching, depth, scoring, weighting, length, rows, code] = [0, 1, 2, 3, 4, 5, 6, 7].map(field);
  // Where GSLAM has a descriptor's one row, DBoW3 has the first node's parent.
  if (rows === ROOT) throw new FormatError(dbow3);
  const type = code === TYPE_CODES.float ? "float" : "binary";
  if (rows !== 1 || length === 0 || code !== TYPE_CODES[type]) {
    throw new FormatError(`its descriptors are ${rows}×${length} of type ${code}, not a row of bytes or floats`);
  }
  const bytes = bytesOf(content).subarray(HEADER_BYTES);
  const body = { bytes, count, branching, rowBytes: type === "float" ? 4 * length : length };
  const places = {
    parents: new IntegerList(),
    rows: new IntegerList(),
    weights: new IntegerList(),
    words: new IntegerList(),
  };
  // The body starts with the root's count of children, or in the older layout with the first node's parent.
  if (bytes.readUInt32LE(0) === ROOT) placeLinked(body, places);
  else placeSlotted(body, places);

  const parents = places.parents.values();
  const centers = DescriptorSet.create(type, parents.length, length);
  const target = bytesOf(centers.data);
  const stride = centers.stride * centers.data.BYTES_PER_ELEMENT;
  places.rows.values().forEach((start, node) => {
    checkInterrupt();
    if (node !== ROOT) bytes.copy(target, node * stride, start, start + body.rowBytes);
  });
  const tree = new WordTree(parents, centers, places.words.values());
  const [weights, weightAt] = [allocate(Float64Array, tree.wordNodes.length), places.weights.values()];
  for (const [word, node] of tree.wordNodes.entries()) weights[word] = bytes.readFloatLE(weightAt[node]);
  return checkedVocabulary({ branching, depth, weighting, scoring }, tree, weights);
}

/** Leaves out the unused slots, and numbers nodes and words as training does. */
function placeSlotted({ bytes, count, branching, rowBytes }: Body, places: Places): void {
  checkLength(bytes, count * (SLOT_BYTES + rowBytes));
  let nodeCount = 0;
  const add = (slot: number, parent: number): { slot: number; node: number } => {
    places.parents.push(parent);
    places.rows.push(count * SLOT_BYTES + slot * rowBytes);
    places.weights.push(slot * SLOT_BYTES + 4);
    return { slot, node: nodeCount++ };
  };
  const pending = [add(ROOT, ROOT)];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { slot, node } = next;
    const [first, childCount] = [slot * branching + 1, bytes.readUInt32LE(slot * SLOT_BYTES)];
    if (childCount === 0) places.words.push(node);
    else if (childCount > branching || first + childCount > count) {
      throw new FormatError(`node ${slot} has ${childCount} children, for which there is no room: it is damaged`);
    }
    for (const child of Array.from({ length: childCount }, (_, i) => add(first + i, node)).reverse())
      pending.push(child);
  }
}

function placeLinked({ bytes, count, rowBytes }: Body, { parents, rows, weights, words }: Places): void {
  const wordsAt = Math.max(0, count - 1) * (LINK_BYTES + rowBytes) + 4;
  checkLength(bytes, wordsAt + (wordsAt > bytes.length ? 0 : 8 * bytes.readUInt32LE(wordsAt - 4)));
  for (const list of [parents, rows, weights]) list.push(ROOT);
  for (let at = 0; at < wordsAt - 4; at += LINK_BYTES + rowBytes) {
    parents.push(bytes.readInt32LE(at));
    weights.push(at + 8);
    rows.push(at + LINK_BYTES);
  }
  for (let at = wordsAt; at < bytes.length; at += 8) words.push(bytes.readInt32LE(at));
}

function checkLength({ length }: Buffer, due: number): void {
  if (length === due) return;
  throw new FormatError(
    `it has ${HEADER_BYTES + length} bytes instead of ${HEADER_BYTES + due}: it is cut off or damaged`,
  );
}

export function* encodeGslam(vocabulary: VocabularyData, path: string): Generator<Uint8Array> {
  const { branching, depth, weighting, scoring, tree, weights } = vocabulary;
  const { centers } = tree;
  const rowBytes = centers.row(ROOT).byteLength;
  const deepest = tree.levels.reduce((most, level) => Math.max(most, level));
  let count = 1;
  for (let level = 0; level < deepest; level++) count = count * branching + 1;
  if (count * (SLOT_BYTES + rowBytes) >= MOST_BYTES - HEADER_BYTES) {
    throw new RangeError(`Cannot write "${path}": GSLAM's format holds a full tree, which would pass 2 GB. Use .voc`);
  }
  const [nodes, slots] = slotsOf(tree, branching, path);
  if (centers.type === "binary" && rowBytes % 8 !== 0) {
    warn(`"${path}" is in GSLAM's format, but GSLAM itself compares only multiples of 8 bytes, not ${rowBytes}`);
  }
  warnOfRenumbering(tree, tree.depthFirst(), path);

  function* table(size: number, write: (piece: Buffer, at: number, node: number) => void): Generator<Uint8Array> {
    const perPiece = Math.ceil(PIECE_BYTES / size);
    for (let first = 0, next = 0; first < count; first += perPiece) {
      const piece = Buffer.alloc(size * Math.min(perPiece, count - first));
      for (; slots[next] < first + perPiece; next++) write(piece, size * (slots[next] - first), nodes[next]);
      yield piece;
    }
  }
  const measures = [SCORINGS.indexOf(scoring), WEIGHTINGS.indexOf(weighting)];
  const fields = Uint32Array.of(count, branching, depth, ...measures, centers.length, 1, TYPE_CODES[centers.type]);
  yield Buffer.concat([SIGNATURE, Uint8Array.of(0), bytesOf(fields)]);
  const nodeWeights = nodeWeightsOf(tree, weights);
  yield* table(SLOT_BYTES, (piece, at, node) => {
    piece.writeUInt32LE(tree.childrenOf(node).length, at);
    piece.writeFloatLE(nodeWeights[node], at + 4);
  });
  yield* table(rowBytes, (piece, at, node) => piece.set(bytesOf(centers.row(node)), at));
}

/** The nodes level by level, and their slots, which then ascend. */
function slotsOf(tree: WordTree, branching: number, path: string): [Int32Array, Int32Array] {
  const [nodes, slots] = [0, 1].map(() => allocate(Int32Array, tree.parents.length));
  for (let done = 0, count = 1; done < count; done++) {
    checkInterrupt();
    for (const [index, child] of tree.childrenOf(nodes[done]).entries()) {
      if (index === branching) {
        throw new RangeError(`Cannot write "${path}": node ${nodes[done]} has more than ${branching} children`);
      }
      slots[count] = slots[done] * branching + 1 + index;
      nodes[count++] = child;
    }
  }
  return [nodes, slots];
}
