import type { Rendering, SandboxEvents } from "../../kernel/api/events.ts";

/** Where a session shows things. All text is raw: the implementation sanitises it. */
export interface Output {
  /** The width that text should fit. */
  readonly columns: number;
  stream(event: SandboxEvents["stream"]): void;
  display(event: SandboxEvents["display"]): void;
  clear(event: SandboxEvents["clear"]): void;
  progress(event: SandboxEvents["progress"]): void;
  result(count: number, value: Rendering): void;
  /** Help, listings and confirmations. */
  note(text: string): void;
  error(text: string): void;
  clearScreen(): void;
  /** Settles when there is room for more output. */
  drained(): Promise<void>;
}
