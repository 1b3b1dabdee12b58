import type { MessagePort } from "node:worker_threads";
import type { Snapshot } from "../../bindings/backend/machine.ts";
import { needsDisposal } from "../../bindings/backend/ownership.ts";
import { isEntry } from "../../bindings/glue/map.ts";
import { installHost } from "../../stdlib/core/host.ts";
import * as library from "../../stdlib/index.ts";
import type { Question } from "../api/events.ts";
import type { FromWorker, Settings } from "../link/protocol.ts";
import type { Signals } from "../link/signals.ts";
import { withRelaxedSimd } from "../platform/v8-flags.ts";
import { warningsOn } from "../plugins/compiled-plugin.ts";
import { loadPlugins } from "../plugins/load.ts";
import { Failures } from "../runtime/failures.ts";
import { FileGate } from "../runtime/file-gate.ts";
import type { Idleness } from "../runtime/idleness.ts";
import type { Language, Loan, StartLanguage } from "../runtime/language.ts";
import type { MemoryMeter } from "../runtime/memory-meter.ts";
import { Output } from "../runtime/output.ts";
import { Panels } from "../runtime/panels.ts";
import { Queries } from "../runtime/queries.ts";
import { reachableFrom, rollbackOf } from "../runtime/rollback.ts";
import { Scheduler } from "../runtime/scheduler.ts";
import { ScriptArguments } from "../runtime/script-arguments.ts";
import { Service } from "../runtime/service.ts";
import { stackText } from "../runtime/traceback.ts";

/** More take as long to roll back as to make anew, and their records would take tens of megabytes. */
const MOST_HOST_OBJECTS = 20_000;
const LIBRARY: ReadonlySet<unknown> = new Set(Object.values(library));

/** What lasts for as long as the worker. None of it holds anything of a script's. */
export interface Thread {
  settings: Settings;
  signals: Signals;
  answers: MessagePort;
  idleness: Idleness;
  memory: MemoryMeter;
  post(message: FromWorker): void;
}

/** All that scripts can change: a language and the parts of the runtime around it. A reset rolls it back or makes another. */
export class Session<Value> {
  readonly scheduler: Scheduler<Value>;
  readonly output: Output;
  readonly queries: Queries;
  readonly failures: Failures;
  /** These two are there once it has started. */
  language!: Language<Value>;
  service!: Service<Value>;

  constructor(private readonly thread: Thread) {
    const { settings, signals, answers, idleness, memory, post } = thread;
    const reserve = (bytes: number): void => memory.reserve(bytes);
    this.failures = new Failures(settings, signals, memory, () => this.language);
    this.scheduler = new Scheduler(signals, {
      reserve,
      printStray: (error, context) =>
        this.output.write("stderr", `Uncaught ${context}${this.failures.describe(error).traceback.join("\n")}\n`),
      deliverWrites: () => this.queries.borrowing.writeAllBack(),
      onHalt: () => this.queries.abandonAll(),
    });
    this.output = new Output(post, signals, this.scheduler);
    this.queries = new Queries(
      { post, signals, answers, canAsk: settings.canAsk, expectMessage: (is) => idleness.expectMessage(is) },
      {
        checkInterrupt: () => this.scheduler.checkInterrupt(),
        reserve,
        collectGarbage: () => this.language.collectGarbage(),
        catalog: () => this.language.catalog,
        stackOf: (error) =>
          stackText({ name: error.name, message: error.message, frames: this.language.framesOf?.(error) ?? [] }),
      },
    );
  }

  async start(startLanguage: StartLanguage<Value>, engine: WebAssembly.Module): Promise<void> {
    const { scheduler, output, queries } = this;
    const { settings, signals, idleness, memory } = this.thread;
    const ask = (question: Question): string => queries.ask(question);
    const files = new FileGate(settings, ask);
    const panels = new Panels<Value>(settings, output);
    const scriptArguments = new ScriptArguments(output, scheduler);
    const loan: Loan = { settings, scheduler, output, panels, memory, files, scriptArguments, ask };
    // A program has been told what its plugins' types showed, and may never listen to its scripts' output.
    const isProgram = settings.frontEnd === "program";
    const warnings = isProgram ? [] : warningsOn(settings);
    const map = await loadPlugins(settings.plugins, {
      hasOptional: settings.optionalPlugins.size > 0,
      warn: (warning) => (isProgram ? process.emitWarning(warning, "PluginWarning") : warnings.push(warning)),
    });
    const language = await startLanguage(engine, map, loan);
    this.language = language;
    scheduler.drive(language.machine);
    installHost({
      checkInterrupt: () => scheduler.checkInterrupt(),
      reserve: (bytes) => memory.reserve(bytes),
      authorize: (path, access) => files.open(path, access),
      whileSaving: (job) => signals.whileSaving(job),
      reportProgress: (label, done, total) => output.progress({ id: `library ${label}`, label, done, total }, true),
      warn: (message) => output.write("stderr", `Warning: ${message}\n`),
      advise: (message) => language.advise(message),
      withRelaxedSimd,
    });
    const beginCell = (): void => {
      for (const warning of warnings.splice(0)) output.write("stderr", `Warning: ${warning}\n`);
      memory.beginCell();
      files.beginCell();
    };
    this.service = new Service(language, scheduler, {
      output,
      panels,
      queries,
      files,
      memory,
      idleness,
      scriptArguments,
      hasPlugins: settings.plugins.length + settings.optionalPlugins.size > 0,
      beginCell,
    });
  }

  /** Gives a function that takes the idle session back to this moment, unless scripts hold what cannot be put back. */
  snapshot(): Snapshot["restore"] | undefined {
    const { hostObjects } = this.language.usage();
    if (hostObjects.length > MOST_HOST_OBJECTS || !hostObjects.every((one) => this.canRollBack(one))) return undefined;
    const snapshot = this.language.snapshot();
    const { thread } = this;
    const files = [...(thread.settings.files?.values() ?? [])].map(({ buffer }) => buffer);
    const shared = new Set([...Object.values(thread), ...files, ...snapshot.shared]);
    const isShared = (object: object): boolean =>
      shared.has(ArrayBuffer.isView(object) ? object.buffer : object) || isEntry(object);
    const rollBack = rollbackOf(reachableFrom([this, snapshot.parts], isShared));
    return () => {
      const isRestored = snapshot.restore();
      if (isRestored) rollBack();
      return isRestored;
    };
  }

  /** An iterator cannot be opened again, and a plugin's object may have state that no field shows. */
  private canRollBack(object: object): boolean {
    const host = this.language.catalog.classOf(object)?.host;
    const isPlugins = host && !LIBRARY.has(host) && !this.queries.mirrors.referenceTo(object);
    return !isPlugins && !needsDisposal(object);
  }
}
