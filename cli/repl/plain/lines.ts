import { Inbox } from "../../terminal/inbox.ts";

/** Reads UTF-8, or UTF-16 with a byte-order mark, as PowerShell sends it. */
export class LineReader {
  readonly lines: Inbox<string> = new Inbox();
  /** Why the input ended early. */
  failure: string | undefined;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private unfinished: string = "";
  private afterCarriageReturn: boolean = false;

  constructor(input: NodeJS.ReadableStream) {
    input.on("data", (bytes: Buffer) => this.read(bytes));
    input.on("end", () => this.end());
    input.on("error", (error: Error) => this.end(`Cannot read the input: ${error.message}`));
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
