import type { DisplayTarget, Limits } from "../api/events.ts";
import { plainFailure, stopFailure } from "../link/failures.ts";
import type { Outcome, Settings } from "../link/protocol.ts";
import type { StopReason } from "../link/signals.ts";
import { type LinkOwner, WorkerLink } from "./worker-link.ts";

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export type Job<T> = (link: WorkerLink) => Promise<Outcome<T>>;

/** Runs jobs one at a time within the time limit, on a worker that is replaced when it has ended. */
export class Supervisor {
  private link: WorkerLink;
  private queue: Promise<unknown> = Promise.resolve();
  /** One for each job under way. */
  private readonly running: Set<AbortController> = new Set();
  private leftoverTimer: NodeJS.Timeout | undefined;
  private disposal: Promise<void> | undefined;

  constructor(
    readonly settings: Settings,
    private readonly globals: object,
    private readonly owner: LinkOwner & { onRestart(): void },
  ) {
    this.link = new WorkerLink(settings, globals, owner);
  }

  get isIdle(): boolean {
    return this.running.size === 0;
  }

  /** Whether a script is waiting for an async function of the host, which may well call back into it. */
  get isAwaitingHost(): boolean {
    return !this.isIdle && this.link.calls.pendingCount > 0;
  }

  /** A job whose signal aborts while it waits for its turn is over at once. */
  enqueue<T>(job: Job<T>, { signal, timeoutMs }: Limits = {}): Promise<Outcome<T>> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => resolve({ failure: stopFailure("interrupt", 0) });
      signal?.addEventListener("abort", giveUp);
      this.queue = this.queue.then(() => {
        signal?.removeEventListener("abort", giveUp);
        return this.runNow(job, { signal, timeoutMs }).then(resolve, reject);
      });
    });
  }

  async runNow<T>(job: Job<T>, { signal, timeoutMs = this.settings.timeoutMs }: Limits = {}): Promise<Outcome<T>> {
    if (this.disposal) return { failure: plainFailure("Error", "The sandbox is disposed") };
    const control = new AbortController();
    const abort = (): void => control.abort();
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    this.running.add(control);
    try {
      const link = this.liveLink();
      const started = await link.started;
      if (started.failure) return started;
      return control.signal.aborted
        ? { failure: stopFailure("interrupt", 0) }
        : await this.timed(job, link, control.signal, timeoutMs);
    } finally {
      signal?.removeEventListener("abort", abort);
      this.running.delete(control);
    }
  }

  interrupt(): void {
    for (const control of this.running) control.abort();
    this.haltLeftovers(this.link, "interrupt");
  }

  /** Asks the worker something on the side, unless it is busy or takes longer than `patienceMs`. */
  async peek<T>(job: Job<T>, patienceMs: number): Promise<T | undefined> {
    if (!this.isIdle || this.link.isBusy) return undefined;
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<undefined>((resolve) => {
      timer = setTimeout(resolve, patienceMs, undefined);
    });
    const outcome = await Promise.race([job(this.link), late]);
    clearTimeout(timer);
    return outcome && !outcome.failure ? outcome.value : undefined;
  }

  setDisplay(target: Partial<DisplayTarget>): void {
    this.settings.display = { ...this.settings.display, ...target };
    this.link.post({ type: "display", target: this.settings.display });
  }

  /** Ends the worker. The next job starts another. */
  async retire(reason: string): Promise<void> {
    const { link } = this;
    clearTimeout(this.leftoverTimer);
    // Only plugins have objects to dispose of.
    if (this.settings.plugins.length > 0 && !link.ending) {
      const disposed = link.request("dispose");
      link.stop("interrupt");
      await disposed;
    }
    await link.end(plainFailure("Error", reason));
  }

  dispose(): Promise<void> {
    this.disposal ??= this.retire("The sandbox is disposed");
    return this.disposal;
  }

  private liveLink(): WorkerLink {
    if (this.link.ending) {
      this.link = new WorkerLink(this.settings, this.globals, this.owner);
      this.owner.onRestart();
    }
    return this.link;
  }

  private async timed<T>(
    job: Job<T>,
    link: WorkerLink,
    interruption: AbortSignal,
    timeoutMs: number,
  ): Promise<Outcome<T>> {
    const deadline = now() + timeoutMs;
    const timer = timerUntil(deadline, () => link.stop("timeout", timeoutMs));
    interruption.addEventListener("abort", () => link.stop("interrupt"));
    clearTimeout(this.leftoverTimer);
    try {
      return await job(link);
    } finally {
      clearTimeout(timer);
      clearTimeout(this.leftoverTimer);
      if (link.isActive && !link.ending)
        this.leftoverTimer = timerUntil(deadline, () => this.haltLeftovers(link, "timeout", timeoutMs))?.unref();
    }
  }

  /** Timers that a script leaves behind get the rest of its time, and no more. */
  private haltLeftovers(link: WorkerLink, reason: StopReason, timeoutMs?: number): void {
    if (!this.isIdle || !link.isActive || link.ending) return;
    const halted = link.request("halt").then(({ failure }) => {
      if (failure) this.owner.outbox.add({ name: "stream", event: { name: "stderr", text: `${failure.stack}\n` } });
    });
    this.queue = this.queue.then(() => halted);
    link.stop(reason, timeoutMs);
  }
}

function timerUntil(deadline: number, action: () => void): NodeJS.Timeout | undefined {
  const delay = Math.max(0, deadline - now());
  return delay > LONGEST_TIMER_MS ? undefined : setTimeout(action, delay);
}

/** In milliseconds. The global `performance` takes several of them to load. */
function now(): number {
  return 1000 * process.uptime();
}
