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
  return object instanceof WeakRef ? [object.deref()] : fieldsOf(object).values();
}

function fieldsOf(object: object): Map<PropertyKey, unknown> {
  return new Map(Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value]));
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
  const fields = fieldsOf(object);
  const data = [...fields]
    .filter(([key]) => Object.getOwnPropertyDescriptor(object, key)?.writable)
    .map(([key, value]) => ({ key, value, renew: renewerOf(value, all) }));
  return () => {
    for (const key of Reflect.ownKeys(object)) if (!fields.has(key)) delete object[key];
    for (const { key, value, renew } of data) {
      if (renew) object[key] = renew();
      else if (!Object.hasOwn(object, key)) defineField(object, key, value);
      else if (!Object.is(object[key], value)) object[key] = value;
    }
  };
}

/** A weak collection can be neither listed nor emptied, so its field gets a new one, with the keys that are in the graph. */
function renewerOf(value: unknown, all: Set<object>): (() => object) | undefined {
  if (!types.isWeakMap(value) && !types.isWeakSet(value)) return undefined;
  const keys = [...all].filter((key) => value.has(key));
  if (!types.isWeakMap(value)) return () => new WeakSet(keys);
  const entries = keys.map((key) => [key, value.get(key)] as const);
  return () => new WeakMap(entries);
}
