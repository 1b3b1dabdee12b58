import { ITERATOR } from "./map.ts";

/** The members that are keyed by a symbol, under their names in a map. */
export const SYMBOL_KEYS: ReadonlyMap<string, symbol> = new Map([
  [ITERATOR, Symbol.iterator],
  ["[Symbol.asyncIterator]", Symbol.asyncIterator],
]);
