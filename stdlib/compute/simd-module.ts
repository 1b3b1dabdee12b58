import { reserve } from "../core/host.ts";

const PAGE_BYTES = 65_536;
const ALIGNMENT = 64;
/** Wasm memory cannot shrink, so an instance that grew past this is dropped after its job. */
const MOST_BYTES_KEPT = 16 * 2 ** 20;

/** A running Wasm module and the scratch memory of one job. */
export interface Workspace<Kernels> {
  readonly kernels: Kernels;
  /** Takes `length` elements, aligned and not cleared. Pass the array's `byteOffset` to a kernel as its address. */
  take<T>(arrayType: ArrayType<T>, length: number): T;
  /** Takes `bytes` beyond those that the job asked for, and gives their address. It may detach every earlier array. */
  claim(bytes: number): number;
  readonly memory: { readonly buffer: ArrayBuffer };
}

interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

interface Instance {
  exports: Record<string, unknown>;
  memory: WebAssembly.Memory;
  /** Where the module's own static data ends. */
  start: number;
}

/** A folder of `assembly/`, compiled on first use. Library data stays in ordinary typed arrays and is copied in. */
export class SimdModule<Kernels> {
  private compiled: WebAssembly.Module | undefined;
  /** Jobs may nest, so there may be more than one. */
  private readonly idle: Instance[] = [];

  constructor(private readonly base64: string) {}

  /** Runs `job` with room for `bytes` of arrays. Arrays taken from the workspace must not outlive the job. */
  run<T>(bytes: number, job: (workspace: Workspace<Kernels>) => T): T {
    const instance = this.idle.pop() ?? this.instantiate();
    try {
      // The spare page pays for the alignment of each array.
      growTo(instance.memory, instance.start + bytes + PAGE_BYTES);
      let next = instance.start;
      return job({
        kernels: instance.exports as Kernels,
        take: (arrayType, length) => {
          const array = new arrayType(instance.memory.buffer, next, length);
          next += Math.ceil((length * arrayType.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
          return array;
        },
        claim: (extraBytes) => {
          const address = next;
          next += Math.ceil(extraBytes / ALIGNMENT) * ALIGNMENT;
          growTo(instance.memory, next + bytes + PAGE_BYTES);
          return address;
        },
        memory: instance.memory,
      });
    } finally {
      if (instance.memory.buffer.byteLength <= MOST_BYTES_KEPT) this.idle.push(instance);
    }
  }

  private instantiate(): Instance {
    this.compiled ??= new WebAssembly.Module(Buffer.from(this.base64, "base64"));
    const { exports } = new WebAssembly.Instance(this.compiled);
    const memory = exports.memory as WebAssembly.Memory;
    return { exports, memory, start: memory.buffer.byteLength };
  }
}

function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing <= 0) return;
  reserve(missing);
  memory.grow(Math.ceil(missing / PAGE_BYTES));
}
