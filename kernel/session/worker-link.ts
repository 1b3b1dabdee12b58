import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import type { SandboxOptions } from "../api/options.ts";
import { isEmbedded } from "../api/remedies.ts";
import { plainFailure, stopFailure } from "../link/failures.ts";
import { buffersToMove } from "../link/large-buffers.ts";
import type {
  Failure,
  FromWorker,
  Outcome,
  Query,
  Requests,
  Settings,
  ToWorker,
  WorkerData,
} from "../link/protocol.ts";
import { Signals, type StopReason } from "../link/signals.ts";
import { packageFile } from "../platform/package-file.ts";
import { processorTimeIn } from "../platform/thread-time.ts";
import { Budget } from "./budget.ts";
import { compiledEngine } from "./compiled-engine.ts";
import { HostCalls } from "./host-calls.ts";
import { liveWorkers } from "./live-workers.ts";
import type { Outbox } from "./outbox.ts";

/** How long a script may take to stop before its worker is ended. */
const GRACE_MS = 1500;
/** The engine checks its own 4 MB stack; its Wasm frames take many times as much of the thread's. */
const STACK_MB = 256;
/** V8's heap holds the compiler and the library's code besides the data that is charged. */
const BASE_HEAP_MB = 256;
/** The set-up script is the program's own, and may import more than an evaluation has time for. */
const LEAST_SETUP_MS = 30_000;
const RESTARTED = "was restarted and its variables were lost";

export interface LinkOwner {
  outbox: Outbox;
  ask: SandboxOptions["ask"];
  /** Runs a function that the script sent out. `isCurrent` tells whether it has survived all resets. */
  callScript(target: number, args: unknown[], isCurrent: () => boolean): Promise<unknown>;
}

