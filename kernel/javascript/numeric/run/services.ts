// The imports of compiled code. None throws: one that fails makes the code leave, and the interpreter, doing the same
// again, throws the right error at the right place.
import type { Backend } from "../../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import { storable } from "../../../../stdlib/core/element-type.ts";
import { indexAt } from "../../../../stdlib/core/grid.ts";
import { ComplexArray, Image, NumericArray } from "../../../../stdlib/index.ts";
import { isLarge } from "../live/library.ts";
import type { Live } from "../live/live.ts";
import {
  type Argument,
  CELLS,
  type LibraryCall,
  MOST,
  POOL,
  type Program,
  type Service,
  SHORT_LISTS,
} from "../model/program.ts";
import type { GridType } from "../model/types.ts";
import type { Cells } from "./cells.ts";
import type { PageCache } from "./page-cache.ts";
import { Pool } from "./pools.ts";
import type { SmallValues } from "./small-values.ts";

/** What a run has had made stays alive until it ends, so it has to end when the heap has grown by this much. */
const MOST_GROWTH_BYTES = 2 ** 21;
/** Small values, too, last until it ends. */
const RECORD_BYTES = { beforePause: 2 ** 19, most: 2 ** 21 };
/** A picture may be far larger, and a transform far smaller. */
const OTHER_OBJECT_BYTES = 2 ** 16;

/** What the imports of one program ask of the machine. */
export interface Run {
  program: Program;
  poll(place: number): boolean;
  leave(exit: number): void;
  /** Notes that a guess was wrong, and says whether that is news. */
  refute(guess: string, type?: GridType): boolean;
}

type Reference = object | null;
type OnIntegers = (a: number, b: number) => number;
type OnReferences = (a: Reference, b: Reference, c: Reference) => unknown;

export class Services {
  /** The library call that is under way, for the place of a warning. */
  currentCall: LibraryCall | undefined;
  private readonly helpers: Map<string, Handle> = new Map();
  private readonly pools: Map<string, Pool> = new Map();
  /** The elements of the library objects that this run has given to the engine. */
  private libraryBytes: number = 0;
  private bytesAtStart: number = 0;

  constructor(
    private readonly backend: Backend,
    private readonly live: Live,
    private readonly cells: Cells,
    private readonly pages: PageCache,
    private readonly smalls: SmallValues,
  ) {}

  beginRun(): void {
    [this.bytesAtStart, this.libraryBytes] = [this.live.engine.bytesUsed - this.pages.borrowed, 0];
  }

  /** Whether the run had better end where that is cheap, before it has to. */
  isRunningLow({ pools }: Program): boolean {
    const isLow = (literal: string, index: number): boolean =>
      !!this.pools.get(literal)?.isRunningLow(this.poolCells(index));
    const hasManyRecords = this.smalls.bytes > RECORD_BYTES.beforePause;
    return hasManyRecords || this.cells.word(CELLS.heldCount) > MOST.held / 2 || pools.some(isLow);
  }

  get mustEnd(): boolean {
    return this.smalls.bytes > RECORD_BYTES.most;
  }

  /** They keep alive what a script may have dropped. */
  dropPools(): void {
    for (const pool of this.pools.values()) pool.release();
    this.pools.clear();
  }

  /** No program that was loaded may run after this. */
  clear(): void {
    for (const helper of this.helpers.values()) this.live.engine.release(helper);
    this.helpers.clear();
    this.dropPools();
  }

  functionFor(service: Service, run: Run): unknown {
    const { cells, pages, live, smalls } = this;
    const integers = (fn: OnIntegers): OnIntegers => fn;
    const references = (fn: OnReferences): OnReferences => fn;
    switch (service.name) {
      case "native":
        return live.heap.nativeOf(live.builtIns.addressOf(service.builtIn));
      case "poll":
        return integers((place, _) => Number(run.poll(place)));
      case "leave":
        return integers((exit, _) => Number(run.leave(exit)));
      case "fault":
        return integers((tagged, index) => {
          const isWrite = (tagged & 1) === 1;
          if (isWrite) smalls.expire();
          return pages.fault(tagged & ~1, index, isWrite);
        });
      case "recordOf":
        return references((object, _b, _c) => cells.setWord(CELLS.result, smalls.recordOf(object)));
      case "objectOfRecord":
        return references((_a, _b, _c) => smalls.objectOf(cells.word(CELLS.arguments), service.isVector));
      case "refresh":
        return integers((record, _) => Number(smalls.refresh(record)));
      case "makeRoom":
        return integers((_a, _b) => smalls.makeRoom());
      case "refill":
        return integers((index, _) => Number(this.refill(run.program.pools[index], index)));
      case "toInt32":
        return integers((_a, _b) => cells.float(CELLS.arguments) | 0);
      case "remainder":
        return integers((_a, _b) =>
          Number(cells.setFloat(CELLS.result, cells.float(CELLS.arguments) % cells.float(CELLS.arguments + 8))),
        );
      case "fits":
        return integers((index, object) => {
          if (!live.hasShape(run.program.shapes[index], object)) return 0;
          cells.setWord(CELLS.shapes + 4 * index, live.heap.shapeOf(object));
          return 1;
        });
      case "engine": {
        const helper = this.helperFor(service.source);
        const args = Array.from({ length: service.argumentCount }, (_, at) => live.cells + CELLS.arguments + 8 * at);
        const call = (): Handle => live.engine.call(helper, args);
        return integers((_a, _b) => Number(this.make(call)));
      }
      case "guestOf":
        return references((object, _b, _c) => {
          const made = this.make(() => this.backend.toGuest(object));
          this.libraryBytes += object instanceof NumericArray ? object.grid.data.byteLength : OTHER_OBJECT_BYTES;
          return made;
        });
      case "hostOf":
        return references((_a, _b, _c) => {
          const object = live.library.objectIn(live.cells + CELLS.arguments);
          return live.library.fits(service.type, object) ? object : cells.fail();
        });
      case "objectOf":
        return references((_a, _b, _c) => pages.objectOf(cells.word(CELLS.arguments)));
      case "describe":
        return references((object, _b, _c) => {
          const descriptor = live.library.fits(service.type, object) ? pages.describeNew(object as NumericArray) : 0;
          return descriptor ? cells.setWord(CELLS.result, descriptor) : cells.fail();
        });
      case "get":
      case "set":
        return this.elementAccess(service.name === "set", service.guess, run);
      case "library":
        return this.libraryCall(service);
    }
  }

