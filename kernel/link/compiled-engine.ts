import { readFileSync } from "node:fs";
import { packageFile } from "../package-file.ts";
import { withLateOptimization } from "../v8-flags.ts";

let compiled: WebAssembly.Module | undefined;

/** One module for all workers of the process, which share the machine code that V8 makes for it. */
export function compiledEngine(): WebAssembly.Module {
  compiled ??= withLateOptimization(() => new WebAssembly.Module(readFileSync(packageFile("dist/engine.wasm"))));
  return compiled;
}
