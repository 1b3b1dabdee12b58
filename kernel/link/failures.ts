import * as libraryErrors from "../../stdlib/core/errors.ts";
import type { Failure } from "./protocol.ts";
import type { StopReason } from "./signals.ts";

const ERROR_CLASSES: Map<string, new (message: string) => Error> = new Map(
  Object.entries({ EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, ...libraryErrors }),
);

/** A failure that has no place in a script. */
export function plainFailure(name: string, message: string, stop?: StopReason): Failure {
  const heading = `${name}: ${message}`;
  return { name, message, traceback: heading.split("\n"), stack: heading, stop };
}

export function stopFailure(stop: StopReason, timeoutMs: number, remark: string = ""): Failure {
  return stop === "timeout"
    ? plainFailure("TimeoutError", `The script timed out after ${timeoutMs / 1000} s${remark}`, stop)
    : plainFailure("Interrupted", `The script was stopped${remark}`, stop);
}

/** An error of the class that has this name, where the language or the library has one. */
export function newError({ name, message, stack }: { name: string; message: string; stack?: string }): Error {
  const error = new (ERROR_CLASSES.get(name) ?? Error)(message);
  Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  error.stack = stack ?? `${name}: ${message}`;
  return error;
}
