// Takes a graph of objects back to an earlier state, so that no part of a session needs to know of snapshots. It sees
// fields, arrays, collections and typed arrays. It cannot see into a closure or a #private field, so state must not be there.
import { types } from "node:util";
import { defineField } from "../../bindings/glue/script-values.ts";

type Undo = () => void;

/** All objects that can be reached from `roots` without passing through a shared one. No getter or trap runs. */
export function reachableFrom(roots: unknown[], isShared: (object: object) => boolean = () => false): Set<object> {
  const found = new Set<object>();
  const add = (value: unknown): void => {
    if (
      typeof value === "function" ||
      (typeof value === "object" && value && (types.isProxy(value) || !isShared(value)))
    )
      found.add(value);
  };
  roots.forEach(add);
  for (const object of found) for (const part of partsOf(object)) add(part);
  return found;
}

/** The size of the buffers behind the typed arrays among `objects`. */
export function bytesIn(objects: Set<object>): number {
  const buffers = new Set([...objects].filter(ArrayBuffer.isView).map(({ buffer }) => buffer));
  return [...buffers].reduce((sum, { byteLength }) => sum + byteLength, 0);
}

/** Gives a function that puts each of `objects` back as it is now, as often as it is called. */
export function rollbackOf(objects: Set<object>): Undo {
  const steps = [...objects].flatMap((object) => (isOpaque(object) ? [] : [undoFor(object, objects)]));
  return () => {
    for (const step of steps) step();
  };
}

function isOpaque(object: object): boolean {
  return typeof object === "function" || types.isProxy(object) || object instanceof Promise;
}

function partsOf(object: object): Iterable<unknown> {
  if (isOpaque(object) || ArrayBuffer.isView(object)) return [];
  if (object instanceof Map) return [...object.keys(), ...object.values()];
  if (Array.isArray(object) || object instanceof Set) return object;
  if (object instanceof WeakRef) return [object.deref()];
  return Reflect.ownKeys(object).map((key) => Object.getOwnPropertyDescriptor(object, key)?.value);
}

function undoFor(object: object, all: Set<object>): Undo {
  if (ArrayBuffer.isView(object)) {
    const bytes = new Uint8Array(object.buffer, object.byteOffset, object.byteLength);
    const copy = bytes.slice();
    return () => bytes.set(copy);
  }
  if (Array.isArray(object)) {
    const copy = object.slice();
    return () => {
      if (object.length !== copy.length) object.length = copy.length;
      for (let i = 0; i < copy.length; i++) if (!Object.is(object[i], copy[i])) object[i] = copy[i];
    };
  }
  if (object instanceof Map || object instanceof Set) {
    const entries = [...object.entries()];
    return () => {
      object.clear();
      for (const [key, value] of entries) object instanceof Map ? object.set(key, value) : object.add(key);
    };
  }
  return undoForFields(object as Record<PropertyKey, unknown>, all);
}

function undoForFields(object: Record<PropertyKey, unknown>, all: Set<object>): Undo {
  const keys = Reflect.ownKeys(object);
  const fields = keys.every((key) => isWritable(object, key)) ? keys : keys.filter((key) => isWritable(object, key));
  const values = fields.map((key) => object[key]);
  const renewers = values.some(isWeak) ? values.map((value) => isWeak(value) && renewerOf(value, all)) : undefined;
  return () => {
    for (let i = 0; i < fields.length; i++) {
      const renew = renewers?.[i];
      if (renew) object[fields[i]] = renew();
      else if (!Object.hasOwn(object, fields[i])) defineField(object, fields[i], values[i]);
      else if (!Object.is(object[fields[i]], values[i])) object[fields[i]] = values[i];
    }
    const present = Reflect.ownKeys(object);
    if (present.length > keys.length) for (const key of present) if (!keys.includes(key)) delete object[key];
  };
}

function isWritable(object: object, key: PropertyKey): boolean {
  return Object.getOwnPropertyDescriptor(object, key)?.writable === true;
}

function isWeak(value: unknown): value is WeakMap<object, unknown> | WeakSet<object> {
  return types.isWeakMap(value) || types.isWeakSet(value);
}

/** A weak collection can be neither listed nor emptied, so its field gets a new one, with the keys that are in the graph. */
function renewerOf(weak: WeakMap<object, unknown> | WeakSet<object>, all: Set<object>): () => object {
  const keys = [...all].filter((key) => weak.has(key));
  if (!("get" in weak)) return () => new WeakSet(keys);
  const entries = keys.map((key) => [key, weak.get(key)] as const);
  return () => new WeakMap(entries);
}
