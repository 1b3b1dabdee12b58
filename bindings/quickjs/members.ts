import { type ArgumentCheck, compileArgumentCheck } from "../glue/check-call.ts";
import { type Entry, type FunctionEntry, type GlueMap, ITERATOR, lineage, type PropertyEntry } from "../glue/map.ts";
import { lend } from "../glue/ownership.ts";
import { projectOnto } from "../glue/projection.ts";
import type { Backend } from "./backend.ts";
import type { Handle } from "./binary/engine.ts";
import { readValue } from "./from-guest.ts";
import { newIterator, toGuest } from "./to-guest.ts";

const NUMBERS_READ_AHEAD = 4096;

/** The guest object that gets a map's entries: a prototype, a class, a namespace or the global object. */
export interface Holder {
  /** A handle that stays valid. */
  object: Handle;
  /** What goes before a name in messages: `Matrix.` or nothing. */
  prefix: string;
  enumerable: boolean;
  /** The host receiver for the guest's `this`. */
  receiver(self: Handle, label: string): unknown;
}

export function namespaceHolder(object: Handle, prefix: string): Holder {
  return { object, prefix, enumerable: prefix !== "", receiver: () => undefined };
}

/** Defines the entries of `map` and of what it extends, down to `inherited`, which the guest finds by prototype. */
export function defineEntries(backend: Backend, holder: Holder, map: GlueMap, inherited?: GlueMap): void {
  const shared = inherited ? lineage(inherited) : [];
  const layers = lineage(map).filter((layer) => !shared.includes(layer));
  for (const layer of layers.toReversed()) {
    for (const [name, entry] of layer.entries) backend.engine.scope(() => defineEntry(backend, holder, name, entry));
  }
  defineResolver(backend, holder, layers.at(-1)?.extends);
}

export function defineResolver(backend: Backend, holder: Holder, resolver: GlueMap["extends"]): void {
  if (typeof resolver !== "function") return;
  const resolve = (name: unknown): boolean => {
    const entry = resolver(String(name));
    if (entry) defineEntry(backend, holder, String(name), entry);
    return entry !== undefined;
  };
  backend.support.call("addResolver", holder.object, backend.wrapFunction("resolve", resolve));
}

export function defineEntry(backend: Backend, holder: Holder, name: string, entry: Entry): void {
  const { engine, support } = backend;
  const key = name === ITERATOR ? support.get("iteratorSymbol") : engine.newString(name);
  const enumerable = engine.newBoolean(holder.enumerable);
  if (entry.kind === "property") {
    const [get, set] = newAccessors(backend, holder, name, entry);
    support.call("defineAccessor", holder.object, key, get, set, enumerable);
  } else {
    support.call("define", holder.object, key, newValue(backend, holder, name, entry), enumerable);
  }
}

export function newValue(backend: Backend, holder: Holder, name: string, entry: Exclude<Entry, PropertyEntry>): Handle {
  if (entry.kind === "function") return newMethod(backend, holder, name, entry);
  if (entry.kind === "class") return backend.classes.constructorOf(entry);
  const namespace = backend.support.call("newObject");
  defineEntries(backend, namespaceHolder(backend.engine.keep(namespace), `${holder.prefix}${name}.`), entry);
  return backend.noteEntry(namespace, entry);
}

function newMethod(backend: Backend, holder: Holder, name: string, entry: FunctionEntry): Handle {
  const label = holder.prefix + name;
  const { parameters, returns } = entry.signatures[0];
  // Calls such as `get(row, col)` fill loops, and need no other check than that of the values' tags.
  const numberCount = parameters.every(({ type }) => type.kind === "number") ? parameters.length : undefined;
  const yieldsNumbers = "element" in returns && returns.element.kind === "number";
  // JSON.stringify passes it a key, whether or not it takes one.
  const isToJson = name === "toJSON" && entry.signatures.every(({ parameters }) => parameters.length === 0);
  let check: ArgumentCheck | undefined;
  const method = backend.newFunction(name, (self, argc, argv) => {
    check ??= compileArgumentCheck(label, entry.signatures, backend.checker);
    const receiver = holder.receiver(self, label);
    const numbers = argc === numberCount ? backend.engine.readNumbersAt(argv, argc) : undefined;
    const args = numbers ?? check(backend.readArguments(isToJson ? 0 : argc, argv));
    const result = backend.overrides.isScripted(receiver)
      ? backend.overrides.bypass(receiver, name, () => entry.call(receiver, args))
      : entry.call(receiver, args);
    if (typeof result !== "object" || result === null) return toGuest(backend, result);
    if (name === ITERATOR)
      return newIterator(backend, result as Iterator<unknown>, yieldsNumbers ? NUMBERS_READ_AHEAD : 0);
    return toGuest(backend, projectOnto(result, returns, backend.checker));
  });
  return backend.noteEntry(method, entry);
}

function newAccessors(backend: Backend, holder: Holder, name: string, entry: PropertyEntry): [Handle, Handle] {
  const { engine, overrides } = backend;
  const label = holder.prefix + name;
  const get = backend.newFunction(name, (self) => {
    const receiver = holder.receiver(self, label);
    const value = overrides.isScripted(receiver)
      ? overrides.bypass(receiver, name, () => entry.get(receiver))
      : entry.get(receiver);
    // Whoever has the property still has the object.
    const isObject = typeof value === "object" && value !== null;
    return toGuest(backend, isObject ? projectOnto(lend(value), entry.type, backend.checker) : value);
  });
  // A script may declare a global of its own over a constant.
  if (!entry.set && holder.object === engine.global) return [get, engine.undefined];
  let check: ((value: unknown) => unknown) | undefined;
  // Outside strict mode, assigning where there is no setter would fail in silence.
  const set = backend.newFunction(name, (self, argc, argv) => {
    if (!entry.set) throw new TypeError(`${label} is read-only`);
    check ??= backend.checker.enforce(entry.type, label);
    entry.set(holder.receiver(self, label), check(argc > 0 ? readValue(backend, argv) : undefined));
    return engine.undefined;
  });
  return [get, set];
}
