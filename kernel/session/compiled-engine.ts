import { readFileSync } from "node:fs";
import { packageFile } from "../platform/package-file.ts";
import { withLateOptimization } from "../platform/v8-flags.ts";

let compiled: WebAssembly.Module | undefined;
let isExitSoon: boolean = false;

/** For a process that ends with its script. A long script then reaches full speed a little later. */
export function expectEarlyExit(): void {
  isExitSoon = true;
}

/** One module for all workers of the process, which share the machine code that V8 makes for it. */
export function compiledEngine(): WebAssembly.Module {
  const compile = (): WebAssembly.Module => new WebAssembly.Module(readFileSync(packageFile("dist/engine.wasm")));
  compiled ??= isExitSoon ? withLateOptimization(compile) : compile();
  return compiled;
}
