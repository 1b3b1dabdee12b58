import type { Boundary } from "./boundary.ts";
import type { Host } from "./host.ts";

/** Guest promises that settle when host promises do. */
export class HostPromises<Value> {
  /** The functions that fulfil and reject each of them. */
  private readonly pending: Set<[Value, Value]> = new Set();

  constructor(
    private readonly boundary: Boundary<Value>,
    private readonly host: Pick<Host<Value>, "onStrayError">,
  ) {}

  get arePending(): boolean {
    return this.pending.size > 0;
  }

  /** `resolve` and `reject` are the guest's functions that settle its promise. */
  add(promise: Promise<unknown>, resolve: Value, reject: Value): void {
    const { guest } = this.boundary;
    const settlers: [Value, Value] = [guest.keep(resolve), guest.keep(reject)];
    this.pending.add(settlers);
    promise
      .then(
        (value) => this.settle(settlers, true, value),
        (error) => this.settle(settlers, false, error),
      )
      .catch((error) => this.host.onStrayError(error));
  }

  /** Leaves the guest's promises pending for good, so that code that was interrupted does not wake up later. */
  abandonAll(): void {
    for (const settlers of this.pending) this.forget(settlers);
  }

  private settle(settlers: [Value, Value], isFulfilled: boolean, outcome: unknown): void {
    if (!this.pending.has(settlers)) return;
    const { boundary } = this;
    boundary.enter(() => {
      const [resolve, reject] = settlers;
      try {
        boundary.call(isFulfilled ? resolve : reject, [outcome]);
      } catch (error) {
        boundary.call(reject, [error]);
      } finally {
        this.forget(settlers);
      }
    });
  }

  private forget(settlers: [Value, Value]): void {
    if (this.pending.delete(settlers)) for (const settler of settlers) this.boundary.guest.release(settler);
  }
}
