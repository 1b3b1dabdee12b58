export type StopReason = "interrupt" | "timeout" | "cpu";

const REASONS: (StopReason | undefined)[] = [undefined, "interrupt", "timeout", "cpu"];
const SLOT = { stop: 0, unread: 1, bell: 2, passedLimit: 3, saving: 4 };
/** A save notices a stop within milliseconds, unless the disk hangs. */
const SAVE_PATIENCE_MS = 10_000;

/** What the main thread can tell a worker that is busy, or blocked: they share this memory. */
export class Signals {
  private readonly slots: Int32Array;
  /** Twice the nanoseconds that the worker was blocked. While it is, the number is odd, and the present has to be added. */
  private readonly blocked: BigInt64Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(8 + 4 * Object.keys(SLOT).length)) {
    this.blocked = new BigInt64Array(buffer, 0, 1);
    this.slots = new Int32Array(buffer, 8);
  }

  get stop(): StopReason | undefined {
    return REASONS[Atomics.load(this.slots, SLOT.stop)];
  }

  set stop(reason: StopReason | undefined) {
    Atomics.store(this.slots, SLOT.stop, REASONS.indexOf(reason));
    this.ring();
  }

  /** The time limit that a stop for "timeout" or "cpu" enforces. */
  get passedLimitMs(): number {
    return Atomics.load(this.slots, SLOT.passedLimit);
  }

  set passedLimitMs(limit: number) {
    Atomics.store(this.slots, SLOT.passedLimit, Math.ceil(limit));
  }

  /** How long the worker has waited in `sleep` and `waitUntil`. */
  get blockedMs(): number {
    const blocked = Atomics.load(this.blocked, 0);
    return Number((blocked >> 1n) + (blocked & 1n) * process.hrtime.bigint()) / 1e6;
  }

  /** The size of the output that was sent and that listeners have not taken yet. */
  get unread(): number {
    return Atomics.load(this.slots, SLOT.unread);
  }

  addUnread(size: number): void {
    Atomics.add(this.slots, SLOT.unread, size);
    if (size < 0) this.ring();
  }

  /** For the worker: marks the time in which ending it would leave a draft of a file behind. */
  whileSaving(job: () => void): void {
    Atomics.store(this.slots, SLOT.saving, 1);
    try {
      job();
    } finally {
      Atomics.store(this.slots, SLOT.saving, 0);
      Atomics.notify(this.slots, SLOT.saving);
    }
  }

  /** For the main thread: stops the worker, and blocks until a save that is under way has cleaned up. */
  stopForGood(): void {
    this.stop = "interrupt";
    Atomics.wait(this.slots, SLOT.saving, 1, SAVE_PATIENCE_MS);
  }

  /** Wakes the worker from `waitUntil`. */
  ring(): void {
    Atomics.add(this.slots, SLOT.bell, 1);
    Atomics.notify(this.slots, SLOT.bell);
  }

  /** Blocks the thread for a while, unless it is told to stop. */
  sleep(milliseconds: number): void {
    if (!this.stop) this.block(Atomics.load(this.slots, SLOT.bell), milliseconds);
  }

  /** Blocks the thread until `isMet` holds, or it is told to stop. */
  waitUntil(isMet: () => boolean): void {
    for (;;) {
      const rings = Atomics.load(this.slots, SLOT.bell);
      if (this.stop || isMet()) return;
      this.block(rings, Infinity);
    }
  }

  private block(rings: number, milliseconds: number): void {
    Atomics.add(this.blocked, 0, 1n - 2n * process.hrtime.bigint());
    Atomics.wait(this.slots, SLOT.bell, rings, milliseconds);
    Atomics.add(this.blocked, 0, 2n * process.hrtime.bigint() - 1n);
  }
}
