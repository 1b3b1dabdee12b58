// V8 reads these flags as it compiles a Wasm module. They are put back at once, because they hold for the whole process
// and V8 takes no code cache while any differs from the usual. So none is touched on a Node whose default is not known.

const NODE = Number.parseInt(process.versions.node, 10);
const USUAL_TIERING_BUDGETS: Partial<Record<number, number>> = { 20: 1_800_000, 22: 13_000_000, 24: 13_000_000 };

/** Later versions have fused multiply-add without a flag. */
export function withRelaxedSimd<T>(compile: () => T): T {
  if (NODE !== 20) return compile();
  return withFlag("--experimental-wasm-relaxed-simd", "--no-experimental-wasm-relaxed-simd", compile);
}

/** Else merely starting the engine sets V8 optimising fifty functions, and the process cannot exit until that is done. */
export function withLateOptimization<T>(compile: () => T): T {
  const usual = USUAL_TIERING_BUDGETS[NODE];
  return usual ? withFlag("--wasm-tiering-budget=1000000000", `--wasm-tiering-budget=${usual}`, compile) : compile();
}

function withFlag<T>(changed: string, usual: string, compile: () => T): T {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString(changed);
  try {
    return compile();
  } finally {
    setFlagsFromString(usual);
  }
}
