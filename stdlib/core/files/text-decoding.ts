// The one place where bytes become text.
import { isAscii } from "node:buffer";
import { FormatError } from "../errors.ts";
import { checkInterrupt } from "../host.ts";
import type { ByteSource } from "./files.ts";

const CHUNK_BYTES = 65_536;

/** What is assumed of text that is not Unicode. Code pages cannot be told apart; this is the most common. */
export const ASSUMED_CODE_PAGE = "windows-1252";

/** Longest first: the mark of UTF-32LE begins with that of UTF-16LE. */
const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** A byte-order mark decides, then the caller's `stated` encoding, then the bytes themselves. */
export function detectEncoding(source: ByteSource, stated?: string): string {
  if (stated !== undefined) decoderFor(stated);
  const start = source.read(0, 4096);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => start[i] === byte));
  return marked?.[0] ?? stated ?? unmarkedUtf16(start) ?? (isUtf8(source) ? "utf-8" : ASSUMED_CODE_PAGE);
}

/** The text in pieces, without its byte-order mark. `name` stands for the source in errors. */
export function decodeText(source: ByteSource, encoding: string, name: string): Generator<string> {
  return decodeChunks(chunksOf(source), encoding, name);
}

/** The same for bytes that come in pieces, none of them empty. */
export function* decodeChunks(chunks: Iterable<Uint8Array>, encoding: string, name: string): Generator<string> {
  if (encoding.startsWith("utf-32")) throw new FormatError(`"${name}" is UTF-32 text: save it as UTF-8 or UTF-16`);
  const decode = chunkDecoder(encoding);
  for (const bytes of flushed(chunks)) {
    const text = decode(bytes);
    if (text === undefined) {
      throw new FormatError(`"${name}" is not valid ${encoding} text: it is damaged, or needs another { encoding }`);
    }
    yield text;
  }
}

function* chunksOf(source: ByteSource): Generator<Uint8Array> {
  for (let position = 0; position < source.size; position += CHUNK_BYTES) {
    checkInterrupt();
    yield source.read(position, CHUNK_BYTES);
  }
}

/** Ends with an empty chunk, which flushes a decoder. */
function* flushed(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  yield* chunks;
  yield new Uint8Array(0);
}

type Decoder = InstanceType<typeof TextDecoder>;

function decoderFor(encoding: string): Decoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    const known = '"utf-8", "utf-16le", "windows-1251", "iso-8859-2", "macintosh" or "shift_jis"';
    throw new RangeError(`The encoding "${encoding}" is unknown: use a name such as ${known}`);
  }
}

/** Its function gives undefined for bytes that the encoding does not have. */
function chunkDecoder(encoding: string): (bytes: Uint8Array) => string | undefined {
  const decoder = decoderFor(encoding);
  let wasAscii = false;
  return (bytes) => {
    // After ASCII the decoder holds no part of a character, and more of it can be copied, which is far quicker.
    const followsAscii = wasAscii;
    wasAscii = encoding === "utf-8" && isAscii(bytes);
    if (followsAscii && wasAscii) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
    try {
      return decoder.decode(bytes, { stream: bytes.length > 0 });
    } catch {
      return undefined;
    }
  };
}

function isUtf8(source: ByteSource): boolean {
  const decode = chunkDecoder("utf-8");
  for (const bytes of flushed(chunksOf(source))) if (decode(bytes) === undefined) return false;
  return true;
}

/** In UTF-16, digits, spaces and Latin letters have a zero for their high byte. */
function unmarkedUtf16(start: Uint8Array): string | undefined {
  const zeros = [0, 0];
  for (let i = 0; i < start.length; i++) if (start[i] === 0) zeros[i % 2]++;
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more <= start.length / 8 || fewer > more / 8) return undefined;
  // Stray zeros in text of one byte a character do not pair up with its line feeds.
  const low = zeros[1] > zeros[0] ? 0 : 1;
  const hasLineFeed = start.some((byte, i) => byte === 0x0a && i % 2 === low && start[i ^ 1] === 0);
  if (!hasLineFeed && start.filter((byte) => byte === 0x0a).length > 1) return undefined;
  return low === 0 ? "utf-16le" : "utf-16be";
}
