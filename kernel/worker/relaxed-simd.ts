/**
 * Node 20 keeps fused multiply-add behind a flag, which V8 reads as it compiles a module. The flag is put back, because
 * it holds for the whole process, and V8 takes no code cache while its flags differ from the usual.
 */
export function withRelaxedSimd<T>(compile: () => T): T {
  if (!process.versions.node.startsWith("20.")) return compile();
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--experimental-wasm-relaxed-simd");
  try {
    return compile();
  } finally {
    setFlagsFromString("--no-experimental-wasm-relaxed-simd");
  }
}
