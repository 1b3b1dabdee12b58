// Host values that `inspect` describes as it would the script's.
import { type InspectOptions, inspect } from "node:util";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import type { Reflector } from "./reflector.ts";

const LONGEST_DENSE_ARRAY = 1000;

const FUNCTION_SHELLS: Record<string, () => object> = {
  AsyncFunction: () => async (): Promise<void> => {},
  GeneratorFunction: () => function* (): Generator<never> {},
  AsyncGeneratorFunction: () => async function* (): AsyncGenerator<never> {},
};

export function functionShell(reflector: Reflector, fn: Handle): object {
  const { engine, guest } = reflector;
  const named = (shell: object, source: Handle): object =>
    Object.defineProperty(shell, "name", { value: reflector.textAt(source, "name") ?? "" });
  if (!/^class\b/.test(engine.readString(guest.call("sourceOf", fn)))) {
    const kind = reflector.classNameOf(fn) ?? "";
    return named(Object.hasOwn(FUNCTION_SHELLS, kind) ? FUNCTION_SHELLS[kind]() : (): void => {}, fn);
  }
  const [, base] = reflector.chainOf(fn);
  const shell = named(class {}, fn);
  return base === undefined ? shell : Object.setPrototypeOf(shell, named(class {}, base));
}

export function printedAs(print: (options: InspectOptions) => string): object {
  return { [inspect.custom]: (depth: number, options: InspectOptions): string => print({ ...options, depth }) };
}

/** Once an array has been this long, V8 no longer takes room for each element. */
export function arrayShell(length: number): unknown[] {
  return Object.assign(new Array(length > LONGEST_DENSE_ARRAY ? 2 ** 32 - 1 : 0), { length });
}

/** Gives the shell a class of this name, or with none takes its prototype away. */
export function withClassName(shell: object, name: string | undefined): object {
  if (name === shell.constructor.name) return shell;
  // The methods of a collection are still needed to fill it.
  if (name === undefined) return shell.constructor === Object ? Object.setPrototypeOf(shell, null) : shell;
  const type = Object.defineProperty(class {}, "name", { value: name });
  Object.setPrototypeOf(type.prototype, Object.getPrototypeOf(shell));
  return Object.setPrototypeOf(shell, type.prototype);
}

/** The two engines do not know quite the same patterns. */
export function regExpShell(literal: string): object {
  const end = literal.lastIndexOf("/");
  try {
    return new RegExp(literal.slice(1, end), literal.slice(end + 1));
  } catch {
    return printedAs(() => literal);
  }
}
