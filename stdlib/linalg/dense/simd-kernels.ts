import { type LinalgKernels, linalgRelaxedSimd, linalgSimd } from "../../compute/generated/linalg.ts";
import type { SimdModule } from "../../compute/simd-module.ts";
import { withRelaxedSimd } from "../../core/host.ts";
import type { Kernels } from "./kernels.ts";

let chosen: SimdModule<LinalgKernels> | undefined;

/** Runs `job` on the Wasm kernels, with `room` elements of `heap` from index `start`. */
export function withSimdKernels<T>(room: number, job: (heap: Float64Array, kernels: Kernels, start: number) => T): T {
  chosen ??= withRelaxedSimd(relaxedModule) ?? linalgSimd;
  return run(chosen, room, job);
}

function run<T>(
  module: SimdModule<LinalgKernels>,
  room: number,
  job: (heap: Float64Array, kernels: Kernels, start: number) => T,
): T {
  return module.run(0, (workspace) => {
    const { kernels } = workspace;
    kernels.packAt(workspace.claim(kernels.PACKING_BYTES.value));
    const start = workspace.claim(room * Float64Array.BYTES_PER_ELEMENT) / Float64Array.BYTES_PER_ELEMENT;
    return job(workspace.view("f64") as Float64Array, kernels, start);
  });
}

/** The build with fused multiply-add, if this runtime has it. Early versions of V8 order its operands otherwise. */
function relaxedModule(): SimdModule<LinalgKernels> | undefined {
  try {
    return run(linalgRelaxedSimd, 4, (heap, kernels, start) => {
      heap.set([3, 3, 5, 5], start);
      kernels.addScaled(2, 2, start, start + 2);
      return heap[start + 2] === 11 ? linalgRelaxedSimd : undefined;
    });
  } catch (error) {
    if (error instanceof WebAssembly.CompileError) return undefined;
    throw error;
  }
}
