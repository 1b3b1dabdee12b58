import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

/** A clock for timing code. */
export interface Performance {
  /** Milliseconds since the sandbox started. */
  now(): number;
}

/**
 * A clock for timing code.
 * @example
 * const start = performance.now()
 */
export const performance: Performance = { now: (): number => host.now() };

/**
 * Calls a function once, after `delay` milliseconds.
 * @example
 * await new Promise((resolve) => setTimeout(resolve, 10))
 */
export function setTimeout(callback: (...values: never[]) => void, delay?: number, ...values: unknown[]): number {
  return host.setTimer(bound(callback, values), +(delay ?? 0), false);
}

/** Calls a function every `delay` milliseconds, until it is cleared or the sandbox is interrupted. */
export function setInterval(callback: (...values: never[]) => void, delay?: number, ...values: unknown[]): number {
  return host.setTimer(bound(callback, values), +(delay ?? 0), true);
}

/** Cancels a timer. */
export function clearTimeout(id?: number): void {
  if (typeof id === "number") host.clearTimer(id);
}

/** Cancels a timer. */
export function clearInterval(id?: number): void {
  clearTimeout(id);
}

/** Calls a function as soon as the running code has ended. */
export function queueMicrotask(callback: () => void): void {
  original.Promise.resolve().then(bound(callback, []));
}

function bound(callback: (...values: never[]) => void, values: unknown[]): () => void {
  if (typeof callback !== "function") throw new original.TypeError("The callback must be a function");
  return (): void => callback(...(values as never[]));
}
