import { getHeapStatistics } from "node:v8";
import { OutOfMemoryError } from "../../bindings/quickjs/engine.ts";

export const MEGABYTE = 2 ** 20;

/** Ways to get memory back. */
interface Relief {
  collect(): void;
  /** Drops what is only kept for convenience, and says whether there was any. */
  shed(): boolean;
}

/**
 * Caps what the worker holds outside the engine. Charges are added up, and never given back; when they reach the limit,
 * V8 is asked what is really in use. So views, working space and garbage need no book-keeping.
 */
export class MemoryMeter {
  private readonly limit: number;
  /** What the worker holds without any script. Nothing is refused until it is known. */
  private baseline: number | undefined;
  private charged: number = 0;

  constructor(
    private readonly limitMb: number,
    private readonly relief: Relief,
  ) {
    this.limit = limitMb * MEGABYTE;
  }

  begin(): void {
    this.baseline = bytesInUse();
    this.charged = 0;
  }

  reserve(bytes: number, kind?: "nominal"): void {
    if (this.charged + bytes > this.limit && this.baseline !== undefined)
      this.makeRoom(kind ? 0 : bytes, this.baseline);
    if (bytes > 0) this.charged += bytes;
  }

  private makeRoom(bytes: number, baseline: number): void {
    const fits = (): boolean => {
      this.charged = Math.max(0, bytesInUse() - baseline);
      return this.charged + bytes <= this.limit;
    };
    const fitsAfterCollecting = (): boolean => {
      this.relief.collect();
      return fits();
    };
    if (bytes <= this.limit && (fits() || fitsAfterCollecting() || (this.relief.shed() && fitsAfterCollecting())))
      return;
    const inUse = bytes > this.limit ? "" : `, and ${inMegabytes(this.charged)} is in use`;
    const need = bytes < MEGABYTE / 10 ? "more is needed" : `this needs ${inMegabytes(bytes)}`;
    throw new OutOfMemoryError(`Out of memory: ${need}${inUse}. ${adviceOnLimit(this.limitMb)}`);
  }
}

export function adviceOnLimit(limitMb: number): string {
  return `The limit is ${limitMb} MB; --memory raises it`;
}

function bytesInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

function inMegabytes(bytes: number): string {
  return `${Number((bytes / MEGABYTE).toFixed(bytes < 10 * MEGABYTE ? 1 : 0)).toLocaleString("en")} MB`;
}
