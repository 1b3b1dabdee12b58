import type { Engine, Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Address, Heap } from "../../../../bindings/quickjs/binary/heap.ts";

/** The built-ins as they were before any script ran, by the names that `guest/tier.ts` gives them. */
export class BuiltIns {
  private readonly addresses: Map<string, Address> = new Map();
  private readonly names: Map<Address, string> = new Map();

  /** `originals` has names and objects in turn, which the guest keeps alive. */
  constructor(
    engine: Engine,
    private readonly heap: Heap,
    originals: Handle[],
    private readonly isTraceHooked: () => boolean,
  ) {
    for (let at = 0; at < originals.length; at += 2) {
      const [name, address] = [engine.readString(originals[at]), heap.objectIn(originals[at + 1])];
      if (address === 0) continue;
      this.addresses.set(name, address);
      this.names.set(address, name);
    }
  }

  addressOf(name: string): Address {
    return this.addresses.get(name) ?? 0;
  }

  nameOf(object: Address): string | undefined {
    return this.names.get(object);
  }

  /** An empty name expects that there is no such property. */
  isIntact(holder: string, key: string, expected: string): boolean {
    return this.heap.memberOf(this.addressOf(holder), key) === this.addressOf(expected);
  }

  /**
   * Whether the engine can make and grow objects without calling a script: a setter for an index on a prototype, or
   * the hook that an error calls when memory runs out.
   */
  get isEngineQuiet(): boolean {
    const { heap } = this;
    const [array, object] = [this.addressOf("Array.prototype"), this.addressOf("Object.prototype")];
    return (
      heap.prototypeOf(array) === object &&
      ![array, object].some((holder) => heap.hasIndices(holder)) &&
      !this.isTraceHooked()
    );
  }
}
