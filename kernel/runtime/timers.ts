const TIMER_BYTES = 512;
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** A script's function. It may be released while it runs. */
export interface Callback {
  call(): void;
  release(): void;
}

interface Turns {
  readonly isStopping: boolean;
  haltIfStopping(): void;
  runTask(task: () => void): void;
  reportStray(error: unknown): void;
}

/** The script's timers, on Node's. */
export class Timers {
  private readonly timers: Map<number, { timer: NodeJS.Timeout; callback: Callback }> = new Map();
  private lastId: number = 0;

  constructor(
    private readonly scheduler: Turns,
    private readonly reserve: (bytes: number) => void,
  ) {}

  get areSet(): boolean {
    return this.timers.size > 0;
  }

  set(keepCallback: () => Callback, delay: number, repeats: boolean): number {
    this.reserve(TIMER_BYTES);
    const id = ++this.lastId;
    const callback = keepCallback();
    const timer = (repeats ? setInterval : setTimeout)(
      () => this.fire(id, callback, repeats),
      delay > 0 ? Math.min(delay, LONGEST_DELAY_MS) : 0,
    );
    this.timers.set(id, { timer, callback });
    return id;
  }

  clear(id: number): void {
    const entry = this.timers.get(id);
    if (!entry) return;
    this.timers.delete(id);
    clearTimeout(entry.timer);
    entry.callback.release();
  }

  clearAll(): void {
    for (const id of this.timers.keys()) this.clear(id);
  }

  private fire(id: number, callback: Callback, repeats: boolean): void {
    const { scheduler } = this;
    if (scheduler.isStopping) {
      scheduler.haltIfStopping();
      return;
    }
    scheduler.runTask(() => {
      try {
        callback.call();
        if (!repeats) this.clear(id);
      } catch (error) {
        // Unlike Node, the sandbox lives on, and would print the same error for ever.
        this.clear(id);
        scheduler.reportStray(error);
      }
    });
  }
}
