import { relaxedWasm, wasm } from "../../compute/generated/linalg.ts";
import { SimdModule } from "../../compute/simd-module.ts";
import { withRelaxedSimd } from "../../core/host.ts";
import type { Kernels } from "./kernels.ts";

interface Exports extends Kernels {
  /** Tells `multiply` where it may pack its operands. */
  packAt(address: number): void;
  PACKING_BYTES: { value: number };
}

let chosen: SimdModule<Exports> | undefined;

/** Runs `job` on the Wasm kernels, with `room` elements of `heap` from index `start`. */
export function withSimdKernels<T>(room: number, job: (heap: Float64Array, kernels: Kernels, start: number) => T): T {
  chosen ??= withRelaxedSimd(relaxedModule) ?? new SimdModule(wasm);
  return run(chosen, room, job);
}

function run<T>(
  module: SimdModule<Exports>,
  room: number,
  job: (heap: Float64Array, kernels: Kernels, start: number) => T,
): T {
  return module.run(0, ({ kernels, claim, memory }) => {
    kernels.packAt(claim(kernels.PACKING_BYTES.value));
    const start = claim(room * Float64Array.BYTES_PER_ELEMENT) / Float64Array.BYTES_PER_ELEMENT;
    return job(new Float64Array(memory.buffer), kernels, start);
  });
}

/** The build with fused multiply-add, if this runtime has it. Early versions of V8 order its operands otherwise. */
function relaxedModule(): SimdModule<Exports> | undefined {
  const module = new SimdModule<Exports>(relaxedWasm);
  try {
    return run(module, 4, (heap, kernels, start) => {
      heap.set([3, 3, 5, 5], start);
      kernels.addScaled(2, 2, start, start + 2);
      return heap[start + 2] === 11 ? module : undefined;
    });
  } catch (error) {
    if (error instanceof WebAssembly.CompileError) return undefined;
    throw error;
  }
}
