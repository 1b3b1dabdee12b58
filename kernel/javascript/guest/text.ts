import { type Decoder, host } from "./host.ts";
import * as original from "./intrinsics.ts";

/** The host's conversions cannot be interrupted, so they get pieces. This is a multiple of three. */
const BASE64_PIECE = 3 * 2 ** 16;

/**
 * Turns text into UTF-8.
 * @example
 * new TextEncoder().encode("é")
 */
export class TextEncoder {
  /** Always "utf-8". */
  get encoding(): string {
    return "utf-8";
  }

  /** The bytes of the text. */
  encode(text: string = ""): Uint8Array {
    return host.encode(original.String(text));
  }

  /** Writes as many whole characters as fit, and says how many UTF-16 units it read and how many bytes it wrote. */
  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number } {
    const all = this.encode(text);
    let written = Math.min(all.length, bytes.length);
    while (written < all.length && (all[written] & 0xc0) === 0x80) written--;
    bytes.set(all.subarray(0, written));
    return { read: host.newDecoder("utf-8", false, true).decode(all.subarray(0, written), false).length, written };
  }
}

/**
 * Turns bytes into text.
 * @example
 * new TextDecoder("latin1").decode(new Uint8Array([233]))
 */
export class TextDecoder {
  readonly #decoder: Decoder;

  /** With `fatal`, bytes that are not valid throw instead of giving U+FFFD. With `ignoreBOM`, a leading mark is kept. */
  constructor(encoding: string = "utf-8", options?: { fatal?: boolean; ignoreBOM?: boolean }) {
    this.#decoder = host.newDecoder(original.String(encoding), !!options?.fatal, !!options?.ignoreBOM);
  }

  /** The standard name of the encoding. */
  get encoding(): string {
    return this.#decoder.encoding;
  }

  /** The text of the bytes. With `stream`, an unfinished character waits for the next call. */
  decode(bytes?: Uint8Array | ArrayBuffer, options?: { stream?: boolean }): string {
    const isBuffer = host.kindOf(bytes) === "ArrayBuffer";
    if (bytes !== undefined && !isBuffer && !original.isView(bytes)) {
      throw new original.TypeError("TextDecoder.decode takes a typed array or an ArrayBuffer");
    }
    const view = original.isView(bytes)
      ? new original.Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
      : new original.Uint8Array((bytes ?? []) as ArrayBuffer);
    return this.#decoder.decode(view, !!options?.stream);
  }
}

/** The base64 of a string whose characters stand for bytes. */
export function btoa(bytes: string): string {
  const text = original.String(bytes);
  let base64 = "";
  for (let at = 0; at < text.length; at += BASE64_PIECE) base64 += host.toBase64(text.slice(at, at + BASE64_PIECE));
  return base64;
}

/** The bytes of a base64 text, as the characters of a string. */
export function atob(base64: string): string {
  const text = original.String(base64);
  let [bytes, rest] = ["", ""];
  for (let at = 0; at < text.length; at += BASE64_PIECE) {
    const piece = host.fromBase64(rest + text.slice(at, at + BASE64_PIECE), false);
    bytes += piece.bytes;
    rest = piece.rest;
  }
  return bytes + host.fromBase64(rest, true).bytes;
}
