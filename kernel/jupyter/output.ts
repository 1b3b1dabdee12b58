import type { MimeBundle, Rendering, SandboxEvents } from "../api/events.ts";
import type { Interpreter } from "../api/interpreter.ts";
import { charactersIn } from "../display/size.ts";
import type { Publication } from "./backlog.ts";
import type { Publisher } from "./publisher.ts";
import type { Message } from "./wire.ts";

const BAR_CHARACTERS = 20;

/** Publishes what a script puts out. */
export class Output {
  /** The cell that ran last. Its timers may still print after it has ended. */
  parent?: Message;
  muted: boolean = false;
  private showsProgress: boolean = true;
  private readonly publisher: Publisher;
  /** Starts every display id, so that a restarted kernel cannot update the displays of the one before. */
  private readonly session: string;
  private readonly openBars: Set<string> = new Set();

  constructor(publisher: Publisher, session: string) {
    this.publisher = publisher;
    this.session = session;
  }

  follow(interpreter: Interpreter): Interpreter {
    const on = <Name extends keyof SandboxEvents>(
      name: Name,
      messageFor: (event: SandboxEvents[Name]) => Publication | undefined,
    ): void => {
      interpreter.on(name, (event) => {
        const message = this.muted ? undefined : messageFor(event);
        return message && this.publisher.add({ ...message, parent: this.parent });
      });
    };
    on("stream", ({ name, text }) => ({ type: "stream", content: { name, text } }));
    on("display", (event) => this.display(event.id, event, event.update));
    on("clear", ({ wait }) => ({ type: "clear_output", content: { wait: Boolean(wait) } }));
    on("progress", (event) => (this.showsProgress ? this.progress(event) : undefined));
    return interpreter;
  }

  /** For work that belongs to no cell, whose bars would show under the wrong one. */
  async withoutProgress(work: () => Promise<void>): Promise<void> {
    this.showsProgress = false;
    await work().finally(() => {
      this.showsProgress = true;
    });
  }

  private display(id: string, { data, metadata }: Rendering, update: boolean): Publication {
    const content = { data, metadata, transient: { display_id: `${this.session}-${id}` } };
    return { type: update ? "update_display_data" : "display_data", content, key: id, size: charactersIn(data) };
  }

  /** A display cannot be taken back, so a finished bar is emptied. */
  private progress(event: SandboxEvents["progress"]): Publication | undefined {
    const { id, finished } = event;
    const shown = this.openBars.has(id);
    if (finished) this.openBars.delete(id);
    else this.openBars.add(id);
    if (finished && !shown) return undefined;
    const data = finished ? { "text/plain": "" } : barOf(event);
    return this.display(`progress-${id}`, { data, metadata: {} }, shown);
  }
}

function barOf({ label, done, total }: SandboxEvents["progress"]): MimeBundle {
  const fraction = Math.max(0, Math.min(1, done / total || 0));
  const percent = Math.floor(100 * fraction);
  const bar = "█".repeat(Math.floor(BAR_CHARACTERS * fraction)).padEnd(BAR_CHARACTERS, "░");
  const text = label.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return {
    "text/plain": `${bar} ${percent}% ${label.replace(/\p{Cc}/gu, " ")}`.trimEnd(),
    // The class keeps MathJax from typesetting a label with dollar signs.
    "text/html": `<div class="tex2jax_ignore mathjax_ignore"><progress value="${percent}" max="100"></progress> ${percent}% ${text}</div>`,
  };
}
