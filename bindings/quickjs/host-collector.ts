import { createContext, runInContext } from "node:vm";

let context: object | undefined;

/**
 * Runs V8's collector now, in the middle of a job. Code run in a context with its own microtask queue ends with a
 * checkpoint, which lets go of the targets of fresh `WeakRef`s.
 */
export function collectHostGarbage(): void {
  context ??= contextWithCollector();
  runInContext("", context);
  runInContext("gc()", context);
}

/** Frees only what was made lately, which takes a fraction of a millisecond. */
export function collectYoungHostGarbage(): void {
  context ??= contextWithCollector();
  runInContext('gc({ type: "minor" })', context);
}

/** The flag gives `gc` to contexts made later. It is put back, since V8 takes no code cache while it is changed. */
function contextWithCollector(): object {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--expose-gc");
  const made = createContext({}, { microtaskMode: "afterEvaluate" });
  if (!("gc" in globalThis)) setFlagsFromString("--no-expose-gc");
  // Flags hold for the whole process, so another thread may have put it back too soon.
  return runInContext("typeof gc", made) === "function" ? made : contextWithCollector();
}
