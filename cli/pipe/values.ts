// Values as JSON beside buffers. Every object in the JSON is a tag, so that no data can be taken for one.
import { checkNesting, isPlainObject } from "../../bindings/glue/script-values.ts";
import { Complex, ComplexMatrix, ComplexVector, type Matrix, Table, Vector } from "../../stdlib/index.ts";
import { libraryArrayOf, type PlainArray, plainArrayOf } from "./arrays.ts";

/** What a list or an object takes in memory, besides its items. */
const BYTES = { item: 8, container: 128 };

export type Encoded =
  | null
  | boolean
  | number
  | string
  | Encoded[]
  | { number: string }
  /** In hexadecimal, since Python refuses long decimals. */
  | { integer: string }
  | { complex: [real: Encoded, imag: Encoded] }
  | { entries: [key: Encoded, value: Encoded][] }
  | { bytes: number }
  | { array: number; type: PlainArray["type"]; shape: number[] }
  | { function: number };

export function decode(encoded: Encoded, buffers: Uint8Array[], functionFor: (id: number) => unknown): unknown {
  const visit = (one: Encoded): unknown => {
    if (typeof one !== "object" || one === null) return one;
    if (Array.isArray(one)) return one.map(visit);
    if ("entries" in one) return Object.fromEntries(one.entries.map(([key, value]) => [key, visit(value)]));
    if ("number" in one) return Number(one.number);
    if ("integer" in one) return (one.integer[0] === "-" ? -1n : 1n) * BigInt(`0x${one.integer.replace("-", "")}`);
    if ("bytes" in one) return buffers[one.bytes];
    if ("array" in one) return libraryArrayOf({ ...one, bytes: buffers[one.array] });
    if ("function" in one) return functionFor(one.function);
    const [real, imag] = one.complex.map(visit);
    if (typeof real === "number") return new Complex(real, imag as number);
    const parts = { real: (real as Vector | Matrix).grid, imag: (imag as Vector | Matrix).grid };
    return real instanceof Vector ? new ComplexVector(parts) : new ComplexMatrix(parts);
  };
  return visit(encoded);
}

/** What a value holds many times is written many times, so a small value could be endless without `mostBytes`. */
export function encode(root: unknown, buffers: Uint8Array[], mostBytes: number): Encoded {
  let left = mostBytes;
  const charge = (bytes: number): void => {
    left -= bytes;
    if (left < 0) throw new RangeError(`The value takes more than ${mostBytes / 2 ** 20} MB once it is written out`);
  };
  const attach = (bytes: Uint8Array): number => {
    charge(bytes.length);
    return buffers.push(bytes) - 1;
  };
  const visit = (value: unknown, depth: number): Encoded => {
    charge(BYTES.item + (typeof value === "string" ? value.length : 0));
    if (value === undefined || value === null) return null;
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number") return encodeNumber(value);
    if (typeof value === "bigint") return { integer: visit(value.toString(16), depth) as string };
    if (typeof value !== "object") throw new TypeError(`A ${typeof value} cannot be copied to Python`);
    checkNesting(depth);
    charge(BYTES.container);
    const inner = (item: unknown): Encoded => visit(item, depth + 1);
    if (Array.isArray(value) || value instanceof Set) return Array.from(value, inner);
    const entries = entriesOf(value);
    if (entries) return { entries: Array.from(entries, ([key, item]) => [inner(checkedKey(key)), inner(item)]) };
    if (value instanceof Uint8Array || value instanceof ArrayBuffer) {
      return { bytes: attach(value instanceof ArrayBuffer ? new Uint8Array(value) : value) };
    }
    if (value instanceof Complex || value instanceof ComplexVector || value instanceof ComplexMatrix) {
      return { complex: [inner(value.real()), inner(value.imag())] };
    }
    const array = plainArrayOf(value);
    if (array) return { array: attach(array.bytes), type: array.type, shape: array.shape };
    if ("toJSON" in value && typeof value.toJSON === "function") return inner(value.toJSON());
    throw new TypeError(`A ${value.constructor.name} cannot be copied to Python`);
  };
  return visit(root, 0);
}

/** JSON has no NaN, infinity or -0, and Python would read the digits of a large float as an exact integer. */
function encodeNumber(value: number): Encoded {
  if (Object.is(value, -0)) return { number: "-0" };
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : { number: String(value) };
}

function entriesOf(value: object): Iterable<[unknown, unknown]> | undefined {
  if (value instanceof Map) return value;
  if (value instanceof Table) return value.columns;
  if (value instanceof Error) return Object.entries({ name: value.name, message: value.message });
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

function checkedKey(key: unknown): unknown {
  if (typeof key !== "object" || key === null) return key;
  throw new TypeError("A Map whose keys are objects cannot be copied to Python");
}
