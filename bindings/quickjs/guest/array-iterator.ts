import * as original from "./intrinsics.ts";

/** The language's own iterator, whatever a script has done to arrays. */
export function iteratorOver(elements: unknown[]): Iterator<unknown> {
  return original.apply(original.values, elements, []);
}
