/** How long nobody must have typed before a permission question takes an answer. */
const QUIET_MS = 400;

/** Keys or lines that have arrived and wait for their one reader. */
export class Inbox<Item> {
  private items: Item[] = [];
  private closed: boolean = false;
  private wake: () => void = () => {};

  /** `onWait` is called whenever the reader wants more than there is. */
  constructor(private readonly onWait: () => void = () => {}) {}

  get waiting(): readonly Item[] {
    return this.items;
  }

  add(items: Item[]): void {
    this.items = this.items.concat(items);
    this.wake();
  }

  /** Leaves an item that was taken to the next reader. */
  putBack(item: Item): void {
    this.items.unshift(item);
  }

  close(): void {
    this.closed = true;
    this.wake();
  }

  remove(index: number): void {
    this.items.splice(index, 1);
  }

  /** Gives nothing once the input has ended or `signal` has aborted. */
  async take(signal?: AbortSignal): Promise<Item | undefined> {
    while (this.items.length === 0 && !this.closed && !signal?.aborted) await this.arrival(signal);
    return signal?.aborted ? undefined : this.items.shift();
  }

  /** The item at `index`, if it is there or arrives with no pause longer than `patienceMs`. */
  async peek(index: number, patienceMs: number): Promise<Item | undefined> {
    while (index >= this.items.length && (await this.arrivesWithin(patienceMs)));
    return this.items[index];
  }

  /** Waits for a pause in the typing, then hides all that was typed from `read`, and keeps it for later readers. */
  async withoutTypeAhead<Result>(signal: AbortSignal, read: () => Promise<Result>): Promise<Result> {
    while (!signal.aborted && (await this.arrivesWithin(QUIET_MS)));
    const ahead = this.items.splice(0);
    try {
      return await read();
    } finally {
      this.items = ahead.concat(this.items);
    }
  }

  private async arrivesWithin(ms: number): Promise<boolean> {
    if (this.closed) return false;
    const before = this.items.length;
    // On a busy machine a timer can fire while input lies unread. An immediate runs after that input is read.
    const timer = setTimeout(() => setImmediate(wake), ms);
    const arrival = this.arrival();
    const { wake } = this;
    await arrival;
    clearTimeout(timer);
    return this.items.length > before;
  }

  private arrival(signal?: AbortSignal): Promise<void> {
    this.onWait();
    return new Promise((resolve) => {
      const wake = (): void => {
        signal?.removeEventListener("abort", wake);
        resolve();
      };
      this.wake = wake;
      signal?.addEventListener("abort", wake);
    });
  }
}
