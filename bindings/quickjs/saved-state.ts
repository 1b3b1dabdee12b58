import type { Snapshot } from "../backend/machine.ts";
import { allTypes } from "../glue/survey.ts";
import type { Backend } from "./backend.ts";

/** Gives a function, for one use, that puts these globals back as they are now. */
export function saveGlobals(backend: Backend, names: string[]): () => void {
  const { engine, support } = backend;
  const restore = engine.keep(support.call("saveProperties", engine.global, backend.toGuest(names)));
  return () => {
    engine.call(restore, []);
    engine.release(restore);
  };
}

export function snapshotOf(backend: Backend, otherParts: object[]): Snapshot {
  const { engine, map } = backend;
  const copy = engine.snapshot();
  return { ...copy, parts: [backend, ...otherParts], shared: [...copy.shared, ...allTypes(map).values()] };
}
