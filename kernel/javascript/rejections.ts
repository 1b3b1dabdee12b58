import type { Engine, Handle } from "../../bindings/quickjs/binary/engine.ts";
import type { Output } from "../runtime/output.ts";
import type { Scheduler } from "../runtime/scheduler.ts";

const MOST_SHOWN = 20;

/** The rejected promises that have no handler yet. Those that still have none when a turn ends are reported. */
export class Rejections {
  /** By address. `earlier` is the address of the promise that was rejected just before. */
  private readonly unhandled: Map<number, { promise: Handle; earlier: number }> = new Map();
  private latest: number = 0;

  constructor(
    private readonly engine: Engine,
    private readonly scheduler: Pick<Scheduler, "reportStray">,
    private readonly output: Output,
  ) {}

  note(promise: Handle, isHandled: boolean, hasImported: boolean): void {
    const { engine } = this;
    if (isHandled && hasImported) this.forgetTwin(promise);
    this.forget(promise);
    if (isHandled) return;
    const address = engine.addressOf(promise);
    this.unhandled.set(address, { promise: engine.keep(promise), earlier: this.latest });
    this.latest = address;
  }

  forget(promise: Handle): void {
    const { engine } = this;
    const address = engine.addressOf(promise);
    const entry = this.unhandled.get(address);
    this.unhandled.delete(address);
    if (entry) engine.release(entry.promise);
  }

  clear(): void {
    for (const { promise } of this.unhandled.values()) this.engine.release(promise);
    this.unhandled.clear();
  }

  report(): void {
    if (this.unhandled.size === 0) return;
    const { engine, output, scheduler } = this;
    const entries = [...this.unhandled.values()];
    const reasons = entries.slice(0, MOST_SHOWN).map(({ promise }) => engine.resultOf(promise));
    this.clear();
    for (const reason of reasons) scheduler.reportStray(engine.exceptionFor(engine.keep(reason)), "(in promise) ");
    if (entries.length > MOST_SHOWN)
      output.write("stderr", `… and ${entries.length - MOST_SHOWN} more rejected promises\n`);
  }

  /** When a module throws, the engine first rejects a promise of its own, which it drops without handling. */
  private forgetTwin(promise: Handle): void {
    const { engine } = this;
    const twin = this.unhandled.get(this.unhandled.get(engine.addressOf(promise))?.earlier ?? 0)?.promise;
    if (twin === undefined || engine.referenceCountOf(twin) > 1) return;
    if (engine.areIdentical(engine.resultOf(twin), engine.resultOf(promise))) this.forget(twin);
  }
}
