import type { MimeBundle, Rendering, SandboxEvents } from "../api/events.ts";
import type { Interpreter } from "../api/interpreter.ts";
import { charactersIn } from "../display/size.ts";
import type { Publication } from "./backlog.ts";
import type { Publisher } from "./publisher.ts";
import { scriptApart } from "./script-apart.ts";
import type { Message } from "./wire.ts";

const BAR_CHARACTERS = 20;
const NOTHING: Rendering = { data: { "text/plain": "" }, metadata: {} };

/** Publishes what a script puts out. */
export class Output {
  /** The cell that ran last. Its timers may still print after it has ended. */
  parent?: Message;
  muted: boolean = false;
  private showsProgress: boolean = true;
  private readonly publisher: Publisher;
  /** Starts every display id, so that a restarted kernel cannot update the displays of the one before. */
  private readonly session: string;
  private readonly withScripts: Set<string> = new Set();
  private readonly openBars: Set<string> = new Set();

  constructor(publisher: Publisher, session: string) {
    this.publisher = publisher;
    this.session = session;
  }

  follow(interpreter: Interpreter): Interpreter {
    const on = <Name extends keyof SandboxEvents>(
      name: Name,
      messagesFor: (event: SandboxEvents[Name]) => Publication[],
    ): void => {
      interpreter.on(name, (event) => {
        const messages = this.muted ? [] : messagesFor(event);
        return messages.map((message) => this.publisher.add({ ...message, parent: this.parent })).findLast(Boolean);
      });
    };
    on("stream", ({ name, text }) => [{ type: "stream", content: { name, text } }]);
    on("display", (event) => this.displayWithScript(event));
    on("clear", ({ wait }) => [{ type: "clear_output", content: { wait: Boolean(wait) } }]);
    on("progress", (event) => (this.showsProgress ? this.progress(event) : []));
    return interpreter;
  }

  /** For work that belongs to no cell, whose bars would show under the wrong one. */
  async withoutProgress(work: () => Promise<void>): Promise<void> {
    this.showsProgress = false;
    await work().finally(() => {
      this.showsProgress = true;
    });
  }

  /** An update cannot add an output, so it has a viewer only where the display began with one. */
  private displayWithScript({ id, update, ...rendering }: SandboxEvents["display"]): Publication[] {
    const [still, script] = scriptApart(rendering);
    if (script && !update) this.withScripts.add(id);
    const first = this.display(id, still, update);
    return this.withScripts.has(id) ? [first, this.display(`script-${id}`, script ?? NOTHING, update)] : [first];
  }

  private display(id: string, { data, metadata }: Rendering, update: boolean): Publication {
    const content = { data, metadata, transient: { display_id: `${this.session}-${id}` } };
    return { type: update ? "update_display_data" : "display_data", content, key: id, size: charactersIn(data) };
  }

  /** A display cannot be taken back, so a finished bar is emptied. */
  private progress(event: SandboxEvents["progress"]): Publication[] {
    const { id, finished } = event;
    const shown = this.openBars.has(id);
    if (finished) this.openBars.delete(id);
    else this.openBars.add(id);
    if (finished && !shown) return [];
    return [this.display(`progress-${id}`, finished ? NOTHING : { data: barOf(event), metadata: {} }, shown)];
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
