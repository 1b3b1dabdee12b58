import type { DisplayTarget, Limits } from "../api/events.ts";
import { plainFailure, stopFailure } from "../link/failures.ts";
import type { Outcome, Settings } from "../link/protocol.ts";
import type { StopReason } from "../link/signals.ts";
import { Budget } from "./budget.ts";
import { type LinkOwner, WorkerLink } from "./worker-link.ts";

export type Job<T> = (link: WorkerLink) => Promise<Outcome<T>>;

/** Runs jobs one at a time within the time limit, on a worker that is replaced when it has ended. */
export class Supervisor {
  private link: WorkerLink;
  private queue: Promise<unknown> = Promise.resolve();
  /** One for each job under way. */
  private readonly running: Set<AbortController> = new Set();
  /** That of the latest job, while its timers run. */
  private leftovers: Budget | undefined;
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
    return !this.isIdle && this.link.calls.isPending;
  }

  /** A job whose signal aborts while it waits for its turn is over at once. */
  enqueue<T>(job: Job<T>, limits: Limits = {}): Promise<Outcome<T>> {
    const { signal } = limits;
    return new Promise((resolve, reject) => {
      const giveUp = (): void => resolve({ failure: stopFailure("interrupt", 0) });
      signal?.addEventListener("abort", giveUp);
      this.queue = this.queue.then(() => {
        signal?.removeEventListener("abort", giveUp);
        return this.runNow(job, limits).then(resolve, reject);
      });
    });
  }

  async runNow<T>(job: Job<T>, limits: Limits = {}): Promise<Outcome<T>> {
    const { signal, timeoutMs = this.settings.timeoutMs, cpuMs = this.settings.cpuMs } = limits;
    if (this.disposal) return { failure: plainFailure("Error", "The sandbox is disposed") };
    const control = new AbortController();
    const abort = (): void => control.abort();
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    this.running.add(control);
    try {
      const link = this.liveLink();
      const started = await link.started;
      if (started.failure) {
        await link.end(started.failure);
        return started;
      }
      return control.signal.aborted
        ? { failure: stopFailure("interrupt", 0) }
        : await this.timed(job, link, control.signal, { timeoutMs, cpuMs });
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

  /** Goes back to the clean state, on the same worker if it can. */
  reset(): Promise<Outcome<void>> {
    this.queue = this.queue.then(async () => {
      this.leftovers?.cancel();
      if (await this.link.reset()) this.owner.onRestart();
      else await this.retire("The sandbox was reset");
    });
    return this.enqueue((link) => link.started);
  }

  dispose(): Promise<void> {
    this.disposal ??= this.retire("The sandbox is disposed");
    return this.disposal;
  }

  /** Ends the worker. The next job starts another. */
  private async retire(reason: string): Promise<void> {
    const { link } = this;
    this.leftovers?.cancel();
    // Only plugins have objects to dispose of.
    if (link.hasPlugins && !link.ending) await link.windDown();
    await link.end(plainFailure("Error", reason));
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
    limits: { timeoutMs: number; cpuMs: number },
  ): Promise<Outcome<T>> {
    // It starts first, so that its account of processor time has all that the budget counts.
    const outcome = job(link);
    const budget = new Budget(limits, link, interruption);
    const watch = (): void => budget.watch((reason, limitMs) => link.stop(reason, limitMs));
    watch();
    interruption.addEventListener("abort", watch);
    this.leftovers?.cancel();
    try {
      return await outcome;
    } finally {
      budget.cancel();
      this.leftovers?.cancel();
      interruption.removeEventListener("abort", watch);
      if (link.isActive && !link.ending) {
        this.leftovers = budget;
        budget.watch((reason, limitMs) => this.haltLeftovers(link, reason, limitMs));
      }
    }
  }

  /** Timers that a script leaves behind get the rest of its time, and no more. */
  private haltLeftovers(link: WorkerLink, reason: StopReason, limitMs?: number): void {
    if (this.isIdle) this.leftovers?.cancel();
    if (!this.isIdle || !link.isActive || link.ending) return;
    const halted = link.request("halt").then(({ failure }) => {
      if (failure) this.owner.outbox.add({ name: "stream", event: { name: "stderr", text: `${failure.stack}\n` } });
    });
    this.queue = this.queue.then(() => halted);
    link.stop(reason, limitMs);
  }
}
