import loadEmscriptenModule from "@jitl/quickjs-ng-wasmfile-release-sync/emscripten-module";
import { QuickJSFFI } from "@jitl/quickjs-ng-wasmfile-release-sync/ffi";
import {
  type EmscriptenModuleLoader,
  type Lifetime,
  newQuickJSWASMModuleFromVariant,
  type QuickJSContext,
  type QuickJSEmscriptenModule,
  type QuickJSRuntime,
} from "quickjs-emscripten-core";

const PAGE_BYTES = 65_536;
/** The declarations describe the CommonJS form of this module. */
const instantiate = loadEmscriptenModule as unknown as EmscriptenModuleLoader<QuickJSEmscriptenModule>;

export type Native = (...args: number[]) => number;
/** The exports of the engine, and the functions that it calls back. */
export type Raw = Record<`_${string}`, Native> & { callbacks: object };

/** The functions that `patch.ts` makes the engine import. */
export type AddedImports = {
  trackRejection(context: number, promise: bigint, reason: bigint, isHandled: number): void;
};

export interface Loaded {
  runtime: QuickJSRuntime;
  raw: Raw;
  memory: WebAssembly.Memory;
  functionTable: WebAssembly.Table;
}

/** Has quickjs-emscripten make a runtime in a new instance of the patched engine, with a memory of a fixed size. */
export async function loadRuntime(wasm: WebAssembly.Module, bytes: number, hooks: AddedImports): Promise<Loaded> {
  // With initial = maximum, views never detach; pages that are not touched cost nothing.
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  let exports: WebAssembly.Exports = {};
  // The package's `newVariant` can neither add imports nor give the instance's exports, hence a variant of our own.
  const module = await instantiate({
    wasmMemory: memory,
    instantiateWasm: (imports, done) => {
      const instance = new WebAssembly.Instance(wasm, { ...imports, hooks });
      exports = instance.exports;
      done(instance);
      return exports;
    },
  });
  const quickjs = await newQuickJSWASMModuleFromVariant({
    type: "sync",
    importFFI: async () => QuickJSFFI,
    importModuleLoader: async () => async () => module,
  });
  const functionTable = exports.functionTable as WebAssembly.Table;
  return { runtime: quickjs.newRuntime(), raw: module as unknown as Raw, memory, functionTable };
}

/** The addresses of a runtime and a context, which the package keeps in protected fields. */
export function pointerOf(owner: QuickJSRuntime | QuickJSContext): number {
  const { ctx, rt } = owner as unknown as { ctx?: Lifetime<number>; rt: Lifetime<number> };
  return (ctx ?? rt).value;
}
