import type { Backend } from "./backend.ts";
import type { Handle } from "./binary/engine.ts";
import { toGuest } from "./to-guest.ts";

/** Guest promises that settle when host promises do. */
export class HostPromises {
  /** The functions that fulfil and reject each of them. */
  private readonly pending: Set<[Handle, Handle]> = new Set();

  constructor(private readonly backend: Backend) {}

  get arePending(): boolean {
    return this.pending.size > 0;
  }

  add(promise: Promise<unknown>): Handle {
    const { engine, support } = this.backend;
    const [guest, resolve, reject] = support.list("newPromise");
    const settlers: [Handle, Handle] = [engine.keep(resolve), engine.keep(reject)];
    this.pending.add(settlers);
    promise
      .then(
        (value) => this.settle(settlers, true, value),
        (error) => this.settle(settlers, false, error),
      )
      .catch((error) => this.backend.host.onStrayError(error));
    return guest;
  }

  /** Leaves the guest's promises pending for good, so that code that was interrupted does not wake up later. */
  abandonAll(): void {
    for (const settlers of this.pending) this.forget(settlers);
  }

  private settle(settlers: [Handle, Handle], isFulfilled: boolean, outcome: unknown): void {
    if (!this.pending.has(settlers)) return;
    const { backend } = this;
    backend.standIns.enter(() => {
      const [resolve, reject] = settlers;
      try {
        backend.engine.call(isFulfilled ? resolve : reject, [toGuest(backend, outcome)]);
      } catch (error) {
        backend.engine.call(reject, [toGuest(backend, error)]);
      } finally {
        this.forget(settlers);
      }
    });
  }

  private forget(settlers: [Handle, Handle]): void {
    if (this.pending.delete(settlers)) for (const settler of settlers) this.backend.engine.release(settler);
  }
}
