import { BATCH, markScriptValue, originalOf } from "../glue/script-values.ts";
import type { Backend } from "./backend.ts";
import { GuestException, type Handle } from "./binary/engine.ts";
import { formulaOf } from "./formula.ts";
import { readValue, textOf } from "./from-guest.ts";
import { newTypedArray, toGuest } from "./to-guest.ts";

const FEWEST_BETWEEN_PRUNINGS = 1024;
/** Below this many calls, parsing the callback costs more than it could save. */
const SHORTEST_FORMULA_BATCH = 256;

/** The prototype of stand-ins for objects, which tells them from plain data. */
class ScriptObject {}

/** Host values that stand for a script's functions and class instances, and that go back as those. */
export class StandIns {
  private readonly handles: WeakMap<object, Handle> = new WeakMap();
  private readonly byAddress: Map<number, WeakRef<object>> = new Map();
  private pruneAtSize: number = FEWEST_BETWEEN_PRUNINGS;

  constructor(private readonly backend: Backend) {}

  guestOf(value: unknown): Handle | undefined {
    const original = originalOf(value);
    return original && this.handles.get(original);
  }

  /** Makes `copy` go back to the guest as `value` itself. */
  link<T extends object>(copy: T, value: Handle): T {
    const { engine } = this.backend;
    const kept = engine.keep(value);
    this.handles.set(copy, kept);
    engine.retainer.releaseWith(copy, kept);
    return markScriptValue(copy);
  }

  for(value: Handle, isFunction: boolean): object {
    const address = this.backend.engine.addressOf(value);
    const known = this.byAddress.get(address)?.deref();
    if (known) return known;
    const standIn: object = new Proxy(
      isFunction ? (): void => {} : new ScriptObject(),
      this.traps(() => standIn),
    );
    this.prune();
    this.byAddress.set(address, new WeakRef(standIn));
    return this.link(standIn, value);
  }

  /** Runs guest code for the host, which may be outside any call from a script. */
  enter<T>(action: () => T): T {
    const { engine, host } = this.backend;
    return host.runTask(() =>
      engine.scope(() => {
        try {
          return action();
        } catch (error) {
          if (error instanceof GuestException) Object.assign(error, headingOf(this.backend, error.value));
          throw error;
        }
      }),
    );
  }

  private traps(self: () => object): ProxyHandler<object> {
    const { backend } = this;
    const { engine, support } = backend;
    const guest = (): Handle => this.handles.get(self()) as Handle;
    const keyOf = (key: string | symbol): Handle =>
      typeof key === "string" ? engine.newString(key) : support.get("iteratorSymbol");
    const crosses = (key: string | symbol): boolean => typeof key === "string" || key === Symbol.iterator;
    const get = (_target: object, key: string | symbol): unknown => {
      if (key === BATCH)
        return (columns: Float64Array[], results: Float64Array) => this.batch(guest(), columns, results);
      return crosses(key) ? this.enter(() => readValue(backend, engine.getByKey(guest(), keyOf(key)))) : undefined;
    };
    const has = (_target: object, key: string | symbol): boolean =>
      crosses(key) && this.enter(() => support.test("has", guest(), keyOf(key)));
    return {
      get,
      has,
      ownKeys: () => this.enter(() => support.list("keysOf", guest()).map((key) => textOf(backend, key))),
      getOwnPropertyDescriptor: (target, key) =>
        has(target, key) ? { get: () => get(target, key), enumerable: true, configurable: true } : undefined,
      // A receiver that is not the script's own is the host's business, and stays on the host.
      apply: (_target, receiver, args: unknown[]) =>
        this.enter(() => {
          const guestArgs = args.map((arg) => toGuest(backend, arg));
          return readValue(backend, engine.call(guest(), guestArgs, this.guestOf(receiver)));
        }),
    };
  }

  private batch(fn: Handle, columns: Float64Array[], results: Float64Array): void {
    const { backend } = this;
    const { engine, support } = backend;
    this.enter(() => {
      const isLong = results.length >= SHORTEST_FORMULA_BATCH;
      const formula = isLong && formulaOf(engine.readString(support.call("sourceOf", fn)), columns.length);
      if (formula) {
        formula(columns, results);
        return;
      }
      const reach = Math.max(1, engine.readNumber(support.call("reachOf", fn)));
      const guestColumns = columns.slice(0, reach).map((column) => newTypedArray(backend, column));
      const guestResults = newTypedArray(backend, results);
      support.call("callInBatch", fn, guestResults, ...guestColumns);
      new Uint8Array(results.buffer, results.byteOffset, results.byteLength).set(engine.bytesOf(guestResults, 8));
    });
  }

  private prune(): void {
    if (this.byAddress.size < this.pruneAtSize) return;
    for (const [address, weak] of this.byAddress) if (!weak.deref()) this.byAddress.delete(address);
    this.pruneAtSize = 2 * this.byAddress.size + FEWEST_BETWEEN_PRUNINGS;
  }
}

/** Lets host code that catches a script's exception tell what it is. */
function headingOf(backend: Backend, thrown: Handle): { name?: string; message: string } {
  const textAt = (key: string): string => textOf(backend, backend.engine.get(thrown, key));
  try {
    if (backend.kindOf(thrown) === "Error") return { name: textAt("name"), message: textAt("message") };
    return { message: textOf(backend, thrown) };
  } catch {
    return { message: "The script threw a value that has no text" };
  }
}
