// Finds what has been written into a copy, so that the same can be done to the original.
import { defineField, isPlainObject, isTypedArray, originalOf } from "../glue/script-values.ts";

/** What one object holds, by key or index, without what its parts hold. */
export type Content = Record<string, unknown>;

/** Fewer are compared sooner one by one. */
const FEWEST_BYTES_IN_BULK = 256;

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
    if (typeof data !== "object" || data === null || found.has(data) || !(isData(data) || isRecord(data))) return;
    const before = contentOf(data);
    const hasFields = viewOf(data) === data && !isTypedArray(data);
    const whole = (): "whole" | undefined => (holds(data, before) ? undefined : "whole");
    found.set(data, { data, source, change: hasFields ? () => patchBetween(before, viewOf(data)) : whole });
    if (isTypedArray(before)) return;
    const sources = hasFields ? (Array.isArray(source) || isPlainObject(source)) && (source as Content) : before;
    for (const key of keysOf(before)) visit(before[key], sources ? sources[key] : undefined);
  };
  for (const [index, data] of checked.entries()) visit(data, given[index]);
  return [...found.values()];
}

/** Whether it is of a kind that is copied, and can be written into. */
export function isData(value: object): boolean {
  return Array.isArray(value) || isPlainObject(value) || isTypedArray(value) || viewOf(value) !== value;
}

/** The objects in a value that can be written into. `isCopied` says so for each, given whether it is plain data. */
export function partsOf(value: unknown, isCopied: (object: object, isData: boolean) => boolean): object[] {
  const parts = new Set<object>();
  const add = (item: unknown): void => {
    if (typeof item === "object" && item !== null && isCopied(item, isData(item))) parts.add(item);
  };
  add(value);
  for (const part of parts) {
    if (!isTypedArray(part) && !(part instanceof ArrayBuffer)) Object.values(contentOf(part)).forEach(add);
  }
  return [...parts];
}

export function contentOf(data: object): Content {
  const view: object = viewOf(data);
  // A `Buffer`'s own `slice` makes no copy.
  if (isTypedArray(view)) return Reflect.apply(Uint8Array.prototype.slice, view, []) as object as Content;
  return (Array.isArray(view) ? view.slice() : { ...view }) as Content;
}

/** With other objects in the place of some. */
export function replacing(content: Content, others: ReadonlyMap<unknown, object>): Content {
  if (isTypedArray(content)) return content;
  const copy = contentOf(content);
  for (const key of keysOf(copy)) if (others.has(copy[key])) copy[key] = others.get(copy[key]);
  return copy;
}

/** It passes over the values of `data` for which `isExempt` holds. */
export function holds(data: object, content: Content, isExempt?: (value: unknown) => boolean): boolean {
  const view = isTypedArray(data) ? (data as object as Content) : viewOf(data);
  if (!isTypedArray(view) || !isTypedArray(content)) {
    const patch = patchBetween(content, view);
    if (!patch || !isExempt) return !patch;
    return patch.length === undefined && patch.removed.length === 0 && patch.values.every(isExempt);
  }
  if (view.byteLength >= FEWEST_BYTES_IN_BULK) return bytesOf(view).equals(bytesOf(content));
  for (let i = 0; i < view.length; i++) if (!Object.is(view[i], content[i])) return false;
  return view.length === content.length;
}

/** Makes the change from `before` to `after` in `data`. Its other fields and elements keep what they have now. */
export function applyChange(data: object, before: Content, after: Content): void {
  const view = viewOf(data);
  if (isTypedArray(view)) {
    for (let i = 0; i < view.length; i++) if (!Object.is(before[i], after[i])) view[i] = after[i] as never;
    return;
  }
  const patch = patchBetween(before, after);
  if (!patch) return;
  if (view !== data) {
    refill(data as Date, Object.values(after));
    return;
  }
  // A prototype passes for plain data, and a copy shows neither its methods nor other hidden keys.
  const isHidden = (key: string | number): boolean => Object.getOwnPropertyDescriptor(data, key)?.enumerable === false;
  if (isHidden("constructor") || patch.keys.some(isHidden))
    throw new TypeError("This data of the host's cannot be changed");
  if (patch.length !== undefined) view.length = patch.length;
  for (const [index, key] of patch.keys.entries()) {
    if (Object.hasOwn(view, key)) view[key] = patch.values[index];
    else defineField(view, key, patch.values[index]);
  }
  for (const key of patch.removed) delete view[key];
}

function refill(data: Date | Map<unknown, unknown> | Set<unknown>, content: unknown[]): void {
  if (data instanceof Date) data.setTime(content[0] as number);
  else data.clear();
  for (let i = 0; i < content.length; i += 2) {
    if (data instanceof Map) data.set(content[i], content[i + 1]);
    if (data instanceof Set) data.add(content[i]);
  }
}

/** The data itself, or a list for a kind that has no fields. */
function viewOf(data: object): Content {
  if (data instanceof Map || data instanceof Set) return [...data.entries()].flat() as object as Content;
  if (data instanceof ArrayBuffer) return new Uint8Array(data) as object as Content;
  return (data instanceof Date ? [data.getTime()] : data) as Content;
}

function bytesOf({ buffer, byteOffset, byteLength }: NodeJS.TypedArray): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** The checked form of a script's instance holds the fields that were read. */
function isRecord(value: object): boolean {
  return (originalOf(value) ?? value) !== value;
}

function keysOf(content: Content): Iterable<string | number> {
  return Array.isArray(content) ? content.keys() : Object.keys(content);
}

function patchBetween(before: Content, after: Content): Patch | undefined {
  const patch: Patch = { keys: [], values: [], removed: [] };
  for (const key of keysOf(after)) {
    const isKept = Object.is(before[key], after[key]) && (Object.hasOwn(before, key) || !Object.hasOwn(after, key));
    if (isKept) continue;
    patch.keys.push(key);
    patch.values.push(after[key]);
  }
  if (!Array.isArray(after)) patch.removed = Object.keys(before).filter((key) => !Object.hasOwn(after, key));
  else if (after.length !== before.length) patch.length = after.length;
  return patch.keys.length + patch.removed.length > 0 || patch.length !== undefined ? patch : undefined;
}
