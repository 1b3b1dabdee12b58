import { disposeOnce, needsDisposal } from "../glue/ownership.ts";
import type { Backend } from "./backend.ts";
import type { Handle } from "./binary/engine.ts";

/** A host object's size is unknown. This charge makes the owner of the limit measure once in a while. */
const NOMINAL_BYTES = 16_384;

interface Pair {
  host: object | undefined;
  /** Of the guest object. The table does not keep it alive, except through `pin`. */
  address: number;
  pin?: Handle;
}

/** Pairs each host object that the guest holds with the one guest object that stands for it. */
export class ObjectTable {
  private readonly byId: (Pair | undefined)[] = [undefined];
  private readonly freeIds: number[] = [];
  private readonly byAddress: Map<number, Pair> = new Map();
  private readonly byHost: WeakMap<object, Pair> = new WeakMap();
  private readonly pinned: Set<Pair> = new Set();
  private readonly dropped: object[] = [];
  /** A loop asks for the same object again and again. */
  private latest: Pair | undefined;

  constructor(private readonly backend: Backend) {}

  hostOf(value: Handle): object | undefined {
    const { engine } = this.backend;
    if (engine.typeOf(value) !== "object") return undefined;
    const address = engine.addressOf(value);
    if (this.latest?.address !== address) this.latest = this.byAddress.get(address);
    return this.latest?.host;
  }

  guestOf(host: object): Handle | undefined {
    const pair = this.byHost.get(host);
    return pair && this.backend.engine.objectAt(pair.address);
  }

  /** Makes the guest object for a host object that has none. */
  add(host: object, prototype: Handle): Handle {
    const { engine, support } = this.backend;
    this.backend.host.reserve(NOMINAL_BYTES, "nominal");
    const id = this.freeIds.pop() ?? this.byId.length;
    const pair: Pair = { host, address: 0 };
    this.byId[id] = pair;
    const guest = engine.newReference(id);
    pair.address = engine.addressOf(guest);
    this.byAddress.set(pair.address, pair);
    this.byHost.set(host, pair);
    return support.call("setPrototypeOf", guest, prototype);
  }

  /** Keeps the guest object for as long as the host has the host object: it holds a script's overrides and state. */
  pin(host: object): void {
    const { engine } = this.backend;
    const pair = this.byHost.get(host) as Pair;
    pair.pin ??= engine.keep(engine.objectAt(pair.address));
    this.pinned.add(pair);
  }

  /** Runs `collect`, and unpins the objects that neither side turns out to hold. */
  unpinGarbageAfter(collect: () => void): void {
    const { engine } = this.backend;
    const idle = [...this.pinned]
      .filter(({ host, pin }) => engine.referenceCountOf(pin as Handle) === 1 && !needsDisposal(host as object))
      .map((pair) => {
        const weak = new WeakRef(pair.host as object);
        pair.host = undefined;
        return { pair, weak };
      });
    collect();
    for (const { pair, weak } of idle) pair.host = weak.deref();
    for (const { pair } of idle.filter(({ pair }) => !pair.host)) {
      this.pinned.delete(pair);
      engine.release(pair.pin as Handle);
    }
  }

  /** Called while the engine frees the guest object, when no other code may run: disposal waits. */
  remove(id: number): void {
    const { host, address } = this.byId[id] as Pair;
    this.byId[id] = undefined;
    this.latest = undefined;
    this.freeIds.push(id);
    this.byAddress.delete(address);
    if (!host) return;
    this.byHost.delete(host);
    if (needsDisposal(host)) this.dropped.push(host);
  }

  disposeDropped(): void {
    for (let host = this.dropped.pop(); host; host = this.dropped.pop()) {
      if (!this.byHost.has(host)) this.dispose(host);
    }
  }

  disposeAll(): void {
    this.disposeDropped();
    for (const pair of this.byId) if (pair?.host) this.dispose(pair.host);
  }

  private dispose(host: object): void {
    try {
      disposeOnce(host);
    } catch (error) {
      this.backend.host.onStrayError(error);
    }
  }
}
