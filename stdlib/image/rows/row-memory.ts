import { wasm } from "../../compute/generated/image.ts";
import { SimdModule, type Workspace } from "../../compute/simd-module.ts";
import { ELEMENT_TRAITS, type Elements, type ElementType } from "../../core/element-type.ts";
import type { Address, RowKernels } from "./row-kernels.ts";

export type { Address };

/** The float type in which a job computes. */
export type Precision = "f32" | "f64";

/** What a job holds its rows in. Bytes serve where values are only moved and compared. */
export type ValueType = Precision | "u8";

/** Kernels read and write whole blocks, so up to a block beyond a row's end. */
export const BLOCK_BYTES = 128;

const rowKernels: SimdModule<RowKernels> = new SimdModule(wasm);

/** The Wasm memory through which one job streams its rows. */
export class RowMemory {
  readonly kernels: RowKernels;
  readonly valueBytes: number;
  private views: Partial<Record<ElementType, Elements>> = {};

  constructor(
    private readonly workspace: Workspace<RowKernels>,
    readonly type: ValueType,
  ) {
    this.kernels = workspace.kernels;
    this.valueBytes = this.values.BYTES_PER_ELEMENT;
  }

  /** Takes memory, not cleared. Views from before are no longer valid. */
  claim(bytes: number): Address {
    this.views = {};
    return this.workspace.claim(bytes);
  }

  /** The bytes of a row, in whole blocks. */
  rowBytes(width: number): number {
    return Math.ceil((width * this.valueBytes) / BLOCK_BYTES) * BLOCK_BYTES;
  }

  claimRow(width: number): Address {
    return this.claim(this.rowBytes(width));
  }

  /** Takes memory and copies the values there. */
  claimCopy(type: ElementType, values: ArrayLike<number>): Address {
    const size = this.view(type).BYTES_PER_ELEMENT;
    const address = this.claim(values.length * size);
    this.view(type).set(values, address / size);
    return address;
  }

  /** The whole memory as elements of one type. */
  view(type: ElementType): Elements {
    this.views[type] ??= new ELEMENT_TRAITS[type].array(this.workspace.memory.buffer);
    return this.views[type];
  }

  /** The whole memory as addresses, for lists of rows. */
  get addresses(): Uint32Array {
    return this.view("u32") as Uint32Array;
  }

  /** The whole memory as values of the job's type. */
  get values(): Elements {
    return this.view(this.type);
  }

  valuesAt(address: Address, length: number): Elements {
    const start = address / this.valueBytes;
    return this.values.subarray(start, start + length);
  }
}

export function withRowMemory<T>(type: ValueType, job: (memory: RowMemory) => T): T {
  return rowKernels.run(0, (workspace) => job(new RowMemory(workspace, type)));
}

/** The narrowest float that holds every value of these types. */
export function precisionFor(...types: ElementType[]): Precision {
  return types.some((type) => type === "f64" || type === "i32" || type === "u32") ? "f64" : "f32";
}
