// Long jobs keep their runs in Wasm memory, where SIMD twins of the commonest loops work on them.
import { type RunsKernels, runsSimd } from "../../compute/generated/runs.ts";
import type { Address, Workspace } from "../../compute/workspace.ts";
import { type Elements, type ElementType, TYPE_CODES } from "../../core/element-type.ts";

/** Shorter runs spend more on calls than they gain in the nearest cache. */
export const RUN_LENGTH = 8192;
export const RUN_BYTES = RUN_LENGTH * Float64Array.BYTES_PER_ELEMENT;
/** Conversions touch a few elements beyond their count. */
const SLOT_BYTES = RUN_BYTES + 64;
/** So few that the memory never grows. */
const BUFFERS = 6;

export type UnaryKernel = "negate" | "abs" | "sqrt";

class SimdRuns {
  readonly kernels: RunsKernels;
  readonly heap: ArrayBuffer;
  /** The buffers that no job is using. */
  readonly spare: Float64Array[];
  /** Where elements of other types wait to be converted. */
  private readonly staging: Address;
  private readonly workspace: Workspace<RunsKernels> = runsSimd.instantiate();

  constructor() {
    this.kernels = this.workspace.kernels;
    this.heap = this.kernels.memory.buffer;
    this.staging = this.workspace.claim(SLOT_BYTES);
    this.spare = Array.from({ length: BUFFERS }, () =>
      this.workspace.claimArray(Float64Array, SLOT_BYTES / Float64Array.BYTES_PER_ELEMENT).subarray(0, RUN_LENGTH),
    );
  }

  /** As `run.set(elements, at)`, which converts several times more slowly. It may overwrite what follows them. */
  load(run: Float64Array, at: number, elements: Elements, type: ElementType): void {
    this.workspace.view(type).set(elements, this.staging / elements.BYTES_PER_ELEMENT);
    this.kernels.unpack(TYPE_CODES[type], this.staging, elements.length, addressIn(run, at));
  }

  /** Where a copy of the bytes lies, until the next conversion. */
  stage(bytes: Uint8Array): Address {
    this.workspace.view("u8").set(bytes, this.staging);
    return this.staging;
  }

  /** Fills `elements` from `run[at]` on. Integers round and saturate. */
  store(run: Float64Array, at: number, elements: Elements, type: ElementType): void {
    const first = this.staging / elements.BYTES_PER_ELEMENT;
    this.kernels.pack(TYPE_CODES[type], addressIn(run, at), elements.length, this.staging);
    elements.set(this.workspace.view(type).subarray(first, first + elements.length));
  }
}

function addressIn(run: Float64Array, index: number): Address {
  return run.byteOffset + index * Float64Array.BYTES_PER_ELEMENT;
}

let simd: SimdRuns | undefined;

export function spareSimdBuffers(): Float64Array[] {
  simd ??= new SimdRuns();
  return simd.spare;
}

/** The kernels and conversions for a run, if it lies in their memory. */
export function simdOf(run: Float64Array): SimdRuns | undefined {
  return run.byteOffset > 0 && run.buffer === simd?.heap ? simd : undefined;
}
