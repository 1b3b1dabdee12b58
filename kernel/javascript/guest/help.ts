import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

/** The dotted names of the built-ins, which are not in the map that the host looks values up in. */
export const builtinNames: Map<unknown, string> = new Map();

/**
 * Shows the signatures, text and example of a function, a class or a value's class. It takes a name too. With nothing,
 * it lists the library.
 * @example
 * help(Matrix.identity)
 * help("Matrix.solve")
 */
export function help(subject?: unknown): void {
  if (!host.help(builtinNames.get(subject) ?? subject)) {
    throw new original.TypeError(
      "help knows the library's values. For a name of your own, type it and a question mark",
    );
  }
}
