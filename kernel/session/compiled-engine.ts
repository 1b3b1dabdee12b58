import { readFileSync } from "node:fs";
import type { LanguageName } from "../api/languages.ts";
import { packageFile } from "../platform/package-file.ts";
import { withLateOptimization } from "../platform/v8-flags.ts";

const FILES: Record<LanguageName, string> = { typescript: "dist/engine.wasm", lua: "dist/lua.wasm" };

const compiled: Partial<Record<LanguageName, WebAssembly.Module>> = {};
let isExitSoon: boolean = false;

/** For a process that ends with its script. A long script then reaches full speed a little later. */
export function expectEarlyExit(): void {
  isExitSoon = true;
}

/** One module for all workers of the process, which share the machine code that V8 makes for it. */
export function compiledEngine(language: LanguageName): WebAssembly.Module {
  const compile = (): WebAssembly.Module => new WebAssembly.Module(readFileSync(packageFile(FILES[language])));
  compiled[language] ??= isExitSoon ? withLateOptimization(compile) : compile();
  return compiled[language];
}
