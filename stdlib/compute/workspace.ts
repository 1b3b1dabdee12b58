import { ELEMENT_TRAITS, type Elements, type ElementType } from "../core/element-type.ts";
import { reserve } from "../core/host.ts";

/** A byte offset in a workspace's memory. */
export type Address = number;

/** What the build gives every module. */
export interface ModuleExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly FIRST_FREE_ADDRESS: { readonly value: Address };
}

interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

const PAGE_BYTES = 65_536;
const ALIGNMENT = 64;

/** A running Wasm module and its scratch memory. Library data stays in ordinary typed arrays, and is copied in. */
export class Workspace<Kernels extends ModuleExports> {
  private readonly start: Address;
  private next: Address;
  private buffer: ArrayBuffer;
  private views: Partial<Record<ElementType, Elements>> = {};

  constructor(readonly kernels: Kernels) {
    this.start = aligned(kernels.FIRST_FREE_ADDRESS.value);
    this.next = this.start;
    this.buffer = kernels.memory.buffer;
  }

  get capacity(): number {
    return this.buffer.byteLength;
  }

  /** Takes back all claims, and makes room for `bytes` of new ones. */
  reset(bytes: number): void {
    this.next = this.start;
    // The extra page pays for the alignment of each claim, and for small tables.
    this.growTo(this.start + bytes + PAGE_BYTES);
  }

  /** Takes memory, aligned and not cleared. Beyond the room that the job asked for, it may detach every earlier array. */
  claim(bytes: number): Address {
    const address = this.next;
    this.next += aligned(bytes);
    this.growTo(this.next);
    return address;
  }

  /** Takes memory and copies the values there. */
  claimCopy(type: ElementType, values: ArrayLike<number>): Address {
    const size = ELEMENT_TRAITS[type].array.BYTES_PER_ELEMENT;
    const address = this.claim(values.length * size);
    this.view(type).set(values, address / size);
    return address;
  }

  /** Takes memory as an array, whose `byteOffset` is its address. It throws rather than detach earlier arrays unseen. */
  claimArray<T>(arrayType: ArrayType<T>, length: number): T {
    const { buffer } = this;
    return new arrayType(buffer, this.claim(length * arrayType.BYTES_PER_ELEMENT), length);
  }

  /** The whole memory as elements of one type. */
  view(type: ElementType): Elements {
    this.views[type] ??= new ELEMENT_TRAITS[type].array(this.buffer);
    return this.views[type];
  }

  /** Leaves a page beyond `end`, since kernels touch whole blocks past the ends of their arrays. */
  private growTo(end: Address): void {
    const missing = end + PAGE_BYTES - this.capacity;
    if (missing <= 0) return;
    reserve(missing);
    this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.buffer = this.kernels.memory.buffer;
    this.views = {};
  }
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}
