import { readFileSync } from "node:fs";
import { Engine, type EngineHooks } from "../../bindings/quickjs/engine.ts";
import { source } from "../../bindings/quickjs/generated/guest.ts";
import { packageFile } from "../package-file.ts";

const REHEARSAL_BYTES = 4 * 2 ** 20;
const REHEARSAL = `const guest = ${source}; guest.samples(); guest.defineLazily({}, ["a"]); await (0.5 * guest.keysOf(guest).length)`;

let compiled: Promise<WebAssembly.Module> | undefined;

/** One module for all workers of the process, which share the machine code that V8 makes for it. */
export function compiledEngine(): Promise<WebAssembly.Module> {
  compiled ??= rehearsed(new WebAssembly.Module(readFileSync(packageFile("dist/engine.wasm"))));
  return compiled;
}

/** V8 compiles each function when it is first called. This thread calls them while the first worker is still loading. */
async function rehearsed(wasm: WebAssembly.Module): Promise<WebAssembly.Module> {
  const engine = await Engine.create(wasm, REHEARSAL_BYTES, { shouldInterrupt: () => false } as EngineHooks);
  engine.evaluate(REHEARSAL, "<rehearsal>", "async");
  engine.runJobs(-1);
  return wasm;
}
