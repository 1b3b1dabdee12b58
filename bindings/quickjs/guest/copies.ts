// Keeps writes into copies from getting lost, in both directions.
import { define } from "./define.ts";
import * as original from "./intrinsics.ts";

type Fields = Record<PropertyKey, unknown>;
type Step = (copy: object, parts?: object[]) => void;
type Collection = Map<unknown, unknown> | Set<unknown>;

// biome-ignore lint/suspicious/noShadowRestrictedNames: the very globals, before a script declares its own
const { ArrayBuffer, Date, Map, Set, Uint8Array, WeakMap } = globalThis;
const { defineProperty, deleteProperty } = Reflect;
const CHANGES = /^(set|add$|delete$|clear$|fill$|sort$|reverse$|copyWithin$|resize$|transfer|getOrInsert)/;
/** Under this key a guard gives `structuredClone` what it guards. */
const GUARDED = Symbol.for("glue.guarded");

const targets: WeakMap<object, object> = new WeakMap();
export const guardedBy: (guard: object) => object | undefined = WeakMap.prototype.get.bind(targets);

/** The changed copies, each with the function that assigns it to its property. */
const unassigned: Map<object, () => void> = new Map();

export function assignChanges(except?: object): void {
  for (const [copy, assign] of unassigned) {
    unassigned.delete(copy);
    if (copy !== except) assign();
  }
}

/**
 * Gives `root` in a form that notices any write into one of `copies`. Without `assign` the write throws, which freezing
 * would not do outside strict mode.
 */
export function guard(label: string, root: object, copies: object[], begin?: Step, assign?: Step): object {
  const guards = new Map<unknown, object>();
  const noteChange = (): void => {
    if (!begin || !assign) {
      throw new original.TypeError(
        `${label} gives a copy and is read-only, so this change would be lost. Change a structuredClone of it`,
      );
    }
    if (unassigned.has(whole)) return;
    begin(whole);
    unassigned.set(whole, () => assign(whole, copies));
  };
  const changing =
    <Rest extends unknown[]>(change: (target: object, ...rest: Rest) => boolean) =>
    (target: object, ...rest: Rest): boolean => {
      noteChange();
      return change(target, ...rest);
    };
  const set = changing((target, key: PropertyKey, value: unknown) => original.setProperty(target, key, value));
  const traps = { set, defineProperty: changing(defineProperty), deleteProperty: changing(deleteProperty) };
  const wrap = (copy: object): object => {
    const isOrdinary = original.isArray(copy) || original.getPrototypeOf(copy) === original.objectPrototype;
    // The methods of the other kinds do not work on a proxy.
    const get = (_target: object, key: PropertyKey): unknown => {
      if (key === GUARDED) return copy;
      const member = (copy as Fields)[key];
      if (isOrdinary || typeof member !== "function" || key === "constructor") return member;
      return (...args: unknown[]): unknown => {
        if (typeof key === "string" && CHANGES.test(key)) noteChange();
        const result = original.apply(member, copy, args);
        if (result === copy) return proxy;
        return key === "subarray" ? wrap(result) : result;
      };
    };
    const proxy: object = new original.Proxy(copy, { get, ...traps });
    targets.set(proxy, copy);
    return proxy;
  };
  const guarded = (value: unknown): unknown => guards.get(value) ?? value;
  for (const copy of copies) guards.set(copy, wrap(copy));
  for (const copy of copies) {
    if (copy instanceof Map || copy instanceof Set) refillWith(copy, [...copy.entries()], guarded);
    else if (!original.isView(copy)) {
      for (const key of original.isArray(copy) ? copy.keys() : original.keys(copy)) {
        const value = (copy as Fields)[key];
        if (typeof value === "object") (copy as Fields)[key] = guarded(value);
      }
    }
  }
  const whole = guarded(root) as object;
  return whole;
}

function refillWith(
  target: Collection,
  entries: [unknown, unknown][],
  convert = (value: unknown): unknown => value,
): void {
  target.clear();
  for (const [key, value] of entries) {
    if (target instanceof Set) target.add(convert(key));
    else target.set(convert(key), convert(value));
  }
}

export function patch(target: Fields, keys: string[], values: unknown[], removed: string[], length?: number): void {
  const needed = (isDone: boolean): void => {
    if (!isDone) throw new original.TypeError("The call changes an argument that is frozen, or whose length is fixed");
  };
  if (length !== undefined) needed(original.setProperty(target, "length", length));
  for (let i = 0; i < keys.length; i++) {
    if (keys[i] === "__proto__") define(target, keys[i], values[i], true);
    else needed(original.setProperty(target, keys[i], values[i]));
  }
  for (const key of removed) delete target[key];
}

/** `content` is of the same kind as `target`; for a collection, its entries. */
export function refill(target: object, content: never): void {
  if (target instanceof Map || target instanceof Set) refillWith(target, content);
  else if (target instanceof Date) target.setTime(content);
  else if (target instanceof ArrayBuffer) new Uint8Array(target).set(new Uint8Array(content));
  else (target as Uint8Array).set(content);
}

export async function finishAfter(
  promise: Promise<unknown>,
  finish: (originals: object[]) => unknown,
  originals: object[],
): Promise<unknown> {
  await promise;
  return finish(originals);
}
