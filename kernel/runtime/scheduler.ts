import type { Machine } from "../../bindings/backend/machine.ts";
import type { Signals } from "../link/signals.ts";
import { Timers } from "./timers.ts";

const JOBS_BETWEEN_CHECKS = 64;

/** The script was told to stop. `trace` is the engine's stack at that moment, if it was running. */
export class Stopped extends Error {
  constructor(readonly trace: string = "") {
    super("The script was stopped");
  }
}

interface Hooks {
  reserve(bytes: number): void;
  /** Shows an error that nothing caught. */
  printStray(error: unknown, context: string): void;
  /** Hands on what the script has written into the library values of live objects. */
  deliverWrites(): void;
  onHalt(): void;
}

interface Wait<Value> {
  /** Absent for a wait that only a halt ends. */
  promise?: Value;
  resolve(): void;
  reject(reason: unknown): void;
}

/** Runs guest code in turns. A turn ends with its jobs, or, when told to stop, with all that was pending. */
export class Scheduler<Value = unknown> {
  readonly timers: Timers;
  /** Whether an error that nothing catches ends the run, rather than being printed. */
  areStraysFatal: boolean = false;
  /** Whether the latest turn was cut short. */
  wasTurnStopped: boolean = false;
  private isInTurn: boolean = false;
  private abortion: { reason: unknown } | undefined;
  private trace: string = "";
  private readonly waits: Set<Wait<Value>> = new Set();
  private machine!: Machine<Value>;

  constructor(
    private readonly signals: Signals,
    private readonly hooks: Hooks,
  ) {
    this.timers = new Timers(this, hooks.reserve);
  }

  /** An engine polls the scheduler while it starts, so it comes later. There are no turns before that. */
  drive(machine: Machine<Value>): void {
    this.machine = machine;
  }

  get isStopping(): boolean {
    return this.abortion !== undefined || this.signals.stop !== undefined;
  }

  /** Whether a script can still wake up by itself. */
  get isActive(): boolean {
    return this.timers.areSet || this.machine?.isWaitingForHost === true;
  }

  checkInterrupt(): void {
    if (this.isStopping) throw new Stopped();
  }

  /** Stops the script from within, where it cannot catch it. What is waiting for it fails with `reason`. */
  abort(reason: unknown): void {
    this.abortion ??= { reason };
    this.haltIfStopping();
  }

  runTask<T>(task: () => T): T {
    if (this.isInTurn) return task();
    this.isInTurn = true;
    try {
      this.machine.beginTurn();
      return this.machine.scope(task);
    } catch (error) {
      if (!this.isStopping) throw error;
      this.noteTrace(error);
      throw this.reasonToStop();
    } finally {
      this.finishTurn();
    }
  }

  /** Runs `start`, waits for its result if that is a promise, and gives what `finish` makes of the value. */
  async settle<T>(start: () => Value, finish: (value: Value) => T): Promise<T> {
    const { machine } = this;
    let kept: Value | undefined;
    try {
      await new Promise<void>((resolve, reject) =>
        this.runTask(() => {
          kept = machine.keep(start());
          this.waits.add({ promise: kept, resolve, reject });
        }),
      );
      return this.runTask(() => finish(machine.resultOf(kept as Value)));
    } finally {
      if (kept !== undefined) machine.release(kept);
    }
  }

  /** Waits for something of the host's, unless the script is stopped first. */
  until<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const wait = { resolve: (): void => {}, reject };
      this.waits.add(wait);
      promise.then(resolve, reject).finally(() => this.waits.delete(wait));
    });
  }

  haltIfStopping(): void {
    if (!this.isInTurn && this.isStopping) this.halt();
  }

  reportStray(error: unknown, context: string = ""): void {
    if (this.isStopping || error instanceof Stopped) this.noteTrace(error);
    else if (this.areStraysFatal) this.abort(error);
    else this.hooks.printStray(error, context);
  }

  private finishTurn(): void {
    const { machine } = this;
    do {
      while (machine.hasJobs && !this.isStopping) this.attempt(() => machine.runJobs(JOBS_BETWEEN_CHECKS));
      if (!this.isStopping) this.deliverWrites();
      if (!this.isStopping) this.resolveWaits();
      this.attempt(() => machine.afterJobs());
    } while (machine.hasJobs && !this.isStopping);
    this.isInTurn = false;
    this.wasTurnStopped = this.isStopping;
    this.haltIfStopping();
  }

  /** No script is in a place to catch the failure, and its evaluation must not seem to have succeeded. */
  private deliverWrites(): void {
    try {
      this.machine.assignChanges?.();
      this.hooks.deliverWrites();
    } catch (error) {
      if (this.waits.size > 0 && !this.isStopping) this.abort(error);
      else this.reportStray(error);
    }
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.reportStray(error);
    }
  }

  private resolveWaits(): void {
    for (const wait of this.waits) {
      if (wait.promise === undefined || !this.machine.claimIfSettled(wait.promise)) continue;
      this.waits.delete(wait);
      wait.resolve();
    }
  }

  private noteTrace(error: unknown): void {
    this.trace ||= this.machine?.traceOf(error) ?? "";
  }

  private reasonToStop(): unknown {
    return this.abortion ? this.abortion.reason : new Stopped(this.trace);
  }

  private halt(): void {
    this.timers.clearAll();
    this.hooks.onHalt();
    this.machine?.abandonJobs();
    const reason = this.reasonToStop();
    for (const { reject } of this.waits) reject(reason);
    this.waits.clear();
    this.abortion = undefined;
    this.trace = "";
  }
}
