import type { MessagePort } from "node:worker_threads";
import { installHost } from "../../stdlib/core/host.ts";
import type { Question } from "../api/events.ts";
import type { FromWorker, Outcome, ToWorker, WorkerData } from "../link/protocol.ts";
import { Signals } from "../link/signals.ts";
import type { Parcel } from "../link/transfer.ts";
import { collectYoungGarbage } from "../platform/collector.ts";
import { withRelaxedSimd } from "../platform/v8-flags.ts";
import { warningsOn } from "../plugins/compiled-plugin.ts";
import { loadPlugins } from "../plugins/load.ts";
import { Failures } from "../runtime/failures.ts";
import { FileGate } from "../runtime/file-gate.ts";
import { Idleness } from "../runtime/idleness.ts";
import type { Language, StartLanguage } from "../runtime/language.ts";
import { MemoryMeter } from "../runtime/memory-meter.ts";
import { Output } from "../runtime/output.ts";
import { Panels } from "../runtime/panels.ts";
import { Queries } from "../runtime/queries.ts";
import { Scheduler } from "../runtime/scheduler.ts";
import { ScriptArguments } from "../runtime/script-arguments.ts";
import { Service } from "../runtime/service.ts";
import { stackText } from "../runtime/traceback.ts";

/** Wires the parts of the runtime to each other, to a language and to the main thread. */
export function serve<Value>(port: MessagePort, data: WorkerData, startLanguage: StartLanguage<Value>): void {
  // These two are there once the first request, `start`, has been carried out.
  let language: Language<Value>;
  let service: Service<Value>;

  const { settings, answers } = data;
  const post = (message: FromWorker): void => port.postMessage(message);
  const checkInterrupt = (): void => scheduler.checkInterrupt();
  const reserve = (bytes: number): void => memory.reserve(bytes);
  const ask = (question: Question): string => queries.ask(question);

  const signals = new Signals(data.signals);
  const idleness = new Idleness(port);
  const files = new FileGate(settings, ask);
  const failures = new Failures(settings, signals, () => language);
  const scheduler: Scheduler<Value> = new Scheduler(signals, {
    reserve,
    printStray: (error, context) =>
      output.write("stderr", `Uncaught ${context}${failures.describe(error).traceback.join("\n")}\n`),
    onHalt: () => queries.abandonAll(),
  });
  const output = new Output(post, signals, scheduler);
  const panels = new Panels<Value>(settings, output);
  const scriptArguments = new ScriptArguments(output, scheduler);
  const memory = new MemoryMeter(
    settings.memoryMb,
    {
      pause: (milliseconds) => {
        signals.sleep(milliseconds);
        checkInterrupt();
      },
      collect: () => language.collectGarbage(),
      collectYoung: collectYoungGarbage,
      shed: () => language.shed(),
    },
    settings.frontEnd,
  );
  const queries = new Queries(
    { post, signals, answers, canAsk: settings.canAsk, expectMessage: (is) => idleness.expectMessage(is) },
    {
      checkInterrupt,
      reserve,
      classOf: (instance) => language.classOf(instance),
      stackOf: (error) => stackText({ name: error.name, message: error.message, frames: language.framesOf(error) }),
    },
  );

  async function start(engine: WebAssembly.Module, globals: Parcel): Promise<void> {
    const map = await loadPlugins(settings.plugins);
    language = await startLanguage(engine, map, {
      settings,
      scheduler,
      output,
      panels,
      memory,
      files,
      scriptArguments,
      ask,
    });
    scheduler.drive(language.machine);
    installHost({
      checkInterrupt,
      reserve,
      authorize: (path, access) => files.open(path, access),
      whileSaving: (job) => signals.whileSaving(job),
      reportProgress: (label, done, total) => output.progress({ id: `library ${label}`, label, done, total }, true),
      warn: (message) => output.write("stderr", `Warning: ${message}\n`),
      advise: (message) => language.advise(message),
      withRelaxedSimd,
    });
    const warnings = settings.frontEnd === "program" ? [] : warningsOn(settings);
    const beginCell = (): void => {
      for (const warning of warnings.splice(0)) output.write("stderr", `Warning: ${warning}\n`);
      memory.beginCell();
      files.beginCell();
    };
    const hasPlugins = settings.plugins.length + settings.optionalPlugins.size > 0;
    service = new Service(language, scheduler, {
      output,
      panels,
      queries,
      files,
      idleness,
      scriptArguments,
      hasPlugins,
      beginCell,
    });
    scheduler.runTask(() => {
      for (const [name, value] of Object.entries(queries.unpack(globals) as object)) language.defineGlobal(name, value);
    });
    memory.begin();
  }

  async function reply({ id, name, args }: Extract<ToWorker, { type: "request" }>): Promise<void> {
    let outcome: Outcome<unknown>;
    try {
      outcome = { value: await Reflect.apply(name === "start" ? start : service[name], service, args) };
    } catch (error) {
      outcome = { failure: failures.describe(error) };
    }
    output.finishProgress();
    post({ type: "reply", id, outcome, isActive: scheduler.isActive });
  }

  port.on("message", (message: ToWorker) => {
    switch (message.type) {
      case "request":
        void reply(message);
        break;
      case "wake":
        scheduler.haltIfStopping();
        break;
      case "display":
        settings.display = message.target;
        break;
      case "settle":
        queries.settle(message.answer);
        break;
      case "release":
        queries.transfer.forget(message.target);
    }
  });

  // A plugin's timer that throws, or calls a script's function that does, must not cost the user their variables.
  process.on("uncaughtException", (error) => scheduler.reportStray(error));
}
