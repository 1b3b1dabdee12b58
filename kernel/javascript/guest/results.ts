// The values of numbered cells, as `_` and `Out[n]`.
import { defineUntilAssigned } from "./cells.ts";
import * as original from "./intrinsics.ts";

const MOST_KEPT = 1000;
const out: Record<string, unknown> = {};
let last: unknown;

export function defineResults(): void {
  defineUntilAssigned("_", () => last, false);
  defineUntilAssigned("Out", () => out, false);
}

export function keepResult(count: number, value: unknown): void {
  if (value === out) return;
  last = value;
  out[count] = value;
  delete out[count - MOST_KEPT];
}

/** Says whether there was any that could have held memory. */
export function forgetResults(): boolean {
  const counts = original.keys(out).filter((count) => out[count] !== last);
  const held = counts.some((count) => typeof out[count] === "object" || typeof out[count] === "string");
  if (held) for (const count of counts) delete out[count];
  return held;
}
