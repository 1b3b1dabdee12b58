import type { Interpreter, SignatureHint } from "../../../kernel/api/interpreter.ts";
import type { Draft } from "../editor/draft.ts";
import { scan } from "../editor/syntax.ts";

/** Keeps a signature hint up to date, with one request under way at most, so that typing never waits for it. */
export class Hints {
  current: SignatureHint | undefined;
  private wanted: Draft | undefined;
  private isAsking: boolean = false;

  constructor(
    private readonly interpreter: Promise<Interpreter>,
    private readonly onChange: () => void,
  ) {}

  follow(draft: Draft): void {
    if (draft === this.wanted) return;
    const isInCall = scan(draft.text.slice(0, draft.cursor)).open.some((at) => draft.text[at] === "(");
    this.wanted = isInCall ? draft : undefined;
    if (!isInCall) this.current = undefined;
    else if (!this.isAsking) this.ask(draft);
  }

  private async ask(draft: Draft): Promise<void> {
    this.isAsking = true;
    // Input is still worth having without a hint, and a failure to start is reported where the REPL waits for it.
    const hint = await this.interpreter
      .then((ready) => ready.signatureHint(draft.text, draft.cursor))
      .catch(() => undefined);
    this.isAsking = false;
    if (!this.wanted) return;
    if (this.wanted.text !== draft.text || this.wanted.cursor !== draft.cursor) return this.ask(this.wanted);
    if (JSON.stringify(hint) === JSON.stringify(this.current)) return;
    this.current = hint;
    this.onChange();
  }
}
