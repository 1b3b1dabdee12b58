import { createContext, runInContext } from "node:vm";

let context: object | undefined;

/**
 * Runs V8's collector now, in the middle of a job. The flag gives `gc` only to contexts made later. Code run in a
 * context with its own microtask queue ends with a checkpoint, which lets go of the targets of fresh `WeakRef`s.
 */
export function collectHostGarbage(): void {
  if (!context) {
    const { setFlagsFromString } = process.getBuiltinModule("node:v8");
    setFlagsFromString("--expose-gc");
    context = createContext({}, { microtaskMode: "afterEvaluate" });
    // With other flags than it was built with, Node cannot use its code cache, and later workers start slowly.
    if (!("gc" in globalThis)) setFlagsFromString("--no-expose-gc");
  }
  runInContext("", context);
  runInContext("gc()", context);
}
