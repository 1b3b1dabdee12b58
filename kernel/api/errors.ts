// The limits of a sandbox. An error that a script throws is never of these classes, whatever name it has.

export { OutOfMemoryError } from "../../bindings/backend/errors.ts";

/** The script ran for longer than `timeoutMs`. */
export class TimeoutError extends Error {
  override readonly name: string = "TimeoutError";
}

/** The script computed for longer than `cpuMs`. */
export class CpuLimitError extends TimeoutError {
  override readonly name: string = "CpuLimitError";
}

/** The sandbox's thread died. The next call starts another. */
export class SandboxError extends Error {
  override readonly name: string = "SandboxError";
}

/** A pool had `maxQueue` evaluations waiting, and did not run this one. */
export class QueueFullError extends Error {
  override readonly name: string = "QueueFullError";
}
