import type { Decoder } from "./guest/host.ts";

/** The host's side of `TextDecoder`. */
export class Decoders {
  /** Node's hold unfinished characters where no snapshot sees them. A reset empties this, and they are made anew. */
  private readonly inUse: WeakMap<object, InstanceType<typeof TextDecoder>> = new WeakMap();

  create(label: string, options: { fatal: boolean; ignoreBOM: boolean }): Decoder {
    const { encoding } = new TextDecoder(label, options);
    // Except in a stream, some versions of Node take this code page for Latin-1. Its characters are never unfinished.
    const isAlwaysStream = encoding === "windows-1252";
    const decode: Decoder["decode"] = (bytes, stream) => {
      const decoder = this.inUse.get(decode) ?? new TextDecoder(label, options);
      this.inUse.set(decode, decoder);
      return decoder.decode(bytes, { stream: stream || isAlwaysStream });
    };
    return { encoding, decode };
  }
}
