// V8's flags hold for the whole process, so only the `gluepad` command changes any; everything works without them.
// Each is put back at once, because V8 takes no code cache while one differs from the usual.
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const NODE = Number.parseInt(process.versions.node, 10);
const USUAL_TIERING_BUDGETS: Partial<Record<number, number>> = { 20: 1_800_000, 22: 13_000_000, 24: 13_000_000 };
/** Under this key, workers inherit the options that Node was started with, if flags may be changed. */
const NODE_OPTIONS = "gluepad: Node's options";

/** For a program that has the process to itself. Changing a frozen flag would abort it. */
export function allowFlagChanges(): void {
  const options = process.execArgv.join(" ").replaceAll("_", "-");
  if (!options.includes("-freeze-flags-after-init")) setEnvironmentData(NODE_OPTIONS, options);
}

/** Later versions have fused multiply-add without a flag. */
export function withRelaxedSimd<T>(compile: () => T): T {
  return NODE === 20 ? withFlag("experimental-wasm-relaxed-simd", compile) : compile();
}

/** Else merely starting the engine sets V8 optimising fifty functions, and the process cannot exit until that is done. */
export function withLateOptimization<T>(compile: () => T): T {
  const usual = USUAL_TIERING_BUDGETS[NODE];
  return usual ? withFlag("wasm-tiering-budget", compile, { changed: 1e9, usual }) : compile();
}

/** Contexts that are made meanwhile get a global `gc`. */
export function withExposedCollector<T>(makeContext: () => T): T {
  return withFlag("expose-gc", makeContext);
}

/** Without `values`, the flag is a switch. One that the user gave to Node stays as given. */
function withFlag<T>(name: string, action: () => T, values?: { changed: number; usual: number }): T {
  const options = getEnvironmentData(NODE_OPTIONS);
  if (typeof options !== "string" || options.includes(name)) return action();
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString(values ? `--${name}=${values.changed}` : `--${name}`);
  try {
    return action();
  } finally {
    setFlagsFromString(values ? `--${name}=${values.usual}` : `--no-${name}`);
  }
}
