import type { Backend } from "../../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Heap } from "../../../../bindings/quickjs/binary/heap.ts";
import { TAG } from "../../../../bindings/quickjs/binary/layout.ts";
import type { Units } from "../../sources/units.ts";
import type { Exit } from "../model/program.ts";
import { compileContinuation } from "./continuation.ts";
import type { Frame } from "./machine.ts";

interface Factory {
  handle: Handle;
  captured: string[];
}

/** Turns the frames that compiled code has left into functions that the interpreter can finish. */
export class Resumer {
  private readonly factories: Map<Exit, Factory> = new Map();

  constructor(
    private readonly backend: Backend,
    private readonly heap: Heap,
    private readonly units: Units,
  ) {}

  get size(): number {
    return this.factories.size;
  }

  /** Each frame's continuation calls the one before it, so errors and traces pass through them as usual. */
  resume(frames: Frame[]): Handle {
    const { engine, support } = this.backend;
    const { heap } = this;
    let continuation = engine.undefined;
    for (const [depth, { exit, values, owner }] of frames.entries()) {
      const isHotSpot = depth === frames.length - 1;
      const fn = heap.objectIn(owner);
      const { handle, captured } = this.factoryFor(exit, isHotSpot, fn);
      const capturedThis = heap.capturedBy(fn, "this")?.value;
      const outerThis =
        capturedThis && heap.tagOf(capturedThis) !== TAG.uninitialized ? capturedThis : engine.undefined;
      const self = values[exit.variables.findIndex(({ name }) => name === "this")] ?? outerThis;
      continuation = engine.call(handle, [continuation, ...values], self);
      for (const name of captured) heap.shareCapture(heap.objectIn(continuation), fn, name);
      const name = !isHotSpot && heap.ownSlot(fn, "name");
      if (name) support.define(continuation, "name", name.value);
    }
    return continuation;
  }

  clear(): void {
    for (const { handle } of this.factories.values()) this.backend.engine.release(handle);
    this.factories.clear();
  }

  private factoryFor(exit: Exit, isHotSpot: boolean, fn: number): Factory {
    const known = this.factories.get(exit);
    if (known) return known;
    const { heap, backend } = this;
    const { survey, source } = exit.region;
    const captured = new Map<string, boolean>();
    for (const name of survey.names) {
      const slot = heap.capturedBy(fn, name);
      if (slot) captured.set(name, !slot.isWritable);
    }
    const compiled = compileContinuation(exit, isHotSpot, { isStrict: heap.isStrict(fn), captured });
    const { code, name } = this.units.addContinuation(source.unit, compiled, isHotSpot);
    const factory = {
      handle: backend.engine.keep(backend.engine.evaluate(code, name)),
      captured: [...captured.keys()],
    };
    this.factories.set(exit, factory);
    return factory;
  }
}
