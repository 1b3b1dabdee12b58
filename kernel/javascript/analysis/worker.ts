import { parentPort, workerData } from "node:worker_threads";
import { withBuiltins } from "../../library/builtins.ts";
import { loadPlugins } from "../../plugins/load.ts";
import type { Reply, Request } from "./protocol.ts";
import { Analyzer } from "./typed/analyzer.ts";

const analyzer = new Analyzer(withBuiltins(await loadPlugins(workerData, { outlineOnly: true })));

parentPort?.on("message", ({ id, method, args }: Request) => {
  const reply: Reply = { id, result: undefined };
  try {
    reply.result = Reflect.apply(analyzer[method], analyzer, args);
  } catch {
    // The compiler can fail on half-typed or very deep code. The caller then answers from names alone.
  }
  parentPort?.postMessage(reply);
});
