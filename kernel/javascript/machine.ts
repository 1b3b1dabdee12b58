import { GuestException } from "../../bindings/backend/errors.ts";
import type { Machine } from "../../bindings/backend/machine.ts";
import type { Backend } from "../../bindings/quickjs/backend.ts";
import type { Handle } from "../../bindings/quickjs/binary/engine.ts";
import type { Rejections } from "./rejections.ts";
import type { Traces } from "./sources/traces.ts";

/** QuickJS as the scheduler runs it: its jobs are those of promises. */
export function machineOf(backend: Backend, rejections: Rejections, traces: Traces): Machine<Handle> {
  const { engine } = backend;
  return {
    beginTurn: () => backend.beginTurn(),
    scope: (action) => engine.scope(action),
    keep: (value) => engine.keep(value),
    release: (kept) => engine.release(kept),
    get hasJobs(): boolean {
      return engine.hasJobs;
    },
    runJobs: (most) => engine.runJobs(most),
    assignChanges: () => engine.scope(() => backend.boundary.convert.copies?.settle?.()),
    afterJobs: () => {
      try {
        engine.scope(() => rejections.report());
      } finally {
        backend.objects.disposeDropped();
      }
    },
    get isWaitingForHost(): boolean {
      return backend.promises.arePending;
    },
    abandonJobs: () => {
      backend.promises.abandonAll();
      engine.discardJobs();
      rejections.clear();
    },
    // Looking at a promise's state takes none of the guest's memory, so it works when that is full.
    claimIfSettled: (value) => {
      if (backend.kindOf(value) !== "Promise") return true;
      if (engine.stateOf(value) === "pending") return false;
      rejections.forget(value);
      return true;
    },
    resultOf: (value) => {
      if (backend.kindOf(value) !== "Promise") return value;
      if (engine.stateOf(value) === "fulfilled") return engine.resultOf(value);
      throw engine.exceptionFor(engine.keep(engine.resultOf(value)));
    },
    traceOf: (error) => (error instanceof GuestException ? traces.rawStackOf(error.value) : ""),
  };
}
