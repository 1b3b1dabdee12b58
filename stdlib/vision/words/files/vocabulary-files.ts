import { FormatError } from "../../../core/errors.ts";
import { chunksOf, joinChunks } from "../../../core/files/chunks.ts";
import { type ByteSource, openBytes, writeFile } from "../../../core/files/files.ts";
import { decodeChunks, detectEncoding } from "../../../core/files/text-decoding.ts";
import { linesOf } from "../../../core/files/text-lines.ts";
import { minizlib, pump } from "../../../core/files/zlib-stream.ts";
import { warn } from "../../../core/host.ts";
import type { VocabularyData } from "../tree/vocabulary-data.ts";
import { decodeBinary, encodeBinary, isBinaryVocabulary } from "./binary.ts";
import { UNKNOWN_FORMAT } from "./checks.ts";
import { decodeGslam, encodeGslam, isGslam } from "./gslam.ts";
import { decodeOrbSlam, encodeOrbSlam, isOrbSlamText } from "./orb-slam.ts";
import { decodeYaml } from "./read-yaml.ts";
import { encodeYaml } from "./write-yaml.ts";

type Encoder = (vocabulary: VocabularyData, path: string) => Iterable<Uint8Array>;

/** By the ending of the name. Any other gets Gluepad's own format. */
const ENCODERS: ReadonlyMap<string, Encoder> = new Map<string, Encoder>([
  ["yml", encodeYaml],
  ["yaml", encodeYaml],
  ["txt", encodeOrbSlam],
  ["gbow", encodeGslam],
]);

/** Goes by the content alone: the first release wrote its own format under any name. */
export function readVocabulary(path: string): VocabularyData {
  const file = openBytes(path);
  try {
    const [start = new Uint8Array(0)] = contentOf(file);
    const whole = (): Uint8Array => (isGzip(file) ? joinChunks(contentOf(file)) : file.read(0, file.size));
    if (isBinaryVocabulary(start)) return decodeBinary(whole());
    if (isGslam(start)) return decodeGslam(whole());
    const encoding = detectEncoding(isGzip(file) ? openBytes(start) : file);
    if (start.includes(0) && !/^utf-(16|32)/.test(encoding)) throw new FormatError(UNKNOWN_FORMAT);
    const lines = (): Generator<string> => linesOf(decodeChunks(contentOf(file), encoding, path), path);
    const [firstLine] = lines();
    return isOrbSlamText(firstLine) ? decodeOrbSlam(lines()) : decodeYaml(lines());
  } catch (error) {
    throw error instanceof FormatError
      ? new FormatError(`Cannot load the vocabulary "${path}": ${error.message}`)
      : error;
  } finally {
    file.close();
  }
}

export function writeVocabulary(path: string, vocabulary: VocabularyData): void {
  const ending = /\.(\w+?)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase() ?? "";
  if (ending === "dbow3") warn(`"${path}" gets Gluepad's own format, which DBoW3 cannot read`);
  const content = ENCODERS.get(ending)?.(vocabulary, path) ?? encodeBinary(vocabulary);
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
