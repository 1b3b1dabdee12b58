// Finds what host code has written into the copies that it was given, so that a back end can do the same to the originals.
import { isDeepStrictEqual } from "node:util";
import { isPlainObject, isTypedArray, originalOf } from "../glue/script-values.ts";

type Fields = Record<string, unknown>;

/** How an array or a plain object has changed. */
interface Patch {
  keys: (string | number)[];
  values: unknown[];
  removed: string[];
  /** If it is another than before. */
  length?: number;
}

export interface Watched {
  /** What the host got. A check may have made it from `source`, as a list from a typed array. */
  data: object;
  source: unknown;
  /** Undefined if nothing has changed. All but arrays and plain objects change as a "whole". */
  change(): Patch | "whole" | undefined;
}

/** Each array, object and collection in `checked`, which the checks have made of `given`. */
export function watch(given: unknown[], checked: unknown[]): Watched[] {
  const found = new Map<object, Watched>();
  const visit = (data: unknown, source: unknown): void => {
    if (typeof data !== "object" || data === null || found.has(data)) return;
    const hasFields = Array.isArray(data) || isPlainObject(data) || isRecord(data);
    if (hasFields) {
      const before = (Array.isArray(data) ? data.slice() : { ...data }) as Fields;
      found.set(data, { data, source, change: () => patchBetween(before, data as Fields) });
      const isCopy = Array.isArray(source) || isPlainObject(source);
      for (const key of keysOf(before)) visit(before[key], isCopy ? (source as Fields)[key] : undefined);
      return;
    }
    const before = contentOf(data);
    if (before === undefined) return;
    found.set(data, { data, source, change: () => (isSame(before, contentOf(data)) ? undefined : "whole") });
    if (Array.isArray(before)) for (const item of before) visit(item, item);
  };
  for (const [index, data] of checked.entries()) visit(data, given[index]);
  return [...found.values()];
}

/** The checked form of a script's instance holds the fields that were read. */
function isRecord(value: object): boolean {
  return (originalOf(value) ?? value) !== value;
}

function keysOf(fields: Fields): Iterable<string | number> {
  return Array.isArray(fields) ? fields.keys() : Object.keys(fields);
}

function patchBetween(before: Fields, after: Fields): Patch | undefined {
  const patch: Patch = { keys: [], values: [], removed: [] };
  for (const key of keysOf(after)) {
    if (Object.is(before[key], after[key]) && Object.hasOwn(before, key)) continue;
    patch.keys.push(key);
    patch.values.push(after[key]);
  }
  if (!Array.isArray(after)) patch.removed = Object.keys(before).filter((key) => !Object.hasOwn(after, key));
  else if (after.length !== before.length) patch.length = after.length;
  return patch.keys.length + patch.removed.length > 0 || patch.length !== undefined ? patch : undefined;
}

function contentOf(data: object): unknown[] | object | number | undefined {
  if (data instanceof Map || data instanceof Set) return [...data.entries()].flat();
  if (data instanceof ArrayBuffer) return data.slice(0);
  if (isTypedArray(data)) return data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength);
  return data instanceof Date ? data.getTime() : undefined;
}

function isSame(before: unknown, after: unknown): boolean {
  if (!Array.isArray(before) || !Array.isArray(after)) return isDeepStrictEqual(before, after);
  return before.length === after.length && before.every((item, index) => Object.is(item, after[index]));
}
