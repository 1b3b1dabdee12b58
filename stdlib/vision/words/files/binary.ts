// Gluepad's binary vocabulary format. docs/vision.md gives its layout.

import { FormatError } from "../../../core/errors.ts";
import { bytesOf } from "../../../core/files/chunks.ts";
import { crc32 } from "../../../core/files/crc32.ts";
import { allocate } from "../../../core/host.ts";
import { bytesPerRow, DESCRIPTOR_TYPES, DescriptorSet } from "../tree/descriptor-set.ts";
import { SCORINGS, WEIGHTINGS } from "../tree/measures.ts";
import type { VocabularyData } from "../tree/vocabulary-data.ts";
import { WordTree } from "../tree/word-tree.ts";
import { checkedVocabulary, numbered } from "./checks.ts";

const SIGNATURE = "\x89GLUEVOC";
const VERSION = 1;
const FIELD_COUNT = 9;
const HEADER_BYTES = SIGNATURE.length + 4 * FIELD_COUNT;
const CHECKSUM_BYTES = 4;

export function isBinaryVocabulary(start: Uint8Array): boolean {
  return bytesOf(start).toString("latin1", 0, SIGNATURE.length) === SIGNATURE;
}

export function encodeBinary({ branching, depth, weighting, scoring, tree, weights }: VocabularyData): Uint8Array[] {
  const { centers, parents, wordNodes } = tree;
  const measures = [WEIGHTINGS.indexOf(weighting), SCORINGS.indexOf(scoring), DESCRIPTOR_TYPES.indexOf(centers.type)];
  const fields = Uint32Array.of(VERSION, branching, depth, ...measures, centers.length, parents.length, weights.length);
  const parts = [Buffer.from(SIGNATURE, "latin1"), fields, parents, centers.data, wordNodes, weights].map(bytesOf);
  return [...parts, bytesOf(Uint32Array.of(parts.reduce((checksum, part) => crc32(part, checksum), 0)))];
}

export function decodeBinary(content: Uint8Array): VocabularyData {
  if (content.length < HEADER_BYTES + CHECKSUM_BYTES) throw new FormatError("it is cut off");
  let position = SIGNATURE.length;
  const fill = <T extends ArrayBufferView>(array: T): T => {
    bytesOf(array).set(content.subarray(position, position + array.byteLength));
    position += array.byteLength;
    return array;
  };
  const fields = fill(new Uint32Array(FIELD_COUNT));
  const [version, branching, depth, weighting, scoring, typeNumber, length, nodeCount, wordCount] = fields;
  if (version !== VERSION) throw new FormatError(`it has version ${version}, and only ${VERSION} can be read`);
  const type = numbered("descriptor type", DESCRIPTOR_TYPES, typeNumber);
  const end = HEADER_BYTES + nodeCount * (4 + bytesPerRow(type, length)) + wordCount * (4 + 8);
  if (content.length !== end + CHECKSUM_BYTES) {
    throw new FormatError(
      `it has ${content.length} bytes instead of ${end + CHECKSUM_BYTES}: it is cut off or damaged`,
    );
  }
  if (crc32(content.subarray(0, end)) !== bytesOf(content).readUInt32LE(end)) {
    throw new FormatError("its checksum is wrong: it is damaged");
  }
  const parents = fill(allocate(Int32Array, nodeCount));
  const centers = DescriptorSet.create(type, nodeCount, length);
  fill(centers.data);
  const tree = new WordTree(parents, centers, fill(allocate(Int32Array, wordCount)));
  return checkedVocabulary({ branching, depth, weighting, scoring }, tree, fill(allocate(Float64Array, wordCount)));
}
