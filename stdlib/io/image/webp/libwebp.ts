// Google's libwebp, as the package @jsquash/webp builds it for Wasm. The package's own entry is asynchronous, so this
// starts its Emscripten module directly.
import { loadPackaged, readPackaged } from "../../../core/files/packaged.ts";
import { checkInterrupt, reserve } from "../../../core/host.ts";
import { damaged } from "../codec/codec.ts";

type Imports = Record<string, Record<string, (...args: number[]) => unknown>>;

/** Emscripten adds the module's functions to the object of settings that it is started with. */
interface Libwebp {
  instantiateWasm(imports: Imports, receive: (instance: WebAssembly.Instance) => unknown): unknown;
  HEAPU8?: Uint8Array;
  decode?(file: Uint8Array): { data: Uint8ClampedArray } | null;
}

const BUILD = "@jsquash/webp/codec/dec/webp_dec";
/** The result, and the whole picture again while a lossless one is decoded. */
const WORKING_BYTES_A_PIXEL = 8;
/** A memory cannot shrink, so an instance that grew past this is dropped. It starts with 16 MB, mostly untouched. */
const MOST_BYTES_KEPT = 24 * 2 ** 20;

let compiled: WebAssembly.Module | undefined;
let idle: Instance | undefined;

/** The RGBA samples of a still WebP file with so many pixels. */
export function decodeStill(file: Uint8Array, pixels: number): Uint8Array {
  const instance = idle ?? new Instance();
  // An error may leave it in any state.
  idle = undefined;
  const samples = instance.decode(file, pixels);
  if (instance.bytes <= MOST_BYTES_KEPT) idle = instance;
  if (samples?.length !== 4 * pixels) throw damaged("its picture data cannot be decoded");
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.length);
}

class Instance {
  private readonly module: Libwebp;
  /** How large the memory may be without a further charge. */
  private charged: number = Infinity;

  constructor() {
    const code = compiled ?? new WebAssembly.Module(readPackaged(`${BUILD}.wasm`));
    compiled = code;
    this.module = {
      instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(code, this.watched(imports))),
    };
    loadPackaged<{ default(settings: Libwebp): unknown }>(`${BUILD}.js`).default(this.module);
  }

  get bytes(): number {
    return this.module.HEAPU8?.length ?? 0;
  }

  decode(file: Uint8Array, pixels: number): Uint8ClampedArray | undefined {
    const working = 2 * file.length + WORKING_BYTES_A_PIXEL * pixels;
    reserve(working + 4 * pixels);
    this.charged = this.bytes + working;
    return this.module.decode?.(file)?.data;
  }

  /** The decoder calls out to copy rows and to grow its memory, which is where the limits can reach it. */
  private watched(imports: Imports): Imports {
    for (const functions of Object.values(imports)) {
      for (const [name, original] of Object.entries(functions)) {
        functions[name] = (...args) => {
          if (this.charged === Infinity) return original(...args);
          checkInterrupt();
          const result = original(...args);
          if (this.bytes > this.charged) reserve(this.bytes - this.charged);
          this.charged = Math.max(this.charged, this.bytes);
          return result;
        };
      }
    }
    return imports;
  }
}
