import type { Boundary } from "../backend/boundary.ts";
import type { Host } from "../backend/host.ts";
import type { Machine } from "../backend/machine.ts";
import { type Engine, LuaException } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";
import type { BackendSupport } from "./support.ts";

type Outcome<T> = { value: T } | { error: unknown };

/** A chunk or a call, in a coroutine of its own. */
class Task {
  awaited: object | undefined;
  outcome: Outcome<Handle> | undefined;

  constructor(readonly coroutine: Handle) {}
}

/** Lua as it is run in turns. Code waits for a promise of the host's by yielding, and goes on when that has settled. */
export class Tasks implements Machine<Handle> {
  /** By the address of the coroutine. */
  private readonly unfinished: Map<number, Task> = new Map();
  private readonly ready: Task[] = [];
  private readonly pending: Set<object> = new Set();
  private readonly outcomes: WeakMap<object, Outcome<unknown>> = new WeakMap();
  /** The failures of promises that nothing has awaited yet. */
  private readonly unheard: Map<object, unknown> = new Map();

  constructor(
    private readonly engine: Engine,
    private readonly support: BackendSupport,
    private readonly boundary: Boundary<Handle>,
    private readonly host: Pick<Host<Handle>, "runTask" | "onStrayError">,
  ) {}

  /** Gives the function's result, or something to wait for. */
  start(fn: Handle, args: Handle[]): Handle {
    const { engine } = this;
    const task = new Task(engine.keep(engine.newThread()));
    this.unfinished.set(engine.addressOf(task.coroutine), task);
    return this.advance(task, [this.support.get("run"), fn, ...args]) ?? this.boundary.objects.add(task);
  }

  newPromise(promise: Promise<unknown>): Handle {
    const settle = (outcome: Outcome<unknown>): void => {
      this.outcomes.set(promise, outcome);
      if (!this.pending.delete(promise)) return;
      if ("error" in outcome) this.unheard.set(promise, outcome.error);
      this.ready.push(...[...this.unfinished.values()].filter(({ awaited }) => awaited === promise));
      this.host.runTask(() => {});
    };
    this.pending.add(promise);
    promise
      .then(
        (value) => settle({ value }),
        (error) => settle({ error }),
      )
      .catch((error) => this.host.onStrayError(error));
    return this.engine.setMetatable(this.boundary.objects.add(promise), this.support.get("Promise"));
  }

  /** Says whether the running task has to yield. */
  waitFor(promise: object): boolean {
    if (this.outcomes.has(promise)) return false;
    const task = this.unfinished.get(this.engine.yieldableThread ?? 0);
    if (!task) throw new Error("await cannot wait inside a coroutine, or in a function that a library calls");
    task.awaited = promise;
    this.pending.add(promise);
    return true;
  }

  outcomeOf(promise: object): unknown {
    const outcome = this.outcomes.get(promise) ?? { error: new Error("await was resumed before its promise settled") };
    this.unheard.delete(promise);
    if ("error" in outcome) throw outcome.error;
    return outcome.value;
  }

  beginTurn(): void {
    this.engine.beginTurn();
  }

  scope<T>(action: () => T): T {
    return this.engine.scope(action);
  }

  keep(value: Handle): Handle {
    return this.engine.keep(value);
  }

  release(kept: Handle): void {
    this.engine.release(kept);
  }

  get hasJobs(): boolean {
    return this.ready.length > 0;
  }

  runJobs(most: number): void {
    for (const task of this.ready.splice(0, most)) {
      try {
        this.scope(() => {
          const result = this.advance(task, []);
          if (result !== undefined) task.outcome = { value: this.keep(result) };
        });
      } catch (error) {
        task.outcome = { error };
        // That is how a stop gets its trace.
        if (this.engine.isStopping) throw error;
      }
    }
  }

  afterJobs(): void {
    this.boundary.objects.disposeDropped();
    if (this.unfinished.size > 0) return;
    for (const error of this.unheard.values()) this.host.onStrayError(error);
    this.unheard.clear();
  }

  get isWaitingForHost(): boolean {
    return this.pending.size > 0;
  }

  abandonJobs(): void {
    for (const { coroutine } of this.unfinished.values()) this.release(coroutine);
    for (const collection of [this.unfinished, this.pending, this.unheard]) collection.clear();
    this.ready.length = 0;
  }

  claimIfSettled(value: Handle): boolean {
    const task = this.scope(() => this.boundary.objects.hostOf(value));
    return !(task instanceof Task) || task.outcome !== undefined;
  }

  resultOf(settled: Handle): Handle {
    const task = this.boundary.objects.hostOf(settled);
    if (!(task instanceof Task && task.outcome)) return settled;
    if ("error" in task.outcome) throw task.outcome.error;
    this.engine.retainer.releaseWith(task, task.outcome.value);
    return task.outcome.value;
  }

  traceOf(error: unknown): string {
    return error instanceof LuaException && error.trace.length > 0 ? JSON.stringify(error.trace) : "";
  }

  /** Gives the result, or undefined if the task waits. */
  private advance(task: Task, values: Handle[]): Handle | undefined {
    const { engine } = this;
    const address = engine.addressOf(task.coroutine);
    task.awaited = undefined;
    try {
      const result = engine.resume(task.coroutine, values);
      if (result === undefined && !task.awaited) throw new Error("attempt to yield from outside a coroutine");
      return result;
    } finally {
      if (!task.awaited && this.unfinished.delete(address)) this.release(task.coroutine);
    }
  }
}
