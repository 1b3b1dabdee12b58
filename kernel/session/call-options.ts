import { checkOptions, optionNames } from "../../common/options.ts";
import type { CellOptions, DisplayTarget, EvaluateOptions, Limits, RunOptions, Script } from "../api/events.ts";

const LIMITS = { signal: true, timeoutMs: true } as const;
const FILES = { files: true, onFile: true } as const;
const CELL_OPTIONS = optionNames<CellOptions>({ count: true, ...LIMITS });
const OPTIONS_OF = {
  evaluate: optionNames<EvaluateOptions>({ ...LIMITS, ...FILES }),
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
  if (options.timeoutMs !== undefined) checkTimeout(options.timeoutMs);
}

export function checkScripts(scripts: Script[]): void {
  for (const script of scripts) checkOptions("A script of Sandbox.run", script, ["path", "code"]);
}

export function checkDisplay(subject: string, target: Partial<DisplayTarget> | undefined): void {
  checkOptions(subject, target, DISPLAY);
}

export function checkTimeout(timeoutMs: number): void {
  if (typeof timeoutMs === "number" && timeoutMs > 0) return;
  throw new RangeError(`timeoutMs must be a positive number, or Infinity for no limit, not ${timeoutMs}`);
}
