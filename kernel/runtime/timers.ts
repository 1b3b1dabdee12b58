import type { Handle } from "../../bindings/quickjs/binary/engine.ts";
import type { Realm } from "../worker/realm.ts";

const TIMER_BYTES = 512;
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** The script's timers, on Node's. */
export class Timers {
  private readonly timers: Map<number, { timer: NodeJS.Timeout; callback: Handle }> = new Map();
  private lastId: number = 0;

  constructor(private readonly realm: Realm) {}

  get areSet(): boolean {
    return this.timers.size > 0;
  }

  set(callback: Handle, delay: number, repeats: boolean): number {
    const { engine, memory } = this.realm;
    memory.reserve(TIMER_BYTES);
    const id = ++this.lastId;
    const kept = engine.keep(callback);
    const timer = (repeats ? setInterval : setTimeout)(
      () => this.fire(id, kept, repeats),
      delay > 0 ? Math.min(delay, LONGEST_DELAY_MS) : 0,
    );
    this.timers.set(id, { timer, callback: kept });
    return id;
  }

  clear(id: number): void {
    const entry = this.timers.get(id);
    if (!entry) return;
    this.timers.delete(id);
    clearTimeout(entry.timer);
    this.realm.engine.release(entry.callback);
  }

  clearAll(): void {
    for (const id of this.timers.keys()) this.clear(id);
  }

  private fire(id: number, callback: Handle, repeats: boolean): void {
    const { engine, scheduler } = this.realm;
    if (scheduler.isStopping) {
      scheduler.haltIfStopping();
      return;
    }
    scheduler.runTask(() => {
      // A handle of its own, since the callback may clear its timer.
      const fn = engine.objectAt(engine.addressOf(callback));
      if (!repeats) this.clear(id);
      try {
        engine.call(fn, []);
        this.realm.advice.reportConversions();
      } catch (error) {
        // Unlike Node, the sandbox lives on, and would print the same error for ever.
        this.clear(id);
        scheduler.reportStray(error);
      }
    });
  }
}
