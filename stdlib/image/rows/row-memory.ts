import type { Elements, ElementType } from "../../linalg/element-type.ts";
import { wasm } from "../../simd/generated/image.ts";
import { SimdModule, type Workspace } from "../../simd/simd-module.ts";

/** A byte offset in Wasm memory. */
export type Address = number;

/** The float type in which a job computes. */
export type Precision = "f32" | "f64";

/** See `simd/assembly/image`. */
interface RowKernels {
  unpack(wide: boolean, type: number, source: Address, stride: number, count: number, target: Address): void;
  pack(wide: boolean, type: number, source: Address, count: number, target: Address, stride: number): void;
  mapRange(
    wide: boolean,
    row: Address,
    bytes: number,
    from: number,
    fromSpan: number,
    to: number,
    toSpan: number,
  ): void;
  weightedSum(
    wide: boolean,
    rows: Address,
    weights: Address,
    count: number,
    divisor: number,
    target: Address,
    start: number,
    end: number,
  ): void;
  gather(
    wide: boolean,
    source: Address,
    offsets: Address,
    weights: Address,
    taps: number,
    target: Address,
    bytes: number,
  ): void;
  extremum(
    wide: boolean,
    rows: Address,
    count: number,
    sign: number,
    target: Address,
    start: number,
    end: number,
  ): void;
  median(
    wide: boolean,
    rows: Address,
    count: number,
    network: Address,
    steps: number,
    cells: Address,
    target: Address,
    start: number,
    end: number,
  ): void;
  gradient(
    wide: boolean,
    above: Address,
    middle: Address,
    below: Address,
    magnitude: Address,
    dx: Address,
    dy: Address,
    bytes: number,
  ): void;
  suppress(
    wide: boolean,
    above: Address,
    middle: Address,
    below: Address,
    dx: Address,
    dy: Address,
    low: number,
    high: number,
    target: Address,
    bytes: number,
  ): void;
}

/** Kernels read and write whole blocks, so up to a block beyond a row's end. */
export const BLOCK_BYTES = 128;

const VIEW_TYPES: Readonly<Record<ElementType, new (buffer: ArrayBuffer) => Elements>> = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
};

const rowKernels: SimdModule<RowKernels> = new SimdModule(wasm);

/** The Wasm memory through which one job streams its rows. */
export class RowMemory {
  readonly kernels: RowKernels;
  readonly wide: boolean;
  readonly floatBytes: number;
  private views: Partial<Record<ElementType, Elements>> = {};

  constructor(
    private readonly workspace: Workspace<RowKernels>,
    readonly precision: Precision,
  ) {
    this.kernels = workspace.kernels;
    this.wide = precision === "f64";
    this.floatBytes = this.wide ? 8 : 4;
  }

  /** Takes memory, not cleared. Views from before are no longer valid. */
  claim(bytes: number): Address {
    this.views = {};
    return this.workspace.claim(bytes);
  }

  /** The bytes of a row, in whole blocks. */
  rowBytes(width: number): number {
    return Math.ceil((width * this.floatBytes) / BLOCK_BYTES) * BLOCK_BYTES;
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
    this.views[type] ??= new VIEW_TYPES[type](this.workspace.memory.buffer);
    return this.views[type];
  }

  /** The whole memory as addresses, for lists of rows. */
  get addresses(): Uint32Array {
    return this.view("u32") as Uint32Array;
  }

  /** The whole memory as floats of the job's precision. */
  get floats(): Elements {
    return this.view(this.precision);
  }

  floatsAt(address: Address, length: number): Elements {
    const start = address / this.floatBytes;
    return this.floats.subarray(start, start + length);
  }
}

export function withRowMemory<T>(precision: Precision, job: (memory: RowMemory) => T): T {
  return rowKernels.run(0, (workspace) => job(new RowMemory(workspace, precision)));
}

/** The narrowest float that holds every value of these types. */
export function precisionFor(...types: ElementType[]): Precision {
  return types.some((type) => type === "f64" || type === "i32" || type === "u32") ? "f64" : "f32";
}