  private helperFor(source: string): Handle {
    const { engine } = this.live;
    const helper = this.helpers.get(source) ?? engine.keep(engine.evaluate(`"use strict"; ${source}`, "<gluepad>"));
    this.helpers.set(source, helper);
    return helper;
  }

  private poolCells(index: number): number {
    return this.live.cells + CELLS.pools + POOL.bytes * index;
  }

  private refill(literal: string, index: number): boolean {
    const { engine, heap } = this.live;
    try {
      const pool = this.pools.get(literal) ?? engine.scope(() => new Pool(engine, heap, literal));
      this.pools.set(literal, pool);
      return pool.refill(this.poolCells(index));
    } catch {
      return false;
    }
  }

  /** Has the engine do something, and holds what that gives. */
  private make(action: () => Handle): null {
    const { engine } = this.live;
    const growth = engine.bytesUsed - this.pages.borrowed - this.bytesAtStart + this.libraryBytes;
    if (!this.cells.canHold || growth > MOST_GROWTH_BYTES) return this.cells.fail();
    try {
      engine.scope(() => this.cells.hold(action()));
      return null;
    } catch {
      return this.cells.fail();
    }
  }

  private elementAccess(isWrite: boolean, guess: string, run: Run): OnReferences {
    const { cells, pages } = this;
    return (reference, _b, _c) => {
      const object = reference as NumericArray;
      const { grid } = object;
      const row = cells.word(CELLS.arguments) >>> 0;
      const col = cells.word(CELLS.arguments + 8) >>> 0;
      if (row >= grid.rows || col >= grid.cols) return cells.fail();
      if (isLarge(object) && run.refute(guess, this.live.library.gridTypeOf(object))) return cells.fail();
      pages.drop(grid.data);
      if (isWrite) this.smalls.expire();
      if (isWrite) grid.data[indexAt(grid, row, col)] = storable(cells.float(CELLS.result), grid.type);
      else cells.setFloat(CELLS.result, grid.data[indexAt(grid, row, col)]);
      return null;
    };
  }

  private libraryCall(service: LibraryCall): OnReferences {
    const { cells, backend, pages } = this;
    const { call, selfClasses, result: type } = service;
    const readSelf = this.readerOf(service.self);
    const readArguments = this.readerOf({ kind: "list", items: service.args });
    const classes = selfClasses as (new () => object)[] | undefined;
    return (a, b, c) => {
      if (backend.host.shouldInterrupt() || (classes && !classes.some((one) => a instanceof one))) return cells.fail();
      if (pages.presentCount > 0) this.expose([a, b, c]);
      this.smalls.expire();
      let result: unknown;
      this.currentCall = service;
      try {
        result = call(readSelf(a, b, c), readArguments(a, b, c) as unknown[]);
      } catch {
        return cells.fail();
      } finally {
        this.currentCall = undefined;
      }
      // A subclass may have chosen another overload than its base would.
      if (type.kind === "library") return this.live.library.fits(type, result) ? result : cells.fail();
      if (type.kind === "array") return this.giveList(result as number[]);
      if (typeof result !== type.kind) return cells.fail();
      return type.kind === "number"
        ? cells.setFloat(CELLS.result, result as number)
        : cells.setWord(CELLS.result, Number(result));
    };
  }

  private giveList(numbers: number[]): null {
    const { cells } = this;
    const isShort = SHORT_LISTS.includes(numbers.length);
    cells.setWord(CELLS.result + 4, isShort ? numbers.length : 0);
    if (!isShort) return this.make(() => this.backend.toGuest(numbers));
    for (let at = 0; at < numbers.length; at++) cells.setFloat(CELLS.arguments + 8 * at, numbers[at]);
    return null;
  }

  /** The library must see the elements that compiled code has written, and may change them. */
  private expose(objects: Reference[]): void {
    this.pages.dropSmall();
    for (const object of objects) {
      if (object instanceof NumericArray) this.pages.drop(object.grid.data);
      else if (object instanceof Image || object instanceof ComplexArray) this.pages.drop();
    }
  }

  private readerOf(argument: Argument): OnReferences {
    const { cells } = this;
    switch (argument.kind) {
      case "number":
        return () => cells.float(CELLS.arguments + 8 * argument.cell);
      case "boolean":
        return () => cells.float(CELLS.arguments + 8 * argument.cell) !== 0;
      case "constant":
        return () => argument.value;
      case "reference":
        return ([(a) => a, (_a, b) => b, (_a, _b, c) => c] satisfies OnReferences[])[argument.index];
      case "fields": {
        const readers = argument.fields.map(([name, field]) => [name, this.readerOf(field)] as const);
        return (a, b, c) => Object.fromEntries(readers.map(([name, read]) => [name, read(a, b, c)]));
      }
      case "list": {
        const readers = argument.items.map((item) => this.readerOf(item));
        const [first] = readers;
        // Every operator comes here.
        if (readers.length === 1) return (a, b, c) => [first(a, b, c)];
        return (a, b, c) => readers.map((read) => read(a, b, c));
      }
    }
  }
}
