import { GuestException, type Handle } from "../../bindings/quickjs/binary/engine.ts";
import type { Realm } from "../worker/realm.ts";

const JOBS_BETWEEN_CHECKS = 64;

/** The script was told to stop. `trace` is the engine's stack at that moment, if it was running. */
export class Stopped extends Error {
  constructor(readonly trace: string = "") {
    super("The script was stopped");
  }
}

interface Wait {
  /** Absent for a wait that only a halt ends. */
  promise?: Handle;
  resolve(): void;
  reject(reason: unknown): void;
}

/** Runs guest code in turns. A turn ends with its promise jobs, or, when told to stop, with all that was pending. */
export class Scheduler {
  /** Whether an error that nothing catches ends the run, rather than being printed. */
  areStraysFatal: boolean = false;
  /** Whether the latest turn was cut short. */
  wasTurnStopped: boolean = false;
  private isInTurn: boolean = false;
  private abortion: { reason: unknown } | undefined;
  private trace: string = "";
  private readonly waits: Set<Wait> = new Set();

  constructor(private readonly realm: Realm) {}

  get isStopping(): boolean {
    return this.abortion !== undefined || this.realm.signals.stop !== undefined;
  }

  /** Whether a script can still wake up by itself. */
  get isActive(): boolean {
    return this.realm.timers.areSet || this.realm.backend?.promises.arePending === true;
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
      this.realm.backend.beginTurn();
      return this.realm.engine.scope(task);
    } catch (error) {
      if (!this.isStopping) throw error;
      this.noteTrace(error);
      throw this.reasonToStop();
    } finally {
      this.finishTurn();
    }
  }

  /** Runs `start`, waits for its result if that is a promise, and gives what `finish` makes of the value. */
  async settle<T>(start: () => Handle, finish: (value: Handle) => T): Promise<T> {
    const { engine, backend } = this.realm;
    let kept: Handle | undefined;
    try {
      await new Promise<void>((resolve, reject) =>
        this.runTask(() => {
          kept = engine.keep(start());
          if (backend.kindOf(kept) === "Promise") this.waits.add({ promise: kept, resolve, reject });
          else resolve();
        }),
      );
      const result = kept as Handle;
      return this.runTask(() => {
        if (backend.kindOf(result) !== "Promise") return finish(result);
        if (engine.stateOf(result) === "fulfilled") return finish(engine.resultOf(result));
        throw engine.exceptionFor(engine.keep(engine.resultOf(result)));
      });
    } finally {
      if (kept !== undefined) engine.release(kept);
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
    else
      this.realm.output.write(
        "stderr",
        `Uncaught ${context}${this.realm.failures.describe(error).traceback.join("\n")}\n`,
      );
  }

  private finishTurn(): void {
    const { engine, backend } = this.realm;
    do {
      while (engine.hasJobs && !this.isStopping) this.attempt(() => engine.runJobs(JOBS_BETWEEN_CHECKS));
      if (!this.isStopping) this.resolveWaits();
      this.attempt(() => this.realm.rejections.report());
      backend.objects.disposeDropped();
    } while (engine.hasJobs && !this.isStopping);
    this.isInTurn = false;
    this.wasTurnStopped = this.isStopping;
    this.haltIfStopping();
  }

  private attempt(action: () => void): void {
    try {
      this.realm.engine.scope(action);
    } catch (error) {
      this.reportStray(error);
    }
  }

  /** Looking at their state takes none of the guest's memory, so it works when that is full. */
  private resolveWaits(): void {
    for (const wait of this.waits) {
      if (wait.promise === undefined || this.realm.engine.stateOf(wait.promise) === "pending") continue;
      this.waits.delete(wait);
      this.realm.rejections.forget(wait.promise);
      wait.resolve();
    }
  }

  private noteTrace(error: unknown): void {
    if (error instanceof GuestException) this.trace ||= this.realm.failures.rawStackOf(error.value);
  }

  private reasonToStop(): unknown {
    return this.abortion ? this.abortion.reason : new Stopped(this.trace);
  }

  private halt(): void {
    const { timers, backend, engine, queries } = this.realm;
    timers.clearAll();
    queries.abandonAll();
    backend.promises.abandonAll();
    engine.discardJobs();
    this.realm.rejections.clear();
    const reason = this.reasonToStop();
    for (const { reject } of this.waits) reject(reason);
    this.waits.clear();
    this.abortion = undefined;
    this.trace = "";
  }
}
