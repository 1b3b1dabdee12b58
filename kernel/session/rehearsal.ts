import { availableParallelism } from "node:os";
import { Engine, type EngineHooks } from "../../bindings/quickjs/binary/engine.ts";
import { source as bindingsSource } from "../../bindings/quickjs/generated/guest.ts";
import { source as builtinsSource } from "../javascript/generated/guest.ts";
import { compiledEngine } from "./compiled-engine.ts";

const HEAP_BYTES = 2 ** 20;

const unexpected = (): never => {
  throw new Error("The rehearsal called its host");
};

const HOOKS: EngineHooks = {
  shouldInterrupt: () => false,
  onReferenceDropped: unexpected,
  onRejection: unexpected,
  toGuestError: unexpected,
  resolveModule: unexpected,
  loadModule: unexpected,
  collectHostGarbage: unexpected,
  onCrash: unexpected,
};

/**
 * V8 compiles each function of the engine when it is first called, and all threads share the result. While a worker
 * boots, the idle main thread makes those first calls for it, in an engine that runs only our own code and is dropped.
 */
export async function rehearse(): Promise<void> {
  if (availableParallelism() < 2) return;
  // Where there is no room for a second engine, the worker makes the calls itself.
  const engine = await Engine.create(compiledEngine(), HEAP_BYTES, HOOKS).catch(() => undefined);
  engine?.evaluate(`${bindingsSource}.samples(); ${builtinsSource}; await 0`, "<rehearsal>", "async");
  engine?.runJobs(1);
}
