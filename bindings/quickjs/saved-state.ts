import type { Snapshot } from "../backend/machine.ts";
import { needsDisposal } from "../backend/ownership.ts";
import { allTypes } from "../glue/survey.ts";
import type { Backend } from "./backend.ts";

/** More take as long to roll back as to make anew, and their records would take tens of megabytes. */
const MOST_HOST_OBJECTS = 20_000;

/** Gives a function, for one use, that puts these globals back as they are now. */
export function saveGlobals(backend: Backend, names: string[]): () => void {
  const { engine, support } = backend;
  const restore = engine.keep(support.call("saveProperties", engine.global, backend.toGuest(names)));
  return () => {
    engine.call(restore, []);
    engine.release(restore);
  };
}

/** Undefined while a script holds something that has to be closed, such as an iterator: that cannot be put back. */
export function snapshotOf(backend: Backend, otherParts: object[]): Snapshot | undefined {
  const { engine, objects, map } = backend;
  engine.collectGarbage();
  objects.disposeDropped();
  if (objects.hosts.length > MOST_HOST_OBJECTS || objects.hosts.some(needsDisposal)) return undefined;
  const copy = engine.snapshot();
  return { ...copy, parts: [backend, ...otherParts], shared: [...copy.shared, ...allTypes(map).values()] };
}
