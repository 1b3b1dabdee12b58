import type { MessagePort } from "node:worker_threads";
import { LostError } from "../../bindings/backend/errors.ts";
import { buffersToMove } from "../link/large-buffers.ts";
import type { FromWorker, Outcome, Requests, ThreadRequest, ToWorker, WorkerData } from "../link/protocol.ts";
import { Signals } from "../link/signals.ts";
import { collectYoungGarbage } from "../platform/collector.ts";
import { ownTimeFile } from "../platform/thread-time.ts";
import { countTouches } from "../plugins/shared-state.ts";
import { hasRunPlugins } from "../plugins/start.ts";
import { Idleness } from "../runtime/idleness.ts";
import type { StartLanguage } from "../runtime/language.ts";
import { MemoryMeter } from "../runtime/memory-meter.ts";
import type { Handlers } from "../runtime/service.ts";
import { Session, type Thread } from "./session.ts";

/** Connects the main thread to a session, and to the next one after a reset. */
export function serve<Value>(port: MessagePort, data: WorkerData, startLanguage: StartLanguage<Value>): void {
  const { settings, answers } = data;
  const post = (message: FromWorker): void => port.postMessage(message, buffersToMove(parcelIn(message)));
  const signals = new Signals(data.signals);
  const memory = new MemoryMeter(
    settings.memoryMb,
    {
      pause: (milliseconds) => {
        signals.sleep(milliseconds);
        session.scheduler.checkInterrupt();
      },
      collect: () => session.queries.borrowing.sweep(),
      collectYoung: (bytes) => {
        session.language.noteLargeData?.(bytes);
        collectYoungGarbage();
      },
      shed: () => session.language.shed(),
    },
    settings.frontEnd,
  );
  const thread: Thread = { settings, signals, answers, idleness: new Idleness(port), memory, post };
  let session: Session<Value> = new Session(thread);
  let restore: (() => boolean) | undefined;
  let clean = { work: 0, touches: 0 };

  const handlers: Handlers<ThreadRequest> = {
    start: async (engine, globals) => {
      await session.start(startLanguage, engine);
      session.service.defineGlobals(globals);
      memory.begin();
      return ownTimeFile();
    },
    snapshot: () => {
      restore = hasRunPlugins() && !settings.isPooled ? undefined : session.snapshot();
      clean = { work: workUnderWay(), touches: countTouches() };
      memory.beginClean();
    },
    reset: () => {
      session.service.dispose();
      // A plugin's work ends only with its thread, and it may have kept what the setup gave it.
      const isAsItWas = (): boolean => workUnderWay() <= clean.work && countTouches() === clean.touches;
      if (hasRunPlugins() && !(settings.isPooled && restore && isAsItWas())) return "needs a new thread";
      memory.forgive();
      if (restore) return restore() && memory.beginClean() ? "restored" : "needs a new thread";
      session = new Session(thread);
      return "needs a start";
    },
  };

  async function reply({ id, name, args }: Extract<ToWorker, { type: "request" }>): Promise<void> {
    const { service, failures, output, scheduler } = session;
    const handler = (name in handlers ? handlers : service) as Handlers<keyof Requests>;
    let outcome: Outcome<unknown>;
    try {
      outcome = { value: await Reflect.apply(handler[name], handler, args) };
    } catch (error) {
      const failure = failures.describe(error);
      const hasFields = (name === "evaluate" || name === "call") && !failure.stop && !failure.isLimit;
      outcome = { failure: hasFields ? { ...failure, fields: service.fieldsOf(error) } : failure };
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
        session.scheduler.haltIfStopping();
        break;
      case "display":
        settings.display = message.target;
        break;
      case "settle":
        session.queries.settle(message.answer);
        break;
      case "release":
        session.queries.transfer.forget(message.target);
    }
  });

  // A plugin's timer that throws, or calls a script's function that does, must not cost the user their variables.
  process.on("uncaughtException", (error) => error instanceof LostError || session.scheduler.reportStray(error));
}

/** How many timers, requests and connections keep the thread alive. Its ports are our own, and those of its output. */
function workUnderWay(): number {
  return process.getActiveResourcesInfo().filter((kind) => kind !== "MessagePort").length;
}

function parcelIn(message: FromWorker): unknown {
  if (message.type === "query") return "args" in message.query && message.query.args;
  return message.type === "reply" && !message.outcome.failure && message.outcome.value;
}
