import { define } from "./define.ts";
import * as original from "./intrinsics.ts";

const INDEXING: unique symbol = Symbol("indexing");

/** The names of the methods behind `instance[i]` and `instance[i] = x`. */
interface Indexing {
  className: string;
  getter?: string;
  setter?: string;
}

type Instance = Record<string, (...args: unknown[]) => unknown> & { [INDEXING]?: Indexing };

/** A proxy is slow, so there is one, above all bound classes: only names that none of them has come here. */
export const indexer: object = new original.Proxy(
  {},
  {
    get: (target, key, receiver: Instance): unknown => {
      const getter = isIndex(key) && receiver[INDEXING]?.getter;
      return getter ? receiver[getter](+(key as string)) : original.getProperty(target, key, receiver);
    },
    set: (target, key, value, receiver: Instance): boolean => {
      const indexing = isIndex(key) && receiver[INDEXING];
      if (!indexing) return original.setProperty(target, key, value, receiver);
      if (!indexing.setter) throw new original.TypeError(`The elements of ${indexing.className} are read-only`);
      receiver[indexing.setter](+(key as string), value);
      return true;
    },
  },
);

export function addIndexing(prototype: object, className: string, getter?: string, setter?: string): void {
  define(prototype, INDEXING, { className, getter, setter }, false);
}

/** Any number counts, so that a wrong index is an error and not `undefined`. Most begin with a digit. */
function isIndex(key: string | symbol): boolean {
  return typeof key === "string" && ((key < ":" && key >= "0" && +key >= 0) || `${+key}` === key);
}
