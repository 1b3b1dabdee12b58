// The library's elements lie outside the engine's memory, where Wasm cannot reach. Compiled code works on copies of
// the pages that it touches, and those that it has written are copied back before anything else sees them.
import type { Engine } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Elements } from "../../../../stdlib/core/element-type.ts";
import type { NumericArray } from "../../../../stdlib/index.ts";
import { DESCRIPTOR, PAGE_BITS } from "../model/program.ts";

const PAGE_LENGTH = 1 << PAGE_BITS;
const BLOCK_BYTES = 2 ** 18;
const MOST_BYTES = 2 ** 25;
/** A described object stays alive until the run ends. A loop that makes many leaves while V8 still frees them cheaply. */
const MOST_DESCRIBED = { count: 2048, bytesMade: 2 ** 20 };

/** Views share their array, and so its pages. */
interface Mirror {
  data: Elements;
  /** The engine's memory, as elements of the same type. */
  view: Elements;
  table: number;
  /** The address of each page's copy. It is used again after the page was dropped. */
  homes: Map<number, number>;
  present: number[];
}

export class PageCache {
  borrowed: number = 0;
  presentCount: number = 0;
  private readonly words: Int32Array;
  private readonly views: Map<unknown, Elements> = new Map();
  private readonly mirrors: Map<Elements, Mirror> = new Map();
  private readonly descriptors: Map<NumericArray, number> = new Map();
  private readonly described: Map<number, { object: NumericArray; mirror: Mirror }> = new Map();
  private readonly presentSmall: Mirror[] = [];
  private readonly blocks: { address: number; bytes: number }[] = [];
  private free: { address: number; bytes: number } = { address: 0, bytes: 0 };
  private bytesMade: number = 0;

  constructor(private readonly engine: Engine) {
    this.words = new Int32Array(engine.memory.buffer);
  }

  /** Gives the object's descriptor, or 0 when the run has to end first. */
  describe(object: NumericArray): number {
    const known = this.descriptors.get(object);
    if (known || this.descriptors.size === MOST_DESCRIBED.count) return known ?? 0;
    const { grid } = object;
    const mirror = this.mirrors.get(grid.data) ?? this.newMirror(grid.data);
    const descriptor = mirror ? this.take(DESCRIPTOR.bytes) : 0;
    if (!mirror || !descriptor) return 0;
    for (const name of ["rows", "cols", "offset", "rowStride", "colStride"] as const) {
      this.words[(descriptor + DESCRIPTOR[name]) >>> 2] = grid[name];
    }
    this.words[(descriptor + DESCRIPTOR.pages) >>> 2] = mirror.table;
    this.words[(descriptor + DESCRIPTOR.record) >>> 2] = 0;
    this.descriptors.set(object, descriptor);
    this.described.set(descriptor, { object, mirror });
    return descriptor;
  }

  /** For an object that the run itself may have made. */
  describeNew(object: NumericArray): number {
    const { data } = object.grid;
    if (this.mirrors.has(data)) return this.describe(object);
    if (this.bytesMade > MOST_DESCRIBED.bytesMade) return 0;
    this.bytesMade += data.byteLength;
    return this.describe(object);
  }

  objectOf(descriptor: number): NumericArray {
    return this.described.get(descriptor)?.object as NumericArray;
  }

  /** Gives the address of the page with the element at `index`, or 0 when there is no room. */
  fault(descriptor: number, index: number, isWrite: boolean): number {
    const { mirror } = this.described.get(descriptor) as { mirror: Mirror };
    const { data, view, table, homes, present } = mirror;
    const page = index >>> PAGE_BITS;
    const entry = (table >>> 2) + 2 * page;
    if (this.words[entry] === 0) {
      const elements = data.length <= PAGE_LENGTH ? data : data.subarray(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH);
      const home = homes.get(page) ?? this.take(elements.length * data.BYTES_PER_ELEMENT);
      if (!home) return 0;
      view.set(elements, home / data.BYTES_PER_ELEMENT);
      homes.set(page, home);
      present.push(page);
      this.presentCount++;
      if (elements === data) this.presentSmall.push(mirror);
      this.words[entry] = home;
    }
    if (isWrite) this.words[entry + 1] = this.words[entry];
    return this.words[entry];
  }

  /** Comes before the host reads or writes the array, or without one, any array. */
  drop(data?: Elements): void {
    if (this.presentCount === 0) return;
    const only = data && this.mirrors.get(data);
    if (only) this.dropPages(only);
    else if (!data) for (const mirror of this.mirrors.values()) this.dropPages(mirror);
  }

  /** Small values share arrays of one page, so the library may make its next result in any of those. */
  dropSmall(): void {
    for (let mirror = this.presentSmall.pop(); mirror; mirror = this.presentSmall.pop()) this.dropPages(mirror);
  }

  /** Ends a run. */
  close(): void {
    if (this.blocks.length === 0) return;
    this.dropSmall();
    this.drop();
    for (const { address, bytes } of this.blocks.splice(0)) this.engine.giveBack(address, bytes);
    for (const map of [this.mirrors, this.descriptors, this.described]) map.clear();
    [this.free, this.borrowed, this.bytesMade] = [{ address: 0, bytes: 0 }, 0, 0];
  }

  private dropPages({ data, view, table, present }: Mirror): void {
    this.presentCount -= present.length;
    for (let page = present.pop(); page !== undefined; page = present.pop()) {
      const entry = (table >>> 2) + 2 * page;
      const start = this.words[entry + 1] / data.BYTES_PER_ELEMENT;
      const length = Math.min(PAGE_LENGTH, data.length - page * PAGE_LENGTH);
      if (start !== 0) data.set(view.subarray(start, start + length), page * PAGE_LENGTH);
      this.words[entry] = this.words[entry + 1] = 0;
    }
  }

  private newMirror(data: Elements): Mirror | undefined {
    const words = 2 * Math.ceil(data.length / PAGE_LENGTH);
    const table = this.take(4 * words + 8);
    if (!table) return undefined;
    this.words.fill(0, table >>> 2, (table >>> 2) + words);
    const type = data.constructor as new (buffer: ArrayBuffer) => Elements;
    const view = this.views.get(type) ?? new type(this.engine.memory.buffer);
    this.views.set(type, view);
    const mirror = { data, view, table, homes: new Map(), present: [] };
    this.mirrors.set(data, mirror);
    return mirror;
  }

  /** Memory for this run, or 0. It is the engine's, and counts against its limit. */
  take(wanted: number): number {
    const bytes = Math.ceil(wanted / 8) * 8;
    if (bytes > this.free.bytes) {
      const size = Math.max(bytes, BLOCK_BYTES);
      const address = this.borrowed + size <= MOST_BYTES ? this.engine.borrow(size) : 0;
      if (!address) return 0;
      this.blocks.push({ address, bytes: size });
      this.borrowed += size;
      this.free = { address, bytes: size };
    }
    this.free.bytes -= bytes;
    return this.free.address + this.free.bytes;
  }
}
