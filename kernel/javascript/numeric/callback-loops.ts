// The library calls a callback for a batch of elements at a time. A loop of ours over the batch is a hot spot like any
// other, so the callback is compiled as a function that it calls. Each callback has a copy of the loop to itself.
import type { Engine, Handle } from "../../../bindings/quickjs/binary/engine.ts";
import type { Heap } from "../../../bindings/quickjs/binary/heap.ts";
import type { Unit, Units } from "../sources/units.ts";

const FEWEST_CALLS = 2000;
const MOST_CALLBACKS = 256;

interface Callback {
  calls: number;
  loop?: { handle: Handle; unit: Unit };
}

export class CallbackLoops {
  /** By the address of the callback's code. If other code gets that address, it only shares the loop. */
  private readonly callbacks: Map<string, Callback> = new Map();

  constructor(
    private readonly engine: Engine,
    private readonly heap: Heap,
    private readonly units: Units,
  ) {}

  /** It takes the callback, a function for a missing result, the count, the results and the columns. */
  loopFor(fn: Handle, columnCount: number, calls: number): Handle | undefined {
    const { engine, heap, units } = this;
    const code = heap.objectIn(fn) && heap.codeOf(heap.objectIn(fn));
    if (!code) return undefined;
    if (this.callbacks.size > MOST_CALLBACKS) this.clear();
    const callback = this.callbacks.get(`${code} ${columnCount}`) ?? { calls: 0 };
    this.callbacks.set(`${code} ${columnCount}`, callback);
    callback.calls += calls;
    if (callback.calls < FEWEST_CALLS) return undefined;
    if (!callback.loop || !units.named(callback.loop.unit.name)) {
      const columns = Array.from({ length: columnCount }, (_, index) => `column${index}`);
      const turn = `results[i] = callback(${columns.map((column) => `${column}[i]`)}) ?? noResult();`;
      const text = `"use strict"; (callback, noResult, count, results, ${columns}) => { for (let i = 0; i < count; i++) ${turn} }`;
      const unit = units.addCell({ title: "<gluepad>", text, isHidden: true });
      const handle = engine.keep(engine.evaluate(unit.code, unit.name));
      if (callback.loop) engine.release(callback.loop.handle);
      callback.loop = { handle, unit };
    }
    return callback.loop.handle;
  }

  clear(): void {
    for (const { loop } of this.callbacks.values()) if (loop) this.engine.release(loop.handle);
    this.callbacks.clear();
  }
}
