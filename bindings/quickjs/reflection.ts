import type { Key, Reflection } from "../backend/stand-ins.ts";
import type { Handle } from "./binary/engine.ts";
import { formulaOf } from "./formula.ts";
import type { Support } from "./support.ts";

/** Below this many calls, parsing the callback costs more than it could save. */
const SHORTEST_FORMULA_BATCH = 256;

export function reflectionFor(support: Support): Reflection<Handle> {
  const { engine } = support;
  const keyOf = (key: Key): Handle => (typeof key === "string" ? engine.newString(key) : support.get("iteratorSymbol"));
  return {
    get: (object, key) => engine.getByKey(object, keyOf(key)),
    has: (object, key) => support.test("has", object, keyOf(key)),
    keysOf: (object) => support.list("keysOf", object).map((key) => support.textOf(key)),
    batch: (fn, columns, results) => batch(support, fn, columns, results),
  };
}

function batch(support: Support, fn: Handle, columns: Float64Array[], results: Float64Array): void {
  const { engine } = support;
  const isLong = results.length >= SHORTEST_FORMULA_BATCH;
  const formula = isLong && formulaOf(engine.readString(support.call("sourceOf", fn)), columns.length);
  if (formula) {
    formula(columns, results);
    return;
  }
  const reach = Math.max(1, engine.readNumber(support.call("reachOf", fn)));
  const guestColumns = columns.slice(0, reach).map((column) => support.newTypedArray(column));
  const guestResults = support.newTypedArray(results);
  support.call("callInBatch", fn, guestResults, ...guestColumns);
  new Uint8Array(results.buffer, results.byteOffset, results.byteLength).set(engine.bytesOf(guestResults, 8));
}
