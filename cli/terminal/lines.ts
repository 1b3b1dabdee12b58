import { Inbox } from "./inbox.ts";

/** With this many lines unread, the writer has to wait. */
const MOST_WAITING = 1000;

/** Reads UTF-8, or UTF-16 with a byte-order mark, as PowerShell sends it. */
export class LineReader {
  readonly lines: Inbox<string> = new Inbox(() => this.input.resume());
  /** Why the input ended early. */
  failure: string | undefined;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private unfinished: string = "";
  private afterCarriageReturn: boolean = false;

  constructor(private readonly input: NodeJS.ReadableStream) {
    input.on("data", (bytes: Buffer) => this.read(bytes));
    input.on("end", () => this.end());
    input.on("error", (error: Error) => this.end(`Cannot read the input: ${error.message}`));
  }

  /** The next line, as the answer to a question. Rejects if there is none. */
  async answer(signal: AbortSignal): Promise<string> {
    const line = await this.lines.take(signal);
    if (line === undefined) throw new Error(this.failure ?? "The input has ended");
    return line;
  }

  /** Sets aside the start of a line that has not been entered yet. */
  takeUnfinished(): string {
    const { unfinished } = this;
    this.unfinished = "";
    return unfinished;
  }

  private read(bytes: Buffer): void {
    if (this.failure) return;
    // Neither byte of UTF-16's mark occurs in UTF-8.
    const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
    this.decoder ??= new TextDecoder(encoding, { fatal: true });
    try {
      const text = this.decoder.decode(bytes, { stream: true });
      const [first, ...others] = text.slice(this.afterCarriageReturn && text[0] === "\n" ? 1 : 0).split(/\r\n|\r|\n/);
      const lines = [this.unfinished + first, ...others];
      this.afterCarriageReturn = text.endsWith("\r");
      this.unfinished = lines.pop() ?? "";
      if (this.lines.waiting.length + lines.length > MOST_WAITING) this.input.pause();
      this.lines.add(lines);
    } catch {
      this.end("The input is not UTF-8 text. Save it as UTF-8, or convert it with iconv.");
    }
  }

  private end(failure?: string): void {
    this.failure ??= failure;
    if (this.unfinished && !this.failure) this.lines.add([this.takeUnfinished()]);
    this.lines.close();
  }
}
