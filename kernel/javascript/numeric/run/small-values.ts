// Compiled code does arithmetic on short vectors and small matrices by itself, in records that last for one run. A
// record becomes a library object only when something else must see it. From then on the object has the truth, and the
// record is a copy, which is marked stale whenever the object may have changed.
import type { Engine } from "../../../../bindings/quickjs/binary/engine.ts";
import { type Grid, packedGrid } from "../../../../stdlib/core/grid.ts";
import { Matrix, type NumericArray } from "../../../../stdlib/index.ts";
import { allocateResult, gather } from "../../../../stdlib/linalg/arrays/small.ts";
import type { Block } from "../../../../stdlib/linalg/arrays/transfer.ts";
import { vectorOver } from "../../../../stdlib/linalg/vector.ts";
import { isSmallValue } from "../live/library.ts";
import { CELLS, RECORD } from "../model/program.ts";
import type { Cells } from "./cells.ts";
import type { PageCache } from "./page-cache.ts";

const CHUNK_BYTES = 2 ** 15;
/** A small view keeps all of a long array alive. A run may do so for a few, or for short ones. */
const MOST_VIEWED = { shortBytes: 2048, count: 8, bytes: 2 ** 20 };

export class SmallValues {
  /** What the records of this run take. None is freed before its end. */
  bytes: number = 0;
  private readonly words: Int32Array;
  private readonly floats: Float64Array;
  /** A record names its object by its place here, counted from 1. */
  private readonly objects: NumericArray[] = [];
  private readonly fresh: number[] = [];
  private readonly viewed: Set<object> = new Set();
  private viewedBytes: number = 0;

  constructor(
    engine: Engine,
    private readonly cells: Cells,
    private readonly pages: PageCache,
  ) {
    this.words = new Int32Array(engine.memory.buffer);
    this.floats = new Float64Array(engine.memory.buffer);
  }

  /** Gives the address of a new record that stands for `object`, or 0 where there can be none. */
  recordOf(object: unknown): number {
    if (!isSmallValue(object) || !this.mayKeep(object.grid)) return 0;
    const { cells, words } = this;
    const { rows, cols } = object.grid;
    const hasRoom = cells.word(CELLS.nextRecord) < cells.word(CELLS.recordsEnd);
    const record = hasRoom ? cells.word(CELLS.nextRecord) : this.makeRoom();
    if (!record) return 0;
    cells.setWord(CELLS.nextRecord, record + RECORD.elements + 8 * rows * cols);
    words[(record + RECORD.rows) >>> 2] = rows;
    words[(record + RECORD.cols) >>> 2] = cols;
    words[(record + RECORD.object) >>> 2] = this.objects.push(object);
    this.refresh(record);
    return record;
  }

  objectOf(record: number, isVector: boolean): NumericArray {
    const { words, floats } = this;
    const known = words[(record + RECORD.object) >>> 2];
    if (known) return this.objects[known - 1];
    this.pages.dropSmall();
    const grid = storageFor(words[(record + RECORD.rows) >>> 2], words[(record + RECORD.cols) >>> 2]);
    const { data, offset, rows, cols } = grid;
    for (let i = 0, first = (record + RECORD.elements) >>> 3; i < rows * cols; i++)
      data[offset + i] = floats[first + i];
    const object = isVector ? vectorOver(grid) : new Matrix(grid);
    words[(record + RECORD.object) >>> 2] = this.objects.push(object);
    this.fresh.push(record);
    return object;
  }

  /** Copies the elements of the record's object. */
  refresh(record: number): void {
    const { grid } = this.objects[this.words[(record + RECORD.object) >>> 2] - 1];
    this.pages.drop(grid.data);
    gather(grid as Block, this.floats, (record + RECORD.elements) >>> 3);
    this.words[(record + RECORD.isStale) >>> 2] = 0;
    this.fresh.push(record);
  }

  /** Comes before anything that may change an element of a library object. */
  expire(): void {
    for (let record = this.fresh.pop(); record; record = this.fresh.pop())
      this.words[(record + RECORD.isStale) >>> 2] = 1;
  }

  /** Gives the address for the next record, or 0. Any record that begins before `recordsEnd` has room. */
  makeRoom(): number {
    const chunk = this.pages.take(CHUNK_BYTES);
    if (!chunk) return 0;
    this.bytes += CHUNK_BYTES;
    this.cells.setWord(CELLS.recordsEnd, chunk + CHUNK_BYTES - RECORD.mostBytes);
    return chunk;
  }

  /** Ends a run. The page cache gives the memory back. */
  close(): void {
    this.objects.length = this.fresh.length = this.bytes = this.viewedBytes = 0;
    this.viewed.clear();
  }

  private mayKeep({ data }: Grid): boolean {
    if (data.byteLength <= MOST_VIEWED.shortBytes || this.viewed.has(data)) return true;
    this.viewedBytes += data.byteLength;
    return this.viewed.add(data).size <= MOST_VIEWED.count || this.viewedBytes <= MOST_VIEWED.bytes;
  }
}

/** Leaving compiled code must not fail. If memory is short, the interpreter says so at its next allocation. */
function storageFor(rows: number, cols: number): Block {
  try {
    return allocateResult(rows, cols);
  } catch {
    return packedGrid("f64", new Float64Array(rows * cols), rows, cols);
  }
}
