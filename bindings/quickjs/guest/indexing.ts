import { define } from "./define.ts";
import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

const INDEXING: unique symbol = Symbol("indexing");

/**
 * A key has become text by the time it comes here. This is the text of a boolean, of nothing, of a list of numbers or
 * booleans, of a plain object, of a function, of a date, and of a slice. Any other text may be the name of a script's
 * own property.
 */
const NO_INDEX =
  /^(?:(?:true|false|null|undefined)?$|(?=.*[,:])(?:[-+.\d,: ]|e[-+]|true|false|NaN|Infinity)+$|\[object |(?:async )?function\b.*\(|.*\) => |\w{3} \w{3} \d\d -?\d+ \d\d:|Invalid Date$)/;
const NAME = /^[A-Za-z_$][\w$]*$/;
const matches: (pattern: RegExp, text: string) => unknown = Function.prototype.call.bind(RegExp.prototype.exec);
const LONGEST_KEY_SHOWN = 40;
const NOT_FOR_ARRAYS =
  "a mask or a vector selects nothing from a plain array. Write mask.indices().map((i) => list[i]), or use Vector.from(list).";
/** Looking an index up is quicker than reading its text as a number. */
const SMALL_INDICES: Record<string | symbol, number | undefined> = original.create(null);
for (let index = 0; index < 64; index++) SMALL_INDICES[index] = index;

/** The text that a bound object last turned into, which is how one is known as a key. */
let latestText: string | undefined;

/** A list would turn into text as a key, so a new symbol stands for it while the brackets are at work. */
const lists: WeakMap<WeakKey, unknown> = new WeakMap();
/** What `A[list, …]` has in place of `A[list]`. */
const crossings: WeakMap<WeakKey, unknown> = new WeakMap();
/** The instances whose fields are the program's, where a new one would never arrive. */
const closed: WeakMap<WeakKey, unknown> = new WeakMap();
const lookUp: (map: object, key: unknown) => unknown = Function.prototype.call.bind(WeakMap.prototype.get);
const remember: (map: object, key: unknown, value: unknown) => void = Function.prototype.call.bind(
  WeakMap.prototype.set,
);

/** The names of the methods behind `instance[i]` and `instance[i] = x`, and behind the same with lists. */
interface Indexing {
  className: string;
  getter?: string;
  setter?: string;
  listGetter?: string;
  listSetter?: string;
}

type Instance = Record<string, (...args: unknown[]) => unknown> & { [INDEXING]?: Indexing };

/** A proxy is slow, so there is one, above all bound classes: only names that none of them has come here. */
export const indexer: object = new original.Proxy(
  {},
  {
    get: (target, key, receiver: Instance): unknown => {
      const small = SMALL_INDICES[key];
      const getter = (small !== undefined || isIndex(key)) && receiver[INDEXING]?.getter;
      if (getter) return receiver[getter](small ?? +(key as string));
      const list = lookUp(lists, key);
      if (list) return receiver[receiver[INDEXING]?.listGetter as string](list);
      if (typeof key === "string" && !(key in target)) {
        refuseFalseIndex(receiver, key, false);
        host.noteMissingMember(receiver, key);
      }
      return original.getProperty(target, key, receiver);
    },
    set: (target, key, value, receiver: Instance): boolean => {
      const indexing = isIndex(key) && receiver[INDEXING];
      if (!indexing) {
        const list = lookUp(lists, key);
        if (list) return assignThroughLists(receiver, [list, value]);
        if (typeof key === "string") refuseFalseIndex(receiver, key, true);
        if (typeof key === "string" && lookUp(closed, receiver)) {
          throw new original.TypeError(
            `This ${receiver.constructor.name} is the program's own, and has no public property "${key}" to set`,
          );
        }
        return original.setProperty(target, key, value, receiver);
      }
      if (!indexing.setter) throw new original.TypeError(`The elements of ${indexing.className} are read-only`);
      receiver[indexing.setter](+(key as string), value);
      return true;
    },
  },
);

export function refuseNewFields(instance: object): void {
  remember(closed, instance, true);
}

export function addIndexing(prototype: object, className: string, ...methods: (string | undefined)[]): void {
  const { 0: getter, 1: setter, 2: listGetter, 3: listSetter } = methods;
  define(prototype, INDEXING, { className, getter, setter, listGetter, listSetter }, false);
}

/** What to put in the brackets of `object` in place of `key`. */
export function keyFor(object: unknown, key: unknown): unknown {
  if ((original.isArray(object) || original.isView(object)) && host.isBound(key)) host.advise(NOT_FOR_ARRAYS);
  if (!(isCrossing(object) || takesLists(object)) || !isList(key)) return key;
  const symbol = original.Symbol();
  remember(lists, symbol, key);
  return symbol;
}

/** An object whose `[cols]` is `object[rows, cols]`, if `rows` is a list that the object takes. */
export function crossingOf(object: unknown, rows: unknown): object | undefined {
  if (!takesLists(object) || !isList(rows)) return undefined;
  const colsOf = (key: string | symbol): unknown => lookUp(lists, key) ?? (isIndex(key) ? +(key as string) : key);
  const crossing = new original.Proxy(original.create(null), {
    get: (_target, key): unknown => object[object[INDEXING]?.listGetter as string](rows, colsOf(key)),
    set: (_target, key, value): boolean => assignThroughLists(object, [rows, colsOf(key), value]),
  });
  remember(crossings, crossing, true);
  return crossing;
}

export function isCrossing(value: unknown): boolean {
  return lookUp(crossings, value) === true;
}

function takesLists(value: unknown): value is Instance {
  return host.isBound(value) && (value as Instance)[INDEXING]?.listGetter !== undefined;
}

function isList(key: unknown): boolean {
  return original.isArray(key) || original.isView(key) || host.isBound(key);
}

function assignThroughLists(instance: Instance, args: unknown[]): true {
  const { className, listSetter } = instance[INDEXING] as Indexing;
  if (!listSetter) throw new original.TypeError(`The elements of ${className} are read-only`);
  original.apply(instance[listSetter], instance, args);
  return true;
}

export function noteText(text: string): string {
  if (typeof text === "string") latestText = text;
  return text;
}

function refuseFalseIndex(instance: Instance, key: string, isWrite: boolean): void {
  const isValue = (key === latestText || key.endsWith(`,${latestText}`)) && !matches(NAME, key);
  // The start of a long list tells enough.
  const end = key.indexOf(",", LONGEST_KEY_SHOWN);
  if (!isValue && !isIndex(key) && !matches(NO_INDEX, end < 0 ? key : key.slice(0, end + 1))) return;
  const className = instance[INDEXING]?.className;
  if (!className) {
    const message = `${instance.constructor.name} has no elements to index with brackets. Its help lists its methods`;
    if (isWrite) throw new original.TypeError(message);
    // Code that takes any value may look at `x[0]` to see what it was given.
    host.advise(message);
    return;
  }
  const shown = key.length > LONGEST_KEY_SHOWN ? `${key.slice(0, LONGEST_KEY_SHOWN)}…` : key;
  const given = isValue ? "a library value" : key === "" || key.includes(",") ? `a list such as [${shown}]` : shown;
  if (!instance[INDEXING]?.listGetter) {
    throw new original.TypeError(`An index of ${className} is one whole number, not ${given}`);
  }
  const hint =
    isValue || given !== shown
      ? "Masks and lists do not work with ++, -- or ?., nor in eval"
      : "For a mask, compare with <, <=, > or >=, or call eq or ne, and combine with &, | and ~; for a range, call slice or block";
  throw new original.TypeError(`An index of ${className} is one whole number, a list or a mask, not ${given}. ${hint}`);
}

/** Any number counts, so that a wrong index is an error and not `undefined`. Most begin with a digit. */
function isIndex(key: string | symbol): boolean {
  return typeof key === "string" && ((key < ":" && key >= "0" && +key >= 0) || `${+key}` === key);
}
