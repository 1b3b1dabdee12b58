import { BATCH, markScriptValue, originalOf, WITH_THIS } from "../glue/script-values.ts";
import type { Boundary } from "./boundary.ts";
import { LostError } from "./errors.ts";

const FEWEST_BETWEEN_PRUNINGS = 1024;

type Key = string | typeof Symbol.iterator | typeof Symbol.asyncIterator;

/** `columnAt` gives the values of one argument, for each of the results. */
export type Batch = [argumentCount: number, columnAt: (argument: number) => Float64Array, results: Float64Array];

/** How a language reads its objects. Each of these may run the script's code. */
export interface Reflection<Value> {
  get(object: Value, key: Key): Value;
  has(object: Value, key: Key): boolean;
  keysOf(object: Value): string[];
  /** Fills `results` by calling `fn` with the elements of the columns. */
  batch(fn: Value, ...batch: Batch): void;
}

/** The prototype of stand-ins for objects, which tells them from plain data. */
class ScriptObject {}

/** Host values that stand for a script's functions and class instances, and that go back as those. */
export class StandIns<Value> {
  private readonly handles: WeakMap<object, Value> = new WeakMap();
  private readonly byAddress: Map<number, WeakRef<object>> = new Map();
  private pruneAtSize: number = FEWEST_BETWEEN_PRUNINGS;

  constructor(
    private readonly boundary: Boundary<Value>,
    private readonly reflection: Reflection<Value>,
  ) {}

  guestOf(value: unknown): Value | undefined {
    const original = originalOf(value);
    return original && this.handles.get(original);
  }

  /** Makes `copy` go back to the guest as `value` itself. */
  link<T extends object>(copy: T, value: Value): T {
    const { guest } = this.boundary;
    const kept = guest.keep(value);
    this.handles.set(copy, kept);
    guest.retainer.releaseWith(copy, kept);
    return markScriptValue(copy);
  }

  for(value: Value, isFunction: boolean): object {
    const address = this.boundary.guest.addressOf(value);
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

  private traps(self: () => object): ProxyHandler<object> {
    const { boundary, reflection } = this;
    const original = (): Value => {
      const handle = this.handles.get(self());
      if (handle === undefined) throw new LostError();
      return handle;
    };
    const crosses = (key: string | symbol): key is Key =>
      typeof key === "string" || key === Symbol.iterator || key === Symbol.asyncIterator;
    const get = (_target: object, key: string | symbol): unknown => {
      if (key === BATCH) return (...batch: Batch) => boundary.enter(() => reflection.batch(original(), ...batch));
      if (key === WITH_THIS) {
        return (receiver: unknown, args: unknown[]) =>
          boundary.fetch(() => boundary.call(original(), args, boundary.convert.toGuest(receiver)));
      }
      return crosses(key) ? boundary.fetch(() => reflection.get(original(), key)) : undefined;
    };
    const has = (_target: object, key: string | symbol): boolean =>
      crosses(key) && boundary.enter(() => reflection.has(original(), key));
    return {
      get,
      has,
      set: (target, key, value) => {
        // Libraries put marks of their own on callbacks.
        if (typeof target === "function") return Reflect.set(target, key, value);
        throw new TypeError(`The host cannot set "${String(key)}" on an instance of the script's: pass a plain object`);
      },
      ownKeys: () => boundary.enter(() => reflection.keysOf(original())),
      getOwnPropertyDescriptor: (target, key) =>
        has(target, key) ? { get: () => get(target, key), enumerable: true, configurable: true } : undefined,
      // A receiver that the script does not have is the host's business, and stays on the host.
      apply: (_target, receiver, args: unknown[]) =>
        boundary.fetch(() =>
          boundary.call(original(), args, this.guestOf(receiver) ?? boundary.objects.guestOf(receiver as object)),
        ),
    };
  }

  private prune(): void {
    if (this.byAddress.size < this.pruneAtSize) return;
    for (const [address, weak] of this.byAddress) if (!weak.deref()) this.byAddress.delete(address);
    this.pruneAtSize = 2 * this.byAddress.size + FEWEST_BETWEEN_PRUNINGS;
  }
}
