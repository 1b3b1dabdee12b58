import { GuestException } from "./errors.ts";

const FEWEST_HANDLES_BETWEEN_SWEEPS = 4096;

interface Heap<Value> {
  readonly bytesUsed: number;
  readonly limitBytes: number;
  release(kept: Value): void;
}

/**
 * Guest values that host objects hold, such as callbacks. A `FinalizationRegistry` would free them only between turns
 * of the event loop, which a script's loop never reaches, so they are swept when enough have gathered.
 */
export class Retainer<Value> {
  private held: { owner: WeakRef<object>; kept: Value }[] = [];
  private sweepAtCount: number = FEWEST_HANDLES_BETWEEN_SWEEPS;
  private bytesAfterSweep: number = 0;

  constructor(
    private readonly heap: Heap<Value>,
    private readonly collectHostGarbage: () => void,
  ) {}

  releaseWith(owner: object, kept: Value): void {
    if (this.isDue()) {
      this.collectHostGarbage();
      this.sweep();
    }
    this.held.push({ owner: new WeakRef(owner), kept });
  }

  /** Releases the values whose owners V8 has collected. */
  sweep(): void {
    const held = this.held;
    this.held = [];
    for (const entry of held) {
      if (entry.owner.deref()) this.held.push(entry);
      else this.heap.release(entry.kept);
    }
    this.sweepAtCount = 2 * this.held.length + FEWEST_HANDLES_BETWEEN_SWEEPS;
    this.bytesAfterSweep = this.heap.bytesUsed;
  }

  /** Makes plain errors of the script's exceptions, which host code may keep for longer than their values last. */
  detachExceptions(): void {
    for (const { owner } of this.held) {
      const exception = owner.deref();
      if (exception instanceof GuestException)
        Reflect.deleteProperty(Object.setPrototypeOf(exception, Error.prototype), "value");
    }
  }

  /** A closure can hold any amount of the guest's heap, so growth of the heap counts as well as the number held. */
  private isDue(): boolean {
    const { bytesUsed, limitBytes } = this.heap;
    const room = Math.max(limitBytes - this.bytesAfterSweep, limitBytes / 16);
    const hasGrown = this.held.length > 0 && bytesUsed - this.bytesAfterSweep > room / 4;
    return hasGrown || this.held.length >= this.sweepAtCount;
  }
}
