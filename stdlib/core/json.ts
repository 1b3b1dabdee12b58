import { FormatError } from "./errors.ts";
import { checkInterrupt } from "./host.ts";

/**
 * Builds a value of the class `name` from JSON text or data. `form` is an example of the data, in which the one element
 * of a list stands for any number of them. JSON writes NaN and the infinities as null, which is read as NaN.
 */
export function restore<Data, Value>(name: string, json: unknown, form: Data, build: (data: Data) => Value): Value {
  try {
    return build(conforming(typeof json === "string" ? JSON.parse(json) : json, form, "the data") as Data);
  } catch (error) {
    checkInterrupt();
    // Numbers out of range, and a lack of memory, are no faults of the format.
    if (error instanceof RangeError || !(error instanceof Error)) throw error;
    throw new FormatError(`Cannot restore the ${name}: ${error.message}`);
  }
}

/** The `toJSON` of a class that has no such form. Without it, `JSON.stringify` would lose the value and say nothing. */
export function refuseJSON(name: string, advice: string): never {
  throw new TypeError(`${name} has no JSON form: ${advice}`);
}

function conforming(value: unknown, form: unknown, place: string): unknown {
  if (typeof form !== "object" || form === null) {
    if (typeof value === typeof form) return value;
    if (value === null && typeof form === "number") return NaN;
    throw new TypeError(`${place} must be a ${typeof form}`);
  }
  if (Array.isArray(form)) {
    if (!Array.isArray(value)) throw new TypeError(`${place} must be an array`);
    checkInterrupt();
    const isNumbers = typeof form[0] === "number";
    return value.map((item, i) =>
      isNumbers && typeof item === "number" ? item : conforming(item, form[0], `${place}[${i}]`),
    );
  }
  if (typeof value !== "object" || value === null) throw new TypeError(`${place} must be an object`);
  return Object.fromEntries(
    Object.entries(form).map(([key, part]) => [key, conforming(Reflect.get(value, key), part, `"${key}"`)]),
  );
}
