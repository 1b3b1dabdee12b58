import type { Guest } from "./guest.ts";
import type { Host } from "./host.ts";
import { disposeOnce, needsDisposal } from "./ownership.ts";

/** A host object's size is unknown. This charge makes the owner of the limit measure once in a while. */
const NOMINAL_BYTES = 16_384;

/**
 * A map that grows is rebuilt in one step, which no interrupt reaches, and needs its room three times over. So there
 * is one for each range of addresses or ids, by these many low bits.
 */
const BITS_PER_MAP = { address: 22, id: 16 };

interface Pair<Value> {
  host: object | undefined;
  /** Of the guest object. The table does not keep it alive, except through `pin`. */
  address: number;
  pin?: Value;
}

/** Pairs each host object that the guest holds with the one guest object that stands for it. */
export class ObjectTable<Value> {
  private readonly byId: (Pair<Value> | undefined)[] = [undefined];
  private readonly freeIds: number[] = [];
  private readonly byAddress: Map<number, Pair<Value>>[] = [];
  private readonly byHost: WeakMap<object, Pair<Value>>[] = [];
  private readonly pinned: Set<Pair<Value>> = new Set();
  private readonly dropped: object[] = [];
  /** A loop asks for the same object again and again. */
  private latest: Pair<Value> | undefined;

  constructor(
    private readonly guest: Guest<Value>,
    private readonly host: Pick<Host<Value>, "reserve" | "onStrayError" | "collectHostGarbage">,
  ) {}

  /** The host objects that the guest holds. */
  get hosts(): object[] {
    return this.byId.flatMap((pair) => (pair?.host ? [pair.host] : []));
  }

  hostOf(value: Value): object | undefined {
    if (this.guest.typeOf(value) !== "object") return undefined;
    const address = this.guest.addressOf(value);
    if (this.latest?.address !== address) this.latest = this.byAddress[address >>> BITS_PER_MAP.address]?.get(address);
    return this.latest?.host;
  }

  guestOf(host: object): Value | undefined {
    const pair = this.pairOf(host);
    return pair && this.guest.objectAt(pair.address);
  }

  /** Makes the guest object for a host object that has none. It is for the caller to give it a class. */
  add(host: object): Value {
    this.host.reserve(NOMINAL_BYTES, "nominal");
    const id = this.freeIds.pop() ?? this.byId.length;
    const pair: Pair<Value> = { host, address: 0 };
    this.byId[id] = pair;
    const reference = this.guest.newReference(id);
    pair.address = this.guest.addressOf(reference);
    this.byAddress[pair.address >>> BITS_PER_MAP.address] ??= new Map();
    this.byAddress[pair.address >>> BITS_PER_MAP.address].set(pair.address, pair);
    for (const map of this.byHost) map?.delete(host);
    this.byHost[id >>> BITS_PER_MAP.id] ??= new WeakMap();
    this.byHost[id >>> BITS_PER_MAP.id].set(host, pair);
    return reference;
  }

  /** Keeps the guest object for as long as the host has the host object: it holds a script's overrides and state. */
  pin(host: object): void {
    const pair = this.pairOf(host) as Pair<Value>;
    pair.pin ??= this.guest.keep(this.guest.objectAt(pair.address) as Value);
    this.pinned.add(pair);
  }

  /** Frees what neither side can reach. Each side's garbage may be all that holds the other's, hence two rounds. */
  collectGarbage(): void {
    for (let round = 0; round < 2; round++) {
      this.guest.checkInterrupt();
      this.guest.collectGarbage();
      this.disposeDropped();
      this.collectHostGarbage();
      this.guest.retainer.sweep();
    }
  }

  /** Also unpins the objects that neither side turns out to hold. */
  private collectHostGarbage(): void {
    const idle = [...this.pinned]
      .filter(({ host, pin }) => this.guest.isOnlyHolder?.(pin as Value) && !needsDisposal(host as object))
      .map((pair) => {
        const weak = new WeakRef(pair.host as object);
        pair.host = undefined;
        return { pair, weak };
      });
    this.host.collectHostGarbage();
    for (const { pair, weak } of idle) pair.host = weak.deref();
    for (const { pair } of idle.filter(({ pair }) => !pair.host)) {
      this.pinned.delete(pair);
      this.guest.release(pair.pin as Value);
    }
  }

  /** Called while the engine frees the guest object, when no other code may run: disposal waits. */
  remove(id: number): void {
    const pair = this.byId[id] as Pair<Value>;
    const { host, address } = pair;
    this.byId[id] = undefined;
    this.latest = undefined;
    this.freeIds.push(id);
    this.byAddress[address >>> BITS_PER_MAP.address]?.delete(address);
    // While this one was being collected, the host object may have got another.
    if (!host || this.pairOf(host) !== pair) return;
    this.byHost[id >>> BITS_PER_MAP.id].delete(host);
    if (needsDisposal(host)) this.dropped.push(host);
  }

  disposeDropped(): void {
    for (let host = this.dropped.pop(); host; host = this.dropped.pop()) {
      if (!this.pairOf(host)) this.dispose(host);
    }
  }

  disposeAll(): void {
    this.disposeDropped();
    for (const host of this.hosts) this.dispose(host);
    this.guest.retainer.detachExceptions();
  }

  private pairOf(host: object): Pair<Value> | undefined {
    for (const map of this.byHost) {
      const pair = map?.get(host);
      if (pair) return pair;
    }
    return undefined;
  }

  private dispose(host: object): void {
    try {
      disposeOnce(host);
    } catch (error) {
      this.host.onStrayError(error);
    }
  }
}
