// The entry of a sandbox's worker.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { Outcome, ToWorker, WorkerData } from "../link/protocol.ts";
import { Service } from "../runtime/service.ts";
import { Realm } from "./realm.ts";

const port = parentPort as MessagePort;
const realm = new Realm(workerData as WorkerData, port);
const service = new Service(realm);

async function reply({ id, name, args }: Extract<ToWorker, { type: "request" }>): Promise<void> {
  let outcome: Outcome<unknown>;
  try {
    outcome = { value: await Reflect.apply(service[name], service, args) };
  } catch (error) {
    outcome = { failure: realm.failures.describe(error) };
  }
  realm.output.finishProgress();
  realm.post({ type: "reply", id, outcome, isActive: realm.scheduler.isActive });
}

port.on("message", (message: ToWorker) => {
  switch (message.type) {
    case "request":
      void reply(message);
      break;
    case "wake":
      realm.scheduler.haltIfStopping();
      break;
    case "display":
      realm.settings.display = message.target;
      break;
    case "settle":
      realm.queries.settle(message.answer);
      break;
    case "release":
      realm.queries.transfer.forget(message.target);
  }
});

// A plugin's timer that throws, or calls a script's function that does, must not cost the user their variables.
process.on("uncaughtException", (error) => realm.scheduler.reportStray(error));
