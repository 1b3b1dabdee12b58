import { type ImageKernels, imageSimd } from "../../compute/generated/image.ts";
import type { Address, Workspace } from "../../compute/workspace.ts";
import type { Elements, ElementType } from "../../core/element-type.ts";

/** The float type in which a job computes. */
export type Precision = "f32" | "f64";

/** What a job holds its rows in. Bytes serve where values are only moved and compared. */
export type ValueType = Precision | "u8";

/** Kernels read and write whole blocks, so up to a block beyond a row's end. */
export const BLOCK_BYTES = 128;

/** A workspace seen as rows of one type. Rows are claimed as the job goes, so no view outlasts the next claim. */
export class RowMemory {
  readonly kernels: ImageKernels;
  readonly valueBytes: number;

  constructor(
    readonly workspace: Workspace<ImageKernels>,
    readonly type: ValueType,
  ) {
    this.kernels = workspace.kernels;
    this.valueBytes = this.values.BYTES_PER_ELEMENT;
  }

  /** The bytes of a row, in whole blocks. */
  rowBytes(width: number): number {
    return Math.ceil((width * this.valueBytes) / BLOCK_BYTES) * BLOCK_BYTES;
  }

  claimRow(width: number): Address {
    return this.workspace.claim(this.rowBytes(width));
  }

  /** The whole memory as addresses, for lists of rows. */
  get addresses(): Uint32Array {
    return this.workspace.view("u32") as Uint32Array;
  }

  /** The whole memory as values of the job's type. */
  get values(): Elements {
    return this.workspace.view(this.type);
  }

  valuesAt(address: Address, length: number): Elements {
    const start = address / this.valueBytes;
    return this.values.subarray(start, start + length);
  }
}

export function withRowMemory<T>(type: ValueType, job: (memory: RowMemory) => T): T {
  return imageSimd.run(0, (workspace) => job(new RowMemory(workspace, type)));
}

/** The narrowest float that holds every value of these types. */
export function precisionFor(...types: ElementType[]): Precision {
  return types.some((type) => type === "f64" || type === "i32" || type === "u32") ? "f64" : "f32";
}
