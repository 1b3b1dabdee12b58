import { type Decoder, host } from "./host.ts";
import * as original from "./intrinsics.ts";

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
  return host.toBase64(original.String(bytes));
}

/** The bytes of a base64 text, as the characters of a string. */
export function atob(base64: string): string {
  return host.fromBase64(original.String(base64));
}
