// Long jobs keep their runs in Wasm memory, where SIMD twins of the commonest loops work on them.
import { wasm } from "../../compute/generated/runs.ts";
import { ELEMENT_TRAITS, type Elements, type ElementType, TYPE_CODES } from "../../core/element-type.ts";

export const RUN_LENGTH = 2048;
const RUN_BYTES = RUN_LENGTH * Float64Array.BYTES_PER_ELEMENT;
/** Conversions touch a few elements beyond their count. */
const SLOT_BYTES = RUN_BYTES + 64;

type Address = number;
export type UnaryKernel = "negate" | "abs" | "sqrt";
export type BinaryKernel =
  "add" | "subtract" | "subtractFrom" | "multiply" | "divide" | "divideInto" | "minimum" | "maximum";

/** The exports of `simd/assembly/runs`. */
interface RunKernels
  extends Record<UnaryKernel, (x: Address, count: number) => void>,
    Record<BinaryKernel, (x: Address, y: Address, count: number) => void> {
  squaredDeviations(x: Address, count: number, centre: number, scale: number): void;
  condense(x: Address, count: number): number;
  largest(x: Address, count: number): number;
  excessLoss(x: Address, count: number, low: number, high: number, harmlessShare: number): number;
  unpack(type: number, source: Address, count: number, target: Address): void;
  pack(type: number, source: Address, count: number, target: Address): void;
  ROOM: { value: Address };
  ROOM_BYTES: { value: number };
  memory: WebAssembly.Memory;
}

class SimdRuns {
  readonly kernels: RunKernels;
  readonly heap: ArrayBuffer;
  /** The buffers that no job is using. */
  readonly spare: Float64Array[] = [];
  /** Where elements of other types wait to be converted. */
  private readonly staging: Address;
  private readonly views: Partial<Record<ElementType, Elements>> = {};

  constructor() {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(wasm, "base64")));
    this.kernels = exports as unknown as RunKernels;
    this.heap = this.kernels.memory.buffer;
    this.staging = this.kernels.ROOM.value;
    for (let slot = 1; (slot + 1) * SLOT_BYTES <= this.kernels.ROOM_BYTES.value; slot++) {
      this.spare.push(new Float64Array(this.heap, this.staging + slot * SLOT_BYTES, RUN_LENGTH));
    }
  }

  /** As `run.set(elements, at)`, which converts several times more slowly. It may overwrite what follows them. */
  load(run: Float64Array, at: number, elements: Elements, type: ElementType): void {
    this.view(type).set(elements, this.staging / elements.BYTES_PER_ELEMENT);
    this.kernels.unpack(TYPE_CODES[type], this.staging, elements.length, addressIn(run, at));
  }

  /** Fills `elements` from `run[at]` on. Integers round and saturate. */
  store(run: Float64Array, at: number, elements: Elements, type: ElementType): void {
    const first = this.staging / elements.BYTES_PER_ELEMENT;
    this.kernels.pack(TYPE_CODES[type], addressIn(run, at), elements.length, this.staging);
    elements.set(this.view(type).subarray(first, first + elements.length));
  }

  private view(type: ElementType): Elements {
    this.views[type] ??= new ELEMENT_TRAITS[type].array(this.heap);
    return this.views[type];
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
