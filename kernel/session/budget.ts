import type { StopReason } from "../link/signals.ts";

const LONGEST_TIMER_MS = 2 ** 31 - 1;
const SHORTEST_TIMER_MS = 2;
/** A job may be between two requests when it is told to stop, so it is told again. */
const REMINDER_MS = 10;

/** The time that a call may take, from now on. */
export class Budget {
  private readonly deadline: number;
  private readonly cpuDeadline: number;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly limits: { timeoutMs: number; cpuMs: number },
    private readonly worker: { readonly cpuMs: number },
    private readonly interruption?: AbortSignal,
  ) {
    this.deadline = now() + limits.timeoutMs;
    this.cpuDeadline = limits.cpuMs === Infinity ? Infinity : worker.cpuMs + limits.cpuMs;
  }

  /** Calls `stop` from the time when the budget is spent, until `cancel`. It keeps no process alive. */
  watch(stop: (reason: StopReason, limitMs?: number) => void): void {
    this.cancel();
    const left = this.deadline - now();
    const cpuLeft = this.cpuDeadline === Infinity ? Infinity : this.cpuDeadline - this.worker.cpuMs;
    const isSpent = this.interruption?.aborted || Math.min(left, cpuLeft) <= 0;
    const delay = isSpent ? REMINDER_MS : Math.min(left, Math.max(cpuLeft, SHORTEST_TIMER_MS));
    if (delay <= LONGEST_TIMER_MS) this.timer = setTimeout(() => this.watch(stop), delay).unref();
    if (this.interruption?.aborted) stop("interrupt");
    else if (cpuLeft <= 0) stop("cpu", this.limits.cpuMs);
    else if (left <= 0) stop("timeout", this.limits.timeoutMs);
  }

  cancel(): void {
    clearTimeout(this.timer);
  }
}

/** In milliseconds. The global `performance` takes several of them to load. */
function now(): number {
  return 1000 * process.uptime();
}
