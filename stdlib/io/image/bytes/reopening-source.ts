import { type ByteSource, openBytes } from "../../../core/files/files.ts";

/** A source that can still be read after `close`: it opens its file again. */
export class ReopeningSource implements ByteSource {
  readonly size: number;
  private opened: ByteSource | undefined;

  constructor(private readonly origin: string | Uint8Array) {
    this.opened = openBytes(origin);
    this.size = this.opened.size;
  }

  read(position: number, length: number): Uint8Array {
    this.opened ??= openBytes(this.origin);
    if (this.opened.size !== this.size) throw new Error(`Cannot read "${this.origin}": it changed while it was read`);
    return this.opened.read(position, length);
  }

  close(): void {
    this.opened?.close();
    this.opened = undefined;
  }
}
