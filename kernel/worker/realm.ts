import type { MessagePort } from "node:worker_threads";
import { Backend } from "../../bindings/quickjs/backend.ts";
import type { Engine } from "../../bindings/quickjs/binary/engine.ts";
import { GuestModule } from "../../bindings/quickjs/guest-module.ts";
import type { Slips } from "../../bindings/quickjs/slips.ts";
import { toGuest } from "../../bindings/quickjs/to-guest.ts";
import { installHost } from "../../stdlib/core/host.ts";
import { newBuiltinHost } from "../javascript/builtin-host.ts";
import { CELL_HELPERS } from "../javascript/compiler/emitter.ts";
import { Advice } from "../javascript/diagnostics/advice.ts";
import { Failures } from "../javascript/diagnostics/failures.ts";
import { MissingMembers } from "../javascript/diagnostics/missing-members.ts";
import { source } from "../javascript/generated/guest.ts";
import type * as Guest from "../javascript/guest/index.ts";
import { Reflector } from "../javascript/inspect/reflector.ts";
import { Rejections } from "../javascript/rejections.ts";
import { Modules } from "../javascript/sources/modules.ts";
import { Places } from "../javascript/sources/places.ts";
import { Units } from "../javascript/sources/units.ts";
import type { FromWorker, Settings, WorkerData } from "../link/protocol.ts";
import { Signals } from "../link/signals.ts";
import type { Parcel } from "../link/transfer.ts";
import { collectGarbage, collectYoungGarbage } from "../platform/collector.ts";
import { withRelaxedSimd } from "../platform/v8-flags.ts";
import { loadPlugins } from "../plugins/load.ts";
import { FileGate } from "../runtime/file-gate.ts";
import { Idleness } from "../runtime/idleness.ts";
import { MEGABYTE, MemoryMeter } from "../runtime/memory-meter.ts";
import { Output } from "../runtime/output.ts";
import { Queries } from "../runtime/queries.ts";
import { Scheduler } from "../runtime/scheduler.ts";
import { Timers } from "../runtime/timers.ts";

/** The parts of a sandbox's worker, which reach each other through this. */
export class Realm {
  readonly settings: Settings;
  readonly signals: Signals;
  readonly scheduler: Scheduler = new Scheduler(this);
  readonly rejections: Rejections = new Rejections(this);
  readonly timers: Timers = new Timers(this);
  readonly output: Output = new Output(this);
  readonly units: Units = new Units(this);
  readonly modules: Modules = new Modules(this);
  readonly failures: Failures = new Failures(this);
  readonly reflector: Reflector = new Reflector(this);
  readonly places: Places = new Places({
    callSite: () => this.engine.callSite,
    rawStack: () => this.engine.scope(() => this.engine.readString(this.guest.call("rawStack"))),
    framesOf: (rawStack) => this.failures.framesOf(rawStack),
  });
  readonly advice: Advice = new Advice(this.places, (text) => this.output.write("stderr", text));
  readonly queries: Queries;
  readonly idleness: Idleness;
  readonly files: FileGate;
  readonly memory: MemoryMeter;
  /** What `args` reads. */
  script: { name: string; args: string[] } = { name: "FILE", args: [] };
  /** These two are there once `start` has resolved. */
  backend!: Backend;
  guest!: GuestModule<typeof Guest>;

  constructor(
    { settings, signals, answers }: WorkerData,
    private readonly port: MessagePort,
  ) {
    this.settings = settings;
    this.signals = new Signals(signals);
    this.queries = new Queries(this, answers);
    this.idleness = new Idleness(port);
    this.files = new FileGate(settings, (question) => this.queries.ask(question));
    this.memory = new MemoryMeter(
      settings.memoryMb,
      {
        pause: (milliseconds) => {
          this.signals.sleep(milliseconds);
          this.scheduler.checkInterrupt();
        },
        collect: () => this.backend.collectGarbage(),
        collectYoung: collectYoungGarbage,
        shed: () => this.shedResults(),
      },
      settings.frontEnd,
    );
  }

  get engine(): Engine {
    return this.backend.engine;
  }

  post(message: FromWorker): void {
    this.port.postMessage(message);
  }

  async start(wasm: WebAssembly.Module, globals: Parcel): Promise<void> {
    const { scheduler, memory, modules, output } = this;
    const map = await loadPlugins(this.settings.plugins);
    this.backend = await Backend.create(wasm, this.settings.memoryMb * MEGABYTE, map, {
      shouldInterrupt: () => scheduler.isStopping,
      reserve: (bytes, kind) => memory.reserve(bytes, kind),
      runTask: (task) => scheduler.runTask(task),
      onStrayError: (error) => scheduler.reportStray(error),
      slips: slipsFor(this.advice, new MissingMembers(this.places, () => this.backend)),
      onRejection: (promise, isHandled) => this.rejections.note(promise, isHandled),
      resolveModule: (specifier, importer) => modules.resolve(specifier, importer),
      loadModule: (name) => modules.load(name),
      collectHostGarbage: collectGarbage,
      onCrash: crash,
    });
    installHost({
      checkInterrupt: () => scheduler.checkInterrupt(),
      reserve: (bytes) => memory.reserve(bytes),
      authorize: (path, access) => this.files.authorize(path, access),
      whileSaving: (job) => this.signals.whileSaving(job),
      reportProgress: (label, done, total) => output.progress({ id: `library ${label}`, label, done, total }, true),
      warn: (message) => output.write("stderr", `Warning: ${message}\n`),
      advise: (message) => this.advice.give(message),
      withRelaxedSimd,
    });
    scheduler.runTask(() => {
      const { backend, engine } = this;
      engine.evaluate(`let ${CELL_HELPERS};`, "<gluepad>");
      this.guest = new GuestModule(engine, source);
      this.guest.call("install", newBuiltinHost(this));
      for (const [name, value] of Object.entries(this.queries.unpack(globals) as object)) {
        this.guest.call("defineGlobal", engine.newString(name), toGuest(backend, value));
      }
    });
    memory.begin();
  }

  /** Results that are kept only as `Out[n]` give way when memory is short. Says whether there were any. */
  shedResults(): boolean {
    const hadAny = this.guest.test("forgetResults");
    if (hadAny) this.output.write("stderr", "Memory is short, so the results kept in Out were dropped.\n");
    return hadAny;
  }
}

function slipsFor(advice: Advice, members: MissingMembers): Slips {
  return {
    advise: (message) => advice.give(message),
    noteConversion: () => advice.noteConversion(),
    claimConversions: (count) => advice.claimConversions(count),
    noteMissingMember: (entry, object, name) => members.note(entry, object, name),
    whyUndefined: (side) => members.whyUndefined(side),
  };
}

/** The engine's state cannot be trusted, so the worker ends; the sandbox tells the user and starts another. */
function crash(): never {
  process.exit(1);
}
