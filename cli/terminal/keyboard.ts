import { EventEmitter, once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { Inbox } from "./inbox.ts";
import { type Key, KeyDecoder } from "./keys.ts";

/** How long the rest may take: Escape is also how sequences begin, and a paste's end can get lost. */
const PATIENCE_MS = { sequence: 50, paste: 3000 };
const REPORT_PATIENCE_MS = 200;
/** Long enough for a Tab in a burst of keys to take effect, and short enough not to seem a hang. */
const LONGEST_HOLD_MS = 500;

/** Queues keys until they are read. Emits `keys` when some have arrived, and `suspend` for Ctrl-Z, which cannot wait. */
export class Keyboard extends EventEmitter<{ keys: []; suspend: []; position: [column: number] }> {
  readonly keys: Inbox<Key> = new Inbox();
  private readonly decoder: KeyDecoder = new KeyDecoder();
  private timer: NodeJS.Timeout | undefined;

  constructor(input: NodeJS.ReadStream) {
    super();
    input.setEncoding("utf8");
    input.on("data", (chunk: string) => this.read(chunk));
    for (const event of ["end", "error"]) input.on(event, () => this.keys.close());
  }

  receive(keys: Key[]): void {
    for (const { name, text } of keys) {
      if (name === "position") this.emit("position", Number(text) - 1);
      if (name === "ctrl-z") this.emit("suspend");
    }
    const typed = keys.filter(({ name }) => name !== "position" && name !== "ctrl-z");
    if (typed.length === 0) return;
    this.keys.add(typed);
    this.emit("keys");
  }

  /** The column, from 0, in the terminal's next report of its cursor. Not every terminal sends one. */
  async reportedColumn(): Promise<number | undefined> {
    const report = once(this, "position", { signal: AbortSignal.timeout(REPORT_PATIENCE_MS) });
    const [column] = await report.catch(() => []);
    return column;
  }

  /** The result of `job`, or nothing if keys have had to wait too long for it. */
  async unlessTypedOver<Result>(job: Promise<Result>): Promise<Result | undefined> {
    const settled = new AbortController();
    const { signal } = settled;
    const outwaited = async (): Promise<undefined> => {
      if (this.keys.waiting.length === 0) await once(this, "keys", { signal });
      return delay(LONGEST_HOLD_MS, undefined, { signal });
    };
    return Promise.race([job, outwaited()]).finally(() => settled.abort());
  }

  private read(chunk: string): void {
    clearTimeout(this.timer);
    this.receive(this.decoder.decode(chunk));
    const { waitingFor } = this.decoder;
    if (waitingFor) this.timer = setTimeout(() => this.receive(this.decoder.flush()), PATIENCE_MS[waitingFor]).unref();
  }
}
