import { chunksOf, joinChunks } from "../../../io/image/bytes/chunks.ts";
import { decodeChunks, detectEncoding } from "../../../io/text-decoding.ts";
import { linesOf } from "../../../io/text-lines.ts";
import { minizlib, pump } from "../../../io/zlib-stream.ts";
import { FormatError } from "../../../runtime/errors.ts";
import { type ByteSource, openBytes, writeFile } from "../../../runtime/files.ts";
import type { VocabularyData } from "../vocabulary-data.ts";
import { decodeBinary, encodeBinary, isBinaryVocabulary } from "./binary.ts";
import { decodeYaml } from "./read-yaml.ts";
import { encodeYaml } from "./write-yaml.ts";

export function readVocabulary(path: string): VocabularyData {
  const file = openBytes(path);
  try {
    const [start = new Uint8Array(0)] = contentOf(file);
    if (isBinaryVocabulary(start))
      return decodeBinary(isGzip(file) ? joinChunks(contentOf(file)) : file.read(0, file.size));
    const encoding = detectEncoding(isGzip(file) ? openBytes(start) : file);
    if (start.includes(0) && !encoding.startsWith("utf-")) {
      throw new FormatError("it is neither in Gluepad's binary format nor DBoW2's YAML");
    }
    return decodeYaml(linesOf(decodeChunks(contentOf(file), encoding, path), path));
  } catch (error) {
    throw error instanceof FormatError
      ? new FormatError(`Cannot load the vocabulary "${path}": ${error.message}`)
      : error;
  } finally {
    file.close();
  }
}

export function writeVocabulary(path: string, vocabulary: VocabularyData): void {
  const content = /\.ya?ml(\.gz)?$/i.test(path) ? encodeYaml(vocabulary) : encodeBinary(vocabulary);
  writeFile(path, /\.gz$/i.test(path) ? pump(new (minizlib().Gzip)({ portable: true }), content, true) : content);
}

function isGzip(file: ByteSource): boolean {
  const [first, second] = file.read(0, 2);
  return first === 0x1f && second === 0x8b;
}

/** In pieces, since a million words are hundreds of megabytes of YAML. */
function contentOf(file: ByteSource): Iterable<Uint8Array> {
  if (!isGzip(file)) return chunksOf(file, 0);
  const explain = (error: Error): Error => new FormatError(`its gzip data is damaged or cut off (${error.message})`);
  return pump(new (minizlib().Gunzip)({}), chunksOf(file, 0), true, explain);
}
