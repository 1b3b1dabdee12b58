import type { Rendering, SandboxEvents } from "../../../kernel/api/events.ts";
import { drained } from "../../process/standard-streams.ts";
import { sizeOf } from "../../terminal/capabilities.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { asLines, plainText } from "../../terminal/text.ts";
import type { Output } from "../output.ts";
import { outputPrompt } from "../prompts.ts";

/** Output that is written once and never touched again, so there is nothing to clear and no progress bar. */
export class PlainOutput implements Output {
  constructor(private readonly numbered: boolean) {}

  get columns(): number {
    return sizeOf(process.stdout).columns;
  }

  stream({ name, text }: SandboxEvents["stream"]): void {
    process[name].write(sanitize(text, { color: false }));
  }

  display({ data }: SandboxEvents["display"]): void {
    this.note(plainText(data));
  }

  result(count: number, { data }: Rendering): void {
    const text = plainText(data);
    this.note(this.numbered ? outputPrompt(count, !text.includes("\n")) + text : text);
  }

  note(text: string): void {
    this.stream({ name: "stdout", text: asLines(text) });
  }

  error(text: string): void {
    this.stream({ name: "stderr", text: asLines(text) });
  }

  clear(): void {}

  progress(): void {}

  clearScreen(): void {}

  drained(): Promise<void> {
    return drained();
  }
}
