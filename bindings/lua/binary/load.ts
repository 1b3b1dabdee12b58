// Instantiates wasmoon's binary without its JavaScript, and so without a file system, an environment or a shell.

const PAGE_BYTES = 65_536;
/** Pointers are signed in JavaScript. */
const MOST_BYTES = 2 ** 31;
/** An error number of WASI. */
const NOT_SUPPORTED = 58;

/** Thrown through WebAssembly in place of C's `longjmp`, up to the latest protected call. */
export const LONG_JUMP: object = {};

type Native = (...args: (number | bigint)[]) => number;

/** Lua's C API. Its integers are bigints. */
export type Api = Record<`lua${string}` | "malloc" | "free", Native>;

interface Emscripten {
  memory: WebAssembly.Memory;
  invoke(fn: number, thread: number, data: number): void;
  stackSave(): number;
  stackRestore(pointer: number): void;
  setThrew(threw: number, value: number): void;
  emscripten_stack_init(): void;
  __wasm_call_ctors(): void;
}

/** The functions that `patch.ts` makes the binary import. */
export type AddedImports = {
  /** Gives the fuel until the next poll. */
  poll(mayRaise: number): number;
  /** Whether to refuse an allocation that passes the limit. */
  refuses(): boolean;
  collect(): void;
  freed(block: number): void;
  callHost(thread: number): number;
  stop(thread: number): void;
};

export interface Loaded {
  api: Api;
  bytes: Buffer;
  /** The threads that are in a protected call or are being resumed, the running one last. */
  running: number[];
}

/** The memory has a fixed size, so views never detach; pages that are not touched cost nothing. */
export function loadLua(wasm: WebAssembly.Module, bytes: number, hooks: AddedImports, crash: () => never): Loaded {
  const running: number[] = [];
  const system: WebAssembly.ModuleImports = {
    ...Object.fromEntries(WebAssembly.Module.imports(wasm).map(({ name }) => [name, crash])),
    emscripten_date_now: Date.now,
    emscripten_resize_heap: () => 0,
    environ_sizes_get: () => NOT_SUPPORTED,
    _emscripten_throw_longjmp: () => {
      throw LONG_JUMP;
    },
    invoke_vii: (fn: number, thread: number, data: number) => {
      const pointer = native.stackSave();
      running.push(thread);
      try {
        native.invoke(fn, thread, data);
      } catch (error) {
        if (error !== LONG_JUMP) crash();
        native.stackRestore(pointer);
        native.setThrew(1, 0);
      }
      running.pop();
    },
  };
  const { exports } = new WebAssembly.Instance(wasm, { env: system, wasi_snapshot_preview1: system, hooks });
  const native = exports as unknown as Emscripten;
  const { memory } = native;
  memory.grow(
    Math.ceil((Math.min(memory.buffer.byteLength + bytes, MOST_BYTES) - memory.buffer.byteLength) / PAGE_BYTES),
  );
  native.emscripten_stack_init();
  native.__wasm_call_ctors();
  return { api: exports as Api, bytes: Buffer.from(memory.buffer), running };
}
