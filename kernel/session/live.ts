// Which of the program's objects scripts may work on, and which of their members.

const marked: WeakSet<object> = new WeakSet();

/**
 * Marks an object, for good, as one that scripts work on instead of a copy. They reach its members, except those whose
 * names begin with `#` or `_`, and the instances of your classes that these give.
 */
export function live<T extends object>(object: T): T {
  const isData = Array.isArray(object) || ArrayBuffer.isView(object) || object instanceof ArrayBuffer;
  if (typeof object !== "object" || object === null || isData || object instanceof Date || object instanceof Promise) {
    const kind = Object.prototype.toString.call(object).slice(8, -1);
    throw new TypeError(`live takes an instance of a class, a plain object, a Map or a Set, not this ${kind}`);
  }
  marked.add(object);
  return object;
}

export function isMarkedLive(object: object): boolean {
  return marked.has(object);
}

export function isPublic(name: string): boolean {
  return !name.startsWith("_") && name !== "constructor" && name !== "prototype";
}

/** The prototypes of the program's own classes, nearest first. */
export function ownPrototypesOf(instance: object): object[] {
  const prototype: object | null = Object.getPrototypeOf(instance);
  return prototype === null || isNodes(prototype) ? [] : [prototype, ...ownPrototypesOf(prototype)];
}

/** Whether it is, or extends, one of the language's or Node's classes, as sockets, streams and the process do. */
export function hasForeignClass(instance: object): boolean {
  const base = Object.getPrototypeOf(ownPrototypesOf(instance).at(-1) ?? instance);
  return base !== null && base !== Object.prototype;
}

export function classNameOf(instance: object): string {
  return String(Object.getPrototypeOf(instance)?.constructor?.name || "Object");
}

/** An iterator, sync or async, as functions that can cross. */
export function stepsOf(iterator: Iterator<unknown>): Iterator<unknown> {
  return { next: () => iterator.next(), return: () => iterator.return?.() ?? { done: true, value: undefined } };
}

/** Maps and sets hold nothing but what the program put there. */
function isNodes(prototype: object): boolean {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  if (typeof type !== "function" || type === Map || type === Set) return false;
  const homes = [globalThis, process.getBuiltinModule("node:events"), process.getBuiltinModule("node:stream")];
  const isNative = Function.prototype.toString.call(type).endsWith("{ [native code] }");
  return isNative || homes.some((home) => Reflect.get(home, type.name) === type);
}
