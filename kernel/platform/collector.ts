// Runs V8's collector in the middle of a job: by `gc` where that can be had, and otherwise by a way that needs no flag.
import { createContext, runInContext } from "node:vm";
import { withExposedCollector } from "./v8-flags.ts";

/** A legal length for an `ArrayBuffer`, and more than any address space holds. */
const UNOBTAINABLE_BYTES = 2 ** 52;
/** Twice the largest size of the young generation in Node 20 and 22. */
const MOST_YOUNG_BUFFER_BYTES = 2 ** 25;

let collector: { context: object; gc?: (options?: { type: "minor" }) => void } | undefined;

export function collectGarbage(): void {
  collector ??= findCollector();
  // Code run in a context with its own microtask queue ends with a checkpoint, which lets go of fresh `WeakRef`s' targets.
  runInContext("", collector.context);
  try {
    (collector.gc ?? collectByInspector)();
  } catch {
    // Node was built without the inspector, or its permission model forbids it.
    collectByRefusal();
  }
}

/** Frees only what was made lately, in a fraction of a millisecond. It only saves time, so it need not succeed. */
export function collectYoungGarbage(): void {
  collector ??= findCollector();
  if (collector.gc) collector.gc({ type: "minor" });
  else collectYoungByPressure();
}

function findCollector(): NonNullable<typeof collector> {
  const make = (): object => createContext({}, { microtaskMode: "afterEvaluate" });
  const context = "gc" in globalThis ? make() : withExposedCollector(make);
  return { context, gc: runInContext("globalThis.gc", context) };
}

/** The inspector collects before it reports a sampled profile. With this interval there are no samples to pay for. */
function collectByInspector(): void {
  const session = new (process.getBuiltinModule("node:inspector").Session)();
  session.connect();
  session.post("HeapProfiler.startSampling", { samplingInterval: 2 ** 30 });
  session.post("HeapProfiler.stopSampling");
  session.disconnect();
}

/** V8 collects before it makes a buffer if the young ones are large. A buffer that is never touched takes no pages. */
function collectYoungByPressure(): void {
  try {
    new ArrayBuffer(MOST_YOUNG_BUFFER_BYTES);
    new ArrayBuffer(1024);
  } catch {
    // Address space is short, and V8 has collected before it refused.
  }
}

/** V8 collects all that it can before it refuses a buffer. This takes several times as long as the other ways. */
function collectByRefusal(): void {
  try {
    new ArrayBuffer(UNOBTAINABLE_BYTES);
  } catch {
    // The refusal is expected.
  }
}
