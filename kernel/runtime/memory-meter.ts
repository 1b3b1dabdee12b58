import { OutOfMemoryError } from "../../bindings/backend/errors.ts";
import { type FrontEnd, howToRaise } from "../api/remedies.ts";
import { bytesInUse, bytesInUseAtStart, lastingBytes } from "../platform/heap.ts";

export const MEGABYTE = 2 ** 20;
const ALLOWANCE = { eachCell: MEGABYTE / 2, inAll: 4 * MEGABYTE };
/** The part of the limit that may be taken between two collections. */
const LEAST_STEP = 1 / 64;
/** Arrays of the first size and above are recycled whenever they add up to the second. */
const LARGE_BYTES = MEGABYTE / 4;
const RECYCLING_BYTES = 4 * MEGABYTE;
/** A function that V8 is optimising on another thread keeps what it refers to alive until that is done. */
const PAUSES_MS = [0, 10, 100];
/** Garbage that a clean state may hold unmeasured, the part of the limit that it may cost, and how far it may grow. */
const CLEAN = { headroom: 4 * MEGABYTE, tolerance: 1 / 16, mostGrowth: 64 * MEGABYTE };

/** Ways to get memory back. */
interface Relief {
  pause(milliseconds: number): void;
  collect(): void;
  /** `bytes` have been taken since the last time. */
  collectYoung(bytes: number): void;
  /** Drops what is only kept for convenience, and says whether there was any. */
  shed(): boolean;
}

/**
 * Caps what the worker holds outside the engine. Charges are added up, and never given back; when they reach the limit,
 * V8 is asked what is really in use. So views, working space and garbage need no book-keeping.
 */
export class MemoryMeter {
  private limitMb: number;
  /** The limit, or a little more after it was reached, so that a cell can run that drops the data. */
  private ceiling: number;
  /** Nothing is measured or refused below this. Just under the ceiling, collecting at every step would take for ever. */
  private threshold: number = Infinity;
  /** What the worker holds without any script. */
  private baseline: number = 0;
  private firstCleanBaseline: number = 0;
  private charged: number = 0;
  private unrecycled: number = 0;
  private hasRefused: boolean = false;
  private latestRefusal: string | undefined;

  constructor(
    readonly mostMb: number,
    private readonly relief: Relief,
    private readonly frontEnd: FrontEnd,
  ) {
    this.limitMb = mostMb;
    this.ceiling = this.limit;
  }

  private get limit(): number {
    return this.limitMb * MEGABYTE;
  }

  /** Comes when a session has started. What an earlier one left is garbage, so the baseline stays. */
  begin(): void {
    this.baseline ||= bytesInUseAtStart();
    this.charged = 0;
    this.threshold = this.limit;
  }

  /** From the next cell on. */
  limitTo(limitMb: number): void {
    this.limitMb = limitMb;
  }

  /** A reset passes on neither a lower limit nor the room that follows a refusal. */
  forgive(): void {
    this.limitMb = this.mostMb;
    this.hasRefused = false;
    this.beginCell();
  }

  /**
   * What a clean state holds is the worker's own: the setup's data, the snapshot, and the fonts, decoders and working
   * space that earlier scripts made the library load. False once that has grown too much to keep.
   */
  beginClean(): boolean {
    if (lastingBytes() > this.baseline + this.limit * CLEAN.tolerance) {
      this.relief.collect();
      this.baseline = Infinity;
    }
    this.baseline = Math.min(this.baseline, lastingBytes() + CLEAN.headroom);
    this.firstCleanBaseline ||= this.baseline;
    return this.baseline - this.firstCleanBaseline <= CLEAN.mostGrowth;
  }

  /** The message for an engine whose heap has proved to be full. */
  refuseHeap(): string {
    return this.refusal("the script's heap is full").message;
  }

  /** Whether an error is the latest refusal of this cell, and not one that a script made up. */
  hasRefusedWith(message: string): boolean {
    return this.latestRefusal !== undefined && message.includes(this.latestRefusal);
  }

  beginCell(): void {
    this.latestRefusal = undefined;
    const allowed = this.hasRefused
      ? Math.min(this.charged + ALLOWANCE.eachCell, this.limit * (1 + LEAST_STEP) + ALLOWANCE.inAll)
      : 0;
    this.ceiling = Math.max(this.limit, allowed);
    this.threshold = this.ceiling;
  }

  reserve(bytes: number, kind?: "nominal"): void {
    if (this.charged + bytes > this.threshold) this.makeRoom(kind ? 0 : bytes);
    if (bytes > 0) this.charged += bytes;
    if (bytes >= LARGE_BYTES) this.recycle(bytes);
  }

  /**
   * Left to itself, V8 frees dropped arrays in dozens of megabytes, which then go back to the system. Freed a few at a
   * time they are used again, and fresh pages cost more than any arithmetic on them.
   */
  private recycle(bytes: number): void {
    this.unrecycled += bytes;
    if (this.unrecycled < RECYCLING_BYTES) return;
    this.relief.collectYoung(this.unrecycled);
    this.unrecycled = 0;
  }

  private makeRoom(bytes: number): void {
    if (bytes > this.ceiling) throw this.refusal(`this needs ${inMegabytes(bytes)}`);
    if (this.measure() + bytes <= this.threshold) return;
    const fitsAfterCollecting = (pauseMs: number): boolean => {
      this.relief.pause(pauseMs);
      this.relief.collect();
      return this.measure() + bytes <= this.ceiling;
    };
    this.hasRefused = !(PAUSES_MS.some(fitsAfterCollecting) || (this.relief.shed() && fitsAfterCollecting(0)));
    if (this.hasRefused) {
      const need = bytes < MEGABYTE / 10 ? "more is needed" : `this needs ${inMegabytes(bytes)}`;
      throw this.refusal(`${need}, and ${inMegabytes(this.charged)} is in use`);
    }
    this.threshold = Math.max(this.ceiling, this.charged + this.limit * LEAST_STEP);
  }

  private measure(): number {
    this.charged = Math.max(0, bytesInUse() - this.baseline);
    return this.charged;
  }

  private refusal(cause: string): Error {
    this.latestRefusal = `Out of memory: ${cause}. The limit is ${this.limitMb} MB; ${howToRaise("memory", this.frontEnd)}`;
    return new OutOfMemoryError(this.latestRefusal);
  }
}

function inMegabytes(bytes: number): string {
  return `${Number((bytes / MEGABYTE).toFixed(bytes < 10 * MEGABYTE ? 1 : 0)).toLocaleString("en")} MB`;
}
