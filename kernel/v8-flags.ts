// V8 reads these flags as it compiles a Wasm module. They are put back at once, because they hold for the whole process
// and V8 takes no code cache while any differs from the usual. Their names and defaults are those of Node 20.

/** Later versions have fused multiply-add without a flag. */
export function withRelaxedSimd<T>(compile: () => T): T {
  return withFlag("--experimental-wasm-relaxed-simd", "--no-experimental-wasm-relaxed-simd", compile);
}

/** Else merely starting the engine sets V8 optimising fifty functions, and the process cannot exit until that is done. */
export function withLateOptimization<T>(compile: () => T): T {
  return withFlag("--wasm-tiering-budget=1000000000", "--wasm-tiering-budget=1800000", compile);
}

function withFlag<T>(changed: string, usual: string, compile: () => T): T {
  if (!process.versions.node.startsWith("20.")) return compile();
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString(changed);
  try {
    return compile();
  } finally {
    setFlagsFromString(usual);
  }
}
