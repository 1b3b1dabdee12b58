import { checkOptions, optionNames } from "../../common/options.ts";
import type { CellOptions, DisplayTarget, EvaluateOptions, Limits, RunOptions, Script } from "../api/events.ts";
import { LEAST_MEMORY_MB } from "../api/options.ts";

const LIMITS = { signal: true, timeoutMs: true, cpuMs: true } as const;
const FILES = { files: true, onFile: true } as const;
const CELL_OPTIONS = optionNames<CellOptions>({ count: true, ...LIMITS });
const OPTIONS_OF = {
  evaluate: optionNames<EvaluateOptions>({
    ...LIMITS,
    ...FILES,
    globals: true,
    memoryMb: true,
    onStream: true,
    onUsage: true,
  }),
  run: optionNames<RunOptions>({ args: true, ...LIMITS, ...FILES }),
  execute: CELL_OPTIONS,
  executeFile: CELL_OPTIONS,
  adjust: optionNames<Limits>(LIMITS),
};
const DISPLAY = optionNames<DisplayTarget>({
  kind: true,
  columns: true,
  rows: true,
  colorLevel: true,
  graphics: true,
  controls: true,
});

/** An `AbortController` passes as options: its `signal` is inherited, and it has no keys of its own. */
export function checkCallOptions(method: keyof typeof OPTIONS_OF, options: Limits): void {
  if (options instanceof AbortSignal) throw new TypeError(`Sandbox.${method} takes a signal as { signal }`);
  checkOptions(`Sandbox.${method}`, options, OPTIONS_OF[method]);
  checkLimits(options);
  for (const name of ["onStream", "onUsage"]) {
    const listener: unknown = Reflect.get(options, name);
    if (listener !== undefined && typeof listener !== "function") throw new TypeError(`${name} must be a function`);
  }
}

export function checkScripts(scripts: Script[]): void {
  for (const script of scripts) checkOptions("A script of Sandbox.run", script, ["path", "code"]);
}

export function checkDisplay(subject: string, target: Partial<DisplayTarget> | undefined): void {
  checkOptions(subject, target, DISPLAY);
}

/** Those that a sandbox and a call have in common. */
export function checkLimits({ timeoutMs, cpuMs, memoryMb }: EvaluateOptions): void {
  for (const [name, limit] of Object.entries({ timeoutMs, cpuMs })) {
    if (limit === undefined || (typeof limit === "number" && limit > 0)) continue;
    throw new RangeError(`${name} must be a positive number, or Infinity for no limit, not ${limit}`);
  }
  if (memoryMb !== undefined && !(Number.isFinite(memoryMb) && memoryMb >= LEAST_MEMORY_MB)) {
    throw new RangeError(`The memory limit must be at least ${LEAST_MEMORY_MB} MB, not ${memoryMb}`);
  }
}