/** One worker, from its start to its end. A sandbox gets a new one when it had to be ended. */
export class WorkerLink {
  readonly calls: HostCalls;
  /** Of the latest start, with its set-up script. */
  started: Promise<Outcome<void>>;
  /** Whether the script had timers or promises waiting when it last replied. */
  isActive: boolean = false;
  /** Why the worker is gone. */
  ending: Failure | undefined;
  private readonly signals: Signals = new Signals();
  private readonly worker: Worker;
  private readonly answers: MessagePort;
  private readonly waiting: Map<number, (outcome: Outcome<unknown>) => void> = new Map();
  private timeFile: string | undefined;
  /** `cpuMs` in the clean state. */
  private cleanCpuMs: number = 0;
  private finalCpuMs: number = 0;
  private forgetCalls: () => void;
  private lastId: number = 0;
  private watchdog: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly globals: object,
    private readonly owner: LinkOwner,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.answers = port1;
    this.worker = new Worker(packageFile("dist/worker.cjs"), {
      workerData: { settings, signals: this.signals.buffer, answers: port2 } satisfies WorkerData,
      transferList: [port2],
      resourceLimits: { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: BASE_HEAP_MB + 2 * settings.memoryMb },
      // The program's own flags, such as a loader or --input-type, are not meant for this file.
      execArgv: [],
    });
    liveWorkers.add(this.signals);
    this.worker.on("message", (message: FromWorker) => this.receive(message));
    this.worker.on("error", (error: NodeJS.ErrnoException) => void this.end(crashFailure(error)));
    this.worker.on("exit", () => void this.end(crashFailure(new Error("its worker exited"))));
    this.calls = new HostCalls(owner.ask, {
      post: (message) => this.post(message),
      callScript: (target, args, isCurrent) => owner.callScript(target, args, () => !this.ending && isCurrent()),
    });
    this.forgetCalls = this.calls.checkpoint();
    this.started = this.start();
  }

  get hasPlugins(): boolean {
    return this.settings.plugins.length + this.settings.optionalPlugins.size > 0;
  }

  /** Our own front ends would rather start sooner, and seldom reset. */
  private get isReusable(): boolean {
    return isEmbedded(this.settings.frontEnd);
  }

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  /** The worker's processor time since its clean state. Where the system cannot tell, the time that it has not waited. */
  get cpuMs(): number {
    if (this.ending) return this.finalCpuMs;
    const counted = this.timeFile === undefined ? undefined : processorTimeIn(this.timeFile);
    const total = counted ?? this.worker.performance.eventLoopUtilization().active - this.signals.blockedMs;
    return Math.max(0, total - this.cleanCpuMs);
  }

  /** Halts what scripts left running, and disposes of what they hold. */
  async windDown(): Promise<void> {
    const disposed = this.request("dispose");
    this.stop("interrupt");
    await disposed;
  }

  /** Goes back to the clean state, and says whether this worker could. */
  async reset(): Promise<boolean> {
    if (!this.isReusable || (await this.started).failure) return false;
    if (this.isActive || this.hasPlugins) await this.windDown();
    const outcome = await this.request("reset");
    if (outcome.failure || outcome.value === "needs a new thread") return false;
    this.forgetCalls();
    if (outcome.value === "needs a start") this.started = this.start();
    else this.cleanCpuMs += this.cpuMs;
    return true;
  }

  /** Resolves when the worker has replied and its output has been delivered. */
  async request<Name extends keyof Requests>(
    name: Name,
    ...args: Parameters<Requests[Name]>
  ): Promise<Outcome<ReturnType<Requests[Name]>>> {
    if (this.ending) return { failure: this.ending };
    const id = ++this.lastId;
    this.post({ type: "request", id, name, args });
    this.worker.ref();
    const outcome = await new Promise<Outcome<unknown>>((resolve) => this.waiting.set(id, resolve));
    if (outcome.failure?.stop) this.owner.outbox.hurry();
    await this.owner.outbox.flushed();
    return outcome as Outcome<ReturnType<Requests[Name]>>;
  }

  post(message: ToWorker): void {
    const answer = message.type === "settle" && "value" in message.answer && message.answer.value;
    this.worker.postMessage(message, buffersToMove(answer, ...(message.type === "request" ? message.args : [])));
  }

  /** Stops every request that is under way, and ends the worker if that takes too long. */
  stop(reason: StopReason, limitMs: number = 0): void {
    this.owner.outbox.hurry();
    if (!this.isBusy || this.signals.stop) return;
    this.signals.passedLimitMs = limitMs;
    this.signals.stop = reason;
    this.post({ type: "wake" });
    this.calls.cancelQuestions();
    const failure = stopFailure(reason, limitMs, `. It did not respond, so the sandbox ${RESTARTED}`);
    const giveUp = (): void => void this.end({ ...failure, hasLostVariables: true });
    // After a stall of this thread, the reply may be waiting behind the timer.
    this.watchdog = setTimeout(() => setImmediate(() => this.signals.stop && giveUp()), GRACE_MS);
  }

  /** Requests that are under way get `failure`. */
  async end(failure: Failure): Promise<void> {
    if (this.ending) return;
    this.finalCpuMs = this.cpuMs;
    this.ending = failure;
    clearTimeout(this.watchdog);
    // A worker that has died in a save would be waited for in vain.
    if (this.worker.threadId >= 0) this.signals.stopForGood();
    liveWorkers.delete(this.signals);
    this.calls.cancelQuestions();
    this.answers.close();
    if (!this.isBusy && failure.hasLostVariables) {
      this.owner.outbox.add({ name: "stream", event: { name: "stderr", text: `${failure.stack}\n` } });
    }
    for (const resolve of this.waiting.values()) resolve({ failure });
    this.waiting.clear();
    await this.worker.terminate();
  }

  private async start(): Promise<Outcome<void>> {
    const { setup, timeoutMs } = this.settings;
    try {
      const started = await this.request(
        "start",
        compiledEngine(this.settings.language),
        await this.calls.packGlobals(this.globals),
      );
      if (started.failure) return started;
      this.timeFile = started.value;
      const budget = new Budget({ timeoutMs: Math.max(timeoutMs, LEAST_SETUP_MS), cpuMs: Infinity }, this);
      budget.watch((reason, limitMs) => this.stop(reason, limitMs));
      let outcome: Outcome<void> = setup === undefined ? { value: undefined } : await this.request("setUp", setup);
      budget.cancel();
      if (!outcome.failure && this.isReusable) outcome = await this.request("snapshot");
      this.forgetCalls = this.calls.checkpoint();
      this.cleanCpuMs += this.cpuMs;
      return outcome;
    } catch (error) {
      return { failure: plainFailure((error as Error).name, (error as Error).message) };
    }
  }

  private receive(message: FromWorker): void {
    if (this.ending) return;
    switch (message.type) {
      case "output":
        this.owner.outbox.add(message.output, () => this.signals.addUnread(-message.size));
        break;
      case "query":
        void this.answer(message.id, message.query);
        break;
      case "release":
        this.calls.release(message.target);
        break;
      case "drop":
        this.calls.objects.drop(message.reference, message.count);
        break;
      case "reply":
        this.isActive = message.isActive;
        this.waiting.get(message.id)?.(message.outcome);
        this.waiting.delete(message.id);
        if (!this.isBusy) this.rest();
    }
  }

  private async answer(id: number, query: Query): Promise<void> {
    await this.owner.outbox.flushed();
    if (this.signals.stop) return;
    const answer = await this.calls.answer(id, query);
    this.answers.postMessage(answer, buffersToMove("value" in answer && answer.value));
    this.signals.ring();
  }

  /** An idle sandbox does not keep the process alive. */
  private rest(): void {
    clearTimeout(this.watchdog);
    this.signals.stop = undefined;
    this.worker.unref();
  }
}

function crashFailure(error: NodeJS.ErrnoException): Failure {
  const cause = error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "out of memory" : error.message;
  return {
    ...plainFailure("SandboxError", `The sandbox failed (${cause}), so it ${RESTARTED}`),
    hasLostVariables: true,
    isLimit: true,
  };
}
