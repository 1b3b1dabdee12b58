import { checkOptions } from "../../common/options.ts";
import { QueueFullError } from "../api/errors.ts";
import type { EvaluateOptions } from "../api/events.ts";
import type { PoolOptions } from "../api/options.ts";
import { checkCallOptions } from "./call-options.ts";
import { loadLibrary } from "./host-calls.ts";
import { Sandbox } from "./sandbox.ts";
import { OPTION_NAMES, POOLED } from "./settings.ts";

const MOST_THREADS_BY_DEFAULT = 4;

interface Waiter {
  resolve(sandbox: Sandbox): void;
  reject(reason: unknown): void;
}

/** Sandboxes for a service. Each evaluation has one to itself, in a clean state. */
export class SandboxPool {
  private readonly idle: Sandbox[];
  /** In the order of arrival. */
  private readonly waiting: Set<Waiter> = new Set();
  /** How many are being reset, and will take a waiter in a moment. */
  private returning: number = 0;
  private isDisposed: boolean = false;

  static async create(options: PoolOptions = {}): Promise<SandboxPool> {
    checkOptions("A pool", options, [...OPTION_NAMES, "size", "maxQueue"]);
    const cores = process.getBuiltinModule("node:os").availableParallelism();
    const { size = Math.min(cores, MOST_THREADS_BY_DEFAULT), maxQueue = 1000, ...shared } = options;
    const forEach = { ...shared, [POOLED]: true };
    if (!(Number.isInteger(size) && size >= 1)) throw new RangeError(`size must be a whole number from 1, not ${size}`);
    if (!(maxQueue === Infinity || (Number.isInteger(maxQueue) && maxQueue >= 0))) {
      throw new RangeError(`maxQueue must be a whole number from 0, or Infinity, not ${maxQueue}`);
    }
    // The first compiles the plugins for all, and shows what is wrong with the options.
    const first = await Sandbox.create(forEach);
    // Else the first request with data among its globals would spend its time on this.
    await loadLibrary();
    const others = await Promise.allSettled(Array.from({ length: size - 1 }, () => Sandbox.create(forEach)));
    const pool = new SandboxPool([first, ...others.flatMap((one) => ("value" in one ? [one.value] : []))], maxQueue);
    const failed = others.find((one) => one.status === "rejected");
    if (!failed) return pool;
    await pool.dispose();
    throw failed.reason;
  }

  private constructor(
    private readonly sandboxes: Sandbox[],
    private readonly maxQueue: number,
  ) {
    this.idle = [...sandboxes];
  }

  /** As `Sandbox.evaluate`. It waits for a free sandbox, or rejects with a `QueueFullError` if too many do. */
  async evaluate(code: string, options: EvaluateOptions = {}): Promise<unknown> {
    checkCallOptions("evaluate", options);
    const sandbox = await this.borrow(options.signal);
    try {
      return await sandbox.evaluate(code, options);
    } finally {
      void this.giveBack(sandbox);
    }
  }

  /** Ends the threads. Evaluations that are waiting or under way reject. */
  async dispose(): Promise<void> {
    this.isDisposed = true;
    for (const { reject } of this.waiting) reject(new Error("The pool is disposed"));
    await Promise.all(this.sandboxes.map((sandbox) => sandbox.dispose()));
  }

  private async borrow(signal: AbortSignal | undefined): Promise<Sandbox> {
    if (this.isDisposed) throw new Error("The pool is disposed");
    signal?.throwIfAborted();
    const free = this.idle.shift();
    if (free) return free;
    if (this.waiting.size - this.returning >= this.maxQueue) {
      throw new QueueFullError(
        `All sandboxes of the pool are busy, and its queue of ${this.maxQueue} is full. The options size and maxQueue raise these`,
      );
    }
    return new Promise((resolve, reject) => {
      const leaving =
        <T>(settle: (outcome: T) => void) =>
        (outcome: T): void => {
          this.waiting.delete(waiter);
          signal?.removeEventListener("abort", giveUp);
          settle(outcome);
        };
      const waiter: Waiter = { resolve: leaving(resolve), reject: leaving(reject) };
      const giveUp = (): void => waiter.reject(signal?.reason);
      signal?.addEventListener("abort", giveUp);
      this.waiting.add(waiter);
    });
  }

  private async giveBack(sandbox: Sandbox): Promise<void> {
    this.returning++;
    // A reset that fails has ended its thread. The next evaluation starts another, and gets the error if that fails too.
    await sandbox.reset().catch(() => {});
    this.returning--;
    const [next] = this.waiting;
    if (next) next.resolve(sandbox);
    else this.idle.push(sandbox);
  }
}
