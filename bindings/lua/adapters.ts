// Lua has one `nil` and one kind of table, so what a value means depends on the type that is asked for.
import type { Adapters } from "../glue/check-types.ts";
import { isPlainObject } from "../glue/script-values.ts";

type NumbersClass = { from(values: unknown[]): NodeJS.TypedArray };

export const adapterFor: Adapters = (type) => {
  switch (type.kind) {
    case "null":
      return (value) => value ?? null;
    case "number":
      return (value) => (typeof value === "bigint" ? Number(value) : value);
    case "bigint":
      return (value) => (Number.isSafeInteger(value) ? BigInt(value as number) : value);
    case "object":
    case "record":
      return (value) => (Array.isArray(value) && value.length === 0 ? {} : value);
    case "promise":
      return (value) => Promise.resolve(value);
    case "builtin":
      return (value) => asBuiltin(type.name, value) ?? value;
    default:
      return undefined;
  }
};

function asBuiltin(name: string, value: unknown): object | undefined {
  if (name === "Date")
    return typeof value === "string" && !Number.isNaN(Date.parse(value)) ? new Date(value) : undefined;
  if (name === "Map" && isPlainObject(value)) return new Map(Object.entries(value));
  if (!Array.isArray(value)) return undefined;
  if (name === "Map") return new Map(value.flatMap((item, index) => (item === undefined ? [] : [[index + 1, item]])));
  if (name === "Set") return new Set(value);
  if (name === "ArrayBuffer") return asNumbers("Uint8Array", value)?.buffer;
  return name.endsWith("Array") ? asNumbers(name, value) : undefined;
}

/** An element that does not fit is refused, where a typed array would wrap it. */
function asNumbers(name: string, values: unknown[]): NodeJS.TypedArray | undefined {
  const isBig = name.startsWith("Big");
  const fitsKind = (value: unknown): boolean =>
    isBig ? typeof value === "bigint" || Number.isSafeInteger(value) : typeof value === "number";
  if (!values.every(fitsKind)) return undefined;
  const given = isBig ? values.map((value) => BigInt(value as number)) : values;
  const array = (Reflect.get(globalThis, name) as NumbersClass).from(given);
  const wrong = name.startsWith("Float") ? -1 : given.findIndex((value, index) => value !== array[index]);
  if (wrong >= 0) throw new RangeError(`${given[wrong]} does not fit in an element of a ${name}`);
  return array;
}
