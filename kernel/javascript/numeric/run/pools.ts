// A literal such as `[x, y]` is mostly dropped soon after it is made. A pool holds on to those that it has given out,
// and in a later run gives out again each that nothing else holds any more, which spares making and freeing it.
import type { Engine, Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Heap } from "../../../../bindings/quickjs/binary/heap.ts";
import { OBJECT } from "../../../../bindings/quickjs/binary/layout.ts";
import { POOL } from "../model/program.ts";

const SIZE = 4096;
const BATCH = 64;

export class Pool {
  /** An array, whose first object is the model and is never given out. */
  private readonly objects: Handle;
  private readonly fill: Handle;

  /** `literal` is the source of one such object. */
  constructor(
    private readonly engine: Engine,
    private readonly heap: Heap,
    literal: string,
  ) {
    const fill = `(pool, from, to) => { for (let i = from; i < to; i++) pool[i] = ${literal}; }`;
    this.fill = engine.keep(engine.evaluate(`"use strict"; ${fill}`, "<gluepad>"));
    this.objects = engine.keep(engine.evaluate(`[${literal}]`, "<gluepad>"));
  }

  /** `cells` is the address of the pool's cells. */
  isRunningLow(cells: number): boolean {
    return this.positionIn(cells) > SIZE / 2;
  }

  /** Makes the next object a new one, and some after it that are in use. Says whether there was room. */
  refill(cells: number): boolean {
    const { engine, heap } = this;
    const from = this.positionIn(cells);
    if (from >= SIZE) return false;
    const isFree = (index: number): boolean => index < this.count && engine.referenceCountOf(this.slotAt(index)) === 1;
    let to = from + 1;
    while (to < from + BATCH && !isFree(to)) to++;
    engine.scope(() => engine.call(this.fill, [this.objects, engine.newNumber(from), engine.newNumber(to)]));
    heap.setWord(cells + POOL.next, this.slotAt(from));
    heap.setWord(cells + POOL.end, this.slotAt(this.count));
    heap.setWord(cells + POOL.model, heap.objectIn(this.slotAt(0)));
    return true;
  }

  release(): void {
    this.engine.release(this.objects);
    this.engine.release(this.fill);
  }

  /** A run starts with empty cells. */
  private positionIn(cells: number): number {
    const next = this.heap.word(cells + POOL.next);
    return next === 0 ? 1 : (next - this.slotAt(0)) / 8;
  }

  private get count(): number {
    return this.heap.word(this.heap.objectIn(this.objects) + OBJECT.elementCount);
  }

  private slotAt(index: number): number {
    return this.heap.word(this.heap.objectIn(this.objects) + OBJECT.elements) + 8 * index;
  }
}
