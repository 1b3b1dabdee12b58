// V8's flags hold for the whole process, so each change is put back at once. V8 also takes no code cache while one lasts.
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";

const NODE = Number.parseInt(process.versions.node, 10);
const USUAL_TIERING_BUDGETS: Partial<Record<number, number>> = { 20: 1_800_000, 22: 13_000_000, 24: 13_000_000 };
/** Under these options, a change aborts the process. V8 cannot be asked for them, and `NODE_OPTIONS` refuses them. */
const NO_CHANGES = /-freeze-flags-after-init|-on-contradictory-flags/;
/** The keys under which workers inherit what only the main thread knows. */
const KEYS = { options: "gluepad: Node's options", ownsProcess: "gluepad: owns the process" };

// A worker's `execArgv` need not be the command line.
if (isMainThread) setEnvironmentData(KEYS.options, process.execArgv.join(" ").replaceAll("_", "-"));

/** For a program that has the process to itself, and so knows the values to put back. */
export function allowFlagChanges(): void {
  setEnvironmentData(KEYS.ownsProcess, true);
}

/**
 * Later versions have fused multiply-add without a flag. `compile` gives nothing while the flag is off, so the first try
 * shows what the host has. The third is for when another sandbox's thread put the flag back during the second.
 */
export function withRelaxedSimd<T>(compile: () => T): T {
  const switchedOn = (): T => withFlag("experimental-wasm-relaxed-simd", compile);
  return NODE === 20 ? (compile() ?? switchedOn() ?? switchedOn()) : compile();
}

/** Else merely starting the engine sets V8 optimising fifty functions, and the process cannot exit until that is done. */
export function withLateOptimization<T>(compile: () => T): T {
  const usual = getEnvironmentData(KEYS.ownsProcess) ? USUAL_TIERING_BUDGETS[NODE] : undefined;
  return usual ? withFlag("wasm-tiering-budget", compile, { changed: 1e9, usual }) : compile();
}

/** Contexts that are made meanwhile get a global `gc`. */
export function withExposedCollector<T>(makeContext: () => T): T {
  return getEnvironmentData(KEYS.ownsProcess) ? withFlag("expose-gc", makeContext) : makeContext();
}

/** Without `values`, the flag is a switch. One that the user gave to Node stays as given. */
function withFlag<T>(name: string, action: () => T, values?: { changed: number; usual: number }): T {
  const options = getEnvironmentData(KEYS.options);
  if (typeof options !== "string" || NO_CHANGES.test(options) || options.includes(name)) return action();
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString(values ? `--${name}=${values.changed}` : `--${name}`);
  try {
    return action();
  } finally {
    setFlagsFromString(values ? `--${name}=${values.usual}` : `--no-${name}`);
  }
}
