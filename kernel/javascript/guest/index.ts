// Runs inside the guest, before any script. The host trusts nothing that these functions return.
import * as cells from "./cells.ts";
import * as globals from "./globals.ts";
import { builtinNames } from "./help.ts";
import { type Host, host, setHost } from "./host.ts";
import * as original from "./intrinsics.ts";
import * as modules from "./modules.ts";
import { defineResults } from "./results.ts";
import { STACK_FRAMES, thrown } from "./stacks.ts";
import { tier } from "./tier.ts";

export { exportNamesOf, exportsOf, isLoaded, noteComing, runCommonJs } from "./modules.ts";
export * from "./reflection.ts";
export { forgetResults, keepResult } from "./results.ts";
export { rawStack, stackOfThrown } from "./stacks.ts";
export { holderOf, isTraceHooked, listOf, originals, placeOfFunction, resetPatience } from "./tier.ts";

/** A global `let`, which the worker declares. */
declare let $$cell: unknown;
declare let $$tier: unknown;

export function install(given: Host): void {
  setHost(given);
  $$cell = { constants: cells.constants, bindImports: cells.bindImports, thrown, ...modules.forModules };
  $$tier = tier;
  Error.stackTraceLimit = STACK_FRAMES;
  defineResults();
  for (const [name, value] of original.entries(globals)) {
    original.define(original.global, name, value, false);
    builtinNames.set(value, name);
    for (const [key, member] of original.entries(value)) builtinNames.set(member, `${name}.${key}`);
  }
}

export function toJson(value: unknown): string {
  return JSON.stringify(value) ?? "null";
}

export function isTruthy(value: unknown): boolean {
  return !!value;
}

/** Whether its `toString` says more than that of every object or array. */
export function hasOwnText(value: object): boolean {
  return value.toString !== undefined && value.toString !== {}.toString && value.toString !== [].toString;
}

export async function valueOfCell(completion: Promise<{ value: unknown }>): Promise<unknown> {
  return (await completion).value;
}

/** `path` is a dotted name. */
export async function callGlobal(path: string, values: unknown[]): Promise<unknown> {
  let [owner, target]: unknown[] = [undefined, original.global];
  for (const name of path.split(".")) [owner, target] = [target, (target as Record<string, unknown>)?.[name]];
  if (typeof target !== "function") throw new original.TypeError(`The script has no function "${path}"`);
  return target.apply(owner === original.global ? undefined : owner, values);
}

/** The milliseconds that `count` calls take. */
export async function timeCalls(job: () => unknown, count: number, isAsync: boolean): Promise<number> {
  const start = host.now();
  if (isAsync) for (let i = 0; i < count; i++) await job();
  else for (let i = 0; i < count; i++) job();
  return host.now() - start;
}
