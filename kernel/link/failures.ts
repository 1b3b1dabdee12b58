import * as libraryErrors from "../../stdlib/core/errors.ts";
import { CpuLimitError, OutOfMemoryError, SandboxError, TimeoutError } from "../api/errors.ts";
import type { Failure } from "./protocol.ts";
import type { StopReason } from "./signals.ts";

const ERROR_CLASSES: Map<string, new (message: string) => Error> = new Map(
  Object.entries({ EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, ...libraryErrors }),
);
const LIMIT_CLASSES: typeof ERROR_CLASSES = new Map(
  Object.entries({ CpuLimitError, OutOfMemoryError, SandboxError, TimeoutError }),
);

/** A failure that has no place in a script. */
export function plainFailure(name: string, message: string, stop?: StopReason): Failure {
  const heading = `${name}: ${message}`;
  return { name, message, traceback: heading.split("\n"), stack: heading, stop };
}

export function stopFailure(stop: StopReason, limitMs: number, remark: string = ""): Failure {
  if (stop === "interrupt") return plainFailure("Interrupted", `The script was stopped${remark}`, stop);
  const failure =
    stop === "timeout"
      ? plainFailure("TimeoutError", `The script timed out after ${limitMs / 1000} s${remark}`, stop)
      : plainFailure("CpuLimitError", `The script used more than ${limitMs / 1000} s of processor time${remark}`, stop);
  return { ...failure, isLimit: true };
}

/** An error of the class that has this name, where the language or the library has one. */
export function newError(heading: { name: string; message: string; stack?: string; isLimit?: boolean }): Error {
  const { name, message, stack, isLimit } = heading;
  const error = new ((isLimit ? LIMIT_CLASSES : ERROR_CLASSES).get(name) ?? Error)(message);
  Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  error.stack = stack ?? `${name}: ${message}`;
  return error;
}
