import { isPlainObject, isTypedArray } from "./script-values.ts";

const MOST_NESTING = 100;

/** The keys of an error that every copy of it deals with in its own way. */
export const HEADING_KEYS: readonly string[] = ["name", "message", "stack"];

/** What crosses with an error besides its heading: its cause and its fields, where they are data through and through. */
export function errorFieldsOf(error: object): Record<string, unknown> {
  const keys = [...Object.keys(error), "cause"].filter((key) => !HEADING_KEYS.includes(key));
  return Object.fromEntries(
    keys.flatMap((key) => {
      const field = Object.getOwnPropertyDescriptor(error, key);
      return field && "value" in field && isData(field.value, new Set(), 0) ? [[key, field.value]] : [];
    }),
  );
}

function isData(value: unknown, seen: Set<object>, depth: number): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function" && typeof value !== "symbol";
  if (seen.has(value) || value instanceof Error || value instanceof Date || isTypedArray(value)) return true;
  seen.add(value);
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
  const items = isCollection ? [...value] : isPlainObject(value) && Object.values(value);
  return items !== false && depth < MOST_NESTING && items.every((item) => isData(item, seen, depth + 1));
}
