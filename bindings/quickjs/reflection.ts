import type { Batch, Reflection } from "../backend/stand-ins.ts";
import type { Handle } from "./binary/engine.ts";
import type { Support } from "./support.ts";

/** May give a quicker function to use in place of the guest's `callInBatch`, for `length` calls of `fn`. */
export type LoopFinder = (fn: Handle, columnCount: number, length: number) => Handle | undefined;

const MOST_SPARE_BUFFERS = 6;

export function reflectionFor(support: Support, loopFor?: LoopFinder): Reflection<Handle> {
  const { engine, spareBuffers: spare } = support;
  const elementsOf = (buffer: Handle, length: number): Float64Array =>
    new Float64Array(engine.memory.buffer, engine.bytesOf(buffer, 8).byteOffset, length);
  const lend = (length: number): Handle => {
    const buffer = spare.pop();
    if (buffer && engine.bytesOf(buffer, 8).length >= 8 * length) return buffer;
    if (buffer) engine.release(buffer);
    return engine.keep(support.construct("Float64Array", engine.newNumber(length)));
  };

  const batch = (fn: Handle, ...[argumentCount, columnAt, results]: Batch): void => {
    const { length } = results;
    const reach = argumentCount > 1 ? engine.readNumber(support.call("reachOf", fn)) : 1;
    const columnCount = Math.min(argumentCount, Math.max(1, reach));
    const lent: Handle[] = [];
    try {
      while (lent.length <= columnCount) lent.push(lend(length));
      for (let at = 0; at < columnCount; at++) elementsOf(lent[at + 1], length).set(columnAt(at));
      const loop = loopFor?.(fn, columnCount, length) ?? support.get("callInBatch");
      engine.call(loop, [fn, support.get("noResult"), engine.newNumber(length), ...lent]);
      results.set(elementsOf(lent[0], length));
    } finally {
      spare.push(...lent);
      for (const surplus of spare.splice(MOST_SPARE_BUFFERS)) engine.release(surplus);
    }
  };

  return {
    get: (object, key) => engine.getByKey(object, support.keyFor(key)),
    has: (object, key) => support.test("has", object, support.keyFor(key)),
    keysOf: (object) => support.list("keysOf", object).map((key) => support.textOf(key)),
    batch,
  };
}
