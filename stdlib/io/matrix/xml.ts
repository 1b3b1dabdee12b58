// The XML inside a workbook, streamed through saxen, which is loaded on first use and expands no entities of a file's own.

import { FormatError } from "../../core/errors.ts";
import { loadPackaged } from "../../core/files/packaged.ts";
import { decodeChunks } from "../../core/files/text-decoding.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { ZipEntry } from "./zip.ts";

const PIECE_LENGTH = 65_536;
/** The parser goes over an unfinished tag or text again with each piece. A cell has at most 32,767 characters. */
const MOST_PIECES_IN_A_TOKEN = 64;

export type Attributes = Record<string, string | undefined>;
type Decode = (text: string) => string;

/** Names come without their prefixes. */
export interface XmlHandler {
  open(name: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** saxen has no declarations. */
interface Parser {
  on(event: "openTag", handle: (name: string, attributes: () => Record<string, string>, decode: Decode) => void): void;
  on(event: "text" | "cdata" | "closeTag", handle: (text: string, decode: Decode) => void): void;
  on(event: "error", handle: (error: Error) => void): void;
  write(piece: string): void;
  end(): void;
}

/** Pauses after each piece, so that the caller can pass on what the handler has gathered. */
export function* parseXml(entry: ZipEntry, path: string, handler: XmlHandler): Generator<void> {
  const saxen = loadPackaged<{ Parser: new () => Parser }>("saxen");
  const parser = new saxen.Parser();
  const bare = (name: string): string => name.slice(name.indexOf(":") + 1);
  let sinceTag = 0;
  parser.on("openTag", (name, attributes, decode) => {
    sinceTag = 0;
    handler.open(bare(name), () => {
      const [given, decoded]: [Record<string, string>, Attributes] = [attributes(), {}];
      for (const key in given) decoded[bare(key)] = decode(given[key]);
      return decoded;
    });
  });
  parser.on("text", (text, decode) => handler.text?.(decode(text)));
  parser.on("cdata", (text) => handler.text?.(text));
  parser.on("closeTag", (name) => handler.close?.(bare(name)));
  parser.on("error", ({ message }) => {
    throw new FormatError(`"${path}" is damaged: its XML cannot be read (${message.slice(0, 80)})`);
  });
  for (const text of decodeChunks(entry.chunks(), "utf-8", path)) {
    for (let at = 0; at < text.length; at += PIECE_LENGTH) {
      checkInterrupt();
      const piece = text.slice(at, at + PIECE_LENGTH);
      sinceTag += piece.length;
      if (sinceTag > MOST_PIECES_IN_A_TOKEN * PIECE_LENGTH) {
        throw new FormatError(`"${path}" is damaged: its XML has megabytes of text in one place`);
      }
      parser.write(piece);
      yield;
    }
  }
  parser.end();
  yield;
}
