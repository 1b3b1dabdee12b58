import { define, defineProperty } from "./define.ts";
import { indexer, noteText, refuseNewFields } from "./indexing.ts";
import * as original from "./intrinsics.ts";
import { noteOperand } from "./operators.ts";

type Fields = Record<string, unknown>;
type Class = new (...args: unknown[]) => object;

/** The prototype at the top of every bound class. */
const boundPrototype: object = original.create(indexer);
define(
  boundPrototype,
  Symbol.toPrimitive,
  function (this: object, hint: string): unknown {
    return hint === "string" ? noteText(this.toString()) : noteOperand(hint);
  },
  false,
);

/** `construct` makes the instance on the host. It is given the class that `new` named, which may be a script's. */
export function newClass(name: string, base: Class | undefined, construct: (...args: unknown[]) => object): Class {
  const made = class extends null {
    constructor(...args: unknown[]) {
      // biome-ignore lint/correctness/noConstructorReturn: the instance is the engine's reference to the host object
      return construct(new.target, ...args);
    }
  };
  defineProperty(made, "name", { value: name });
  original.setPrototypeOf(made.prototype, base?.prototype ?? boundPrototype);
  if (base) original.setPrototypeOf(made, base);
  return made;
}

export function newErrorClass(name: string, base: Class | string): Class {
  const made = class extends ((typeof base === "string" ? original.CONSTRUCTORS[base] : base) as Class) {};
  defineProperty(made, "name", { value: name });
  define(made.prototype, "name", name, false);
  return made;
}

export function instantiate(type: Class, argument: unknown): object {
  return new type(argument);
}

export function defineAccessor(
  object: object,
  name: string,
  get: () => unknown,
  set: ((value: unknown) => void) | undefined,
  enumerable: boolean,
): void {
  const shadow = (value: unknown): void => define(object, name, value, true);
  defineProperty(object, name, { get, set: set ?? shadow, enumerable, configurable: true });
}

export const { defineProperties } = original;

/** Makes these members the instance's own, so that they are listed, and refuses any other. */
export function fixFields(instance: object, names: string[]): void {
  const prototype = original.getPrototypeOf(instance);
  for (let i = 0; i < names.length; i++) {
    defineProperty(instance, names[i], { ...original.getOwnPropertyDescriptor(prototype, names[i]), enumerable: true });
  }
  refuseNewFields(instance);
}

const dataOfInstances: WeakMap<object, Fields> = new WeakMap();

/** An instance's data is in the host, where `JSON.stringify` does not look. */
export function addToJson(prototype: object, fieldsOf: (instance: object) => string[]): void {
  function toJSON(this: Fields): Fields {
    // The same object each time, so that a cycle is noticed.
    const data = dataOfInstances.get(this) ?? {};
    dataOfInstances.set(this, data);
    for (const key of original.keys(data)) delete data[key];
    for (const key of [...fieldsOf(this), ...original.keys(this)]) define(data, key, this[key], true);
    return data;
  }
  define(prototype, "toJSON", toJSON, false);
}

/** Each of `names` is made when first read, which keeps hundreds of classes and functions out of start-up. */
export function defineLazily(object: object, names: string[], make: (name: string) => unknown): void {
  for (const name of names) {
    let value: unknown;
    const get = (): unknown => {
      value ??= make(name);
      define(object, name, value, false);
      return value;
    };
    defineAccessor(object, name, get, undefined, false);
  }
}

/** Puts `traps` where names that `object` lacks are looked for next. */
function intercept(object: object, traps: ProxyHandler<object>): void {
  original.setPrototypeOf(object, new original.Proxy(original.create(original.getPrototypeOf(object)), traps));
}

/** `resolve` defines a missing name on `object` and says whether it could. */
export function addResolver(object: object, resolve: (name: string) => boolean): void {
  const holderOf = (target: object, key: string | symbol): object =>
    typeof key === "string" && !(key in target) && resolve(key) ? object : target;
  intercept(object, {
    get: (target, key, receiver) => original.getProperty(holderOf(target, key), key, receiver),
    set: (target, key, value, receiver) => original.setProperty(holderOf(target, key), key, value, receiver),
    has: (target, key) => key in holderOf(target, key),
  });
}

/** Whether the script put `key` on `instance`, or on a prototype of it that comes before the bound class's. */
export function isOverridden(instance: object, bound: object, key: PropertyKey): boolean {
  for (let holder = instance; holder && holder !== bound; holder = original.getPrototypeOf(holder)) {
    if (original.hasOwn(holder, key)) return true;
  }
  return false;
}
