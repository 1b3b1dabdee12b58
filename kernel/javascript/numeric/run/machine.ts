// Runs compiled code. No code of a script's runs meanwhile, and nothing of the engine's is freed: all that follows
// from these two rules is that compiled code needs no reference counts and checks each shape once.
import type { Backend } from "../../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Slot } from "../../../../bindings/quickjs/binary/heap.ts";
import { TAG } from "../../../../bindings/quickjs/binary/layout.ts";
import type { NumericArray } from "../../../../stdlib/index.ts";
import type { Live } from "../live/live.ts";
import type { Feedback } from "../model/feedback.ts";
import { CELLS, type Exit, FIRST_SAVED_REFERENCE, FUEL, MOST, POLLS, type Program } from "../model/program.ts";
import { isInEngine, isKnown, kindOf, type Type } from "../model/types.ts";
import { encodeModule } from "../wasm/encode.ts";
import { Cells } from "./cells.ts";
import { PageCache } from "./page-cache.ts";
import { type Run, Services } from "./services.ts";
import { SmallValues } from "./small-values.ts";

/** V8 optimises a function in the background, and uses the result from the next call on. */
const PAUSES_MS = { first: 1, last: 2000, innerDelay: 4 };

/** A program that is ready to run. */
export interface Loaded {
  program: Program;
  main: () => void;
  /** A guess has proved wrong. */
  isStale: boolean;
  /** How long it has run, and when it is next to be called anew. */
  ageMs: number;
  pauseAtMs: number;
}

/** A function that has left, with its variables and then its operands. */
export interface Frame {
  exit: Exit;
  values: Handle[];
  /** The function or the scope whose outer variables it has. */
  owner: Handle;
}

/** A value as compiled code holds it, or for a library value the object itself. */
type Raw = number | object | undefined;

export class Machine {
  readonly services: Services;
  private readonly cells: Cells;
  private readonly pages: PageCache;
  private readonly smalls: SmallValues;
  private readonly table: WebAssembly.Table;
  private readonly left: { exit: Exit; values: [Type, Raw][] }[] = [];
  private startedAt: number = 0;
  private polls: number = 0;
  /** The time in all compiled code so far. */
  totalMs: number = 0;

  constructor(
    private readonly backend: Backend,
    readonly live: Live,
  ) {
    this.cells = new Cells(live);
    this.pages = new PageCache(live.engine);
    this.smalls = new SmallValues(live.engine, this.cells, this.pages);
    this.table = new WebAssembly.Table({ element: "externref", initial: FIRST_SAVED_REFERENCE + MOST.saved });
    this.services = new Services(backend, live, this.cells, this.pages, this.smalls);
  }

  load(program: Program, feedback: Feedback): Loaded {
    const loaded: Loaded = { program, main: () => {}, isStale: false, ageMs: 0, pauseAtMs: PAUSES_MS.first };
    const run: Run = {
      program,
      poll: (place) => this.poll(loaded, place),
      leave: (index) => this.leave(program.exits[index]),
      refute: (guess, type) => {
        loaded.isStale ||= !feedback.has(guess);
        feedback.set(guess, type);
        return loaded.isStale;
      },
    };
    const functions = program.imports.map(({ service }) => this.services.functionFor(service, run));
    const host = { ...functions, memory: this.live.engine.memory, table: this.table };
    const module = new WebAssembly.Module(encodeModule(program.main, program.imports));
    loaded.main = new WebAssembly.Instance(module, { host }).exports.main as () => void;
    return loaded;
  }

  /** Gives the frames from the innermost out, and the work done. Undefined where there is no room to start. */
  run(loaded: Loaded, slots: Handle[]): { frames: Frame[]; work: number } | undefined {
    const { cells } = this;
    const { bindings } = loaded.program;
    cells.reset();
    try {
      if (!bindings.every((binding, at) => this.enter(binding, slots[at]))) return undefined;
      this.services.beginRun();
      [this.startedAt, this.polls] = [performance.now(), 0];
      loaded.main();
      const elapsed = performance.now() - this.startedAt;
      loaded.ageMs += elapsed;
      if (cells.word(CELLS.wantsPause) && loaded.ageMs > loaded.pauseAtMs) loaded.pauseAtMs = 1.5 * loaded.ageMs;
      this.totalMs += elapsed;
      const frames = this.live.engine.uninterrupted(() => this.writeBack(loaded.program, slots));
      return { frames, work: (this.polls + 1) * FUEL - cells.word(CELLS.fuel) };
    } finally {
      this.pages.close();
      this.smalls.close();
      cells.releaseHeld();
      this.left.length = 0;
      for (const { type, index } of bindings) if (type?.kind === "library") this.table.set(index, null);
    }
  }

  private enter({ type, index, isOptional }: Program["bindings"][number], slot: Handle): boolean {
    const { cells, live } = this;
    const isSet = type !== undefined && (!isOptional || live.fits(type, slot));
    const cell = CELLS.bindings + 8 * index;
    cells.setWord(CELLS.bindingFlags + 4 * index, Number(isSet));
    if (!isSet) return true;
    if (type.kind === "number") cells.setFloat(cell, live.engine.readNumber(slot));
    else if (type.kind === "library") this.table.set(index, live.library.objectIn(slot));
    else if (type.kind === "grid")
      cells.setWord(cell, this.pages.describe(live.library.objectIn(slot) as NumericArray));
    else if (type.kind === "small") cells.setWord(cell, this.smalls.recordOf(live.library.objectIn(slot)));
    else cells.setWord(cell, type.kind === "int" ? live.engine.readNumber(slot) : live.heap.word(slot));
    return (type.kind !== "grid" && type.kind !== "small") || cells.word(cell) !== 0;
  }

  private writeBack({ bindings }: Program, slots: Handle[]): Frame[] {
    const { engine, heap } = this.live;
    const results = bindings.map(({ type, index, isAssigned, isOptional }) => {
      const isSet = isAssigned && (!isOptional || this.cells.word(CELLS.bindingFlags + 4 * index));
      return type && isSet ? ([type, this.read(type, CELLS.bindings, 0, index)] as const) : undefined;
    });
    this.pages.close();
    // Every handle is made before any variable lets go of its value.
    const frames = this.left.map(({ exit, values }) => ({
      exit,
      values: values.map((value) => this.handleOf(...value)),
      owner: engine.objectAt(this.live.objectAt(exit.owner)),
    }));
    const handles = results.map((result) => result && this.handleOf(...result));
    for (const [at, handle] of handles.entries()) if (handle) heap.assign(slots[at], handle);
    return frames;
  }

  /** Says whether the code may go on. */
  private poll(loaded: Loaded, place: number): boolean {
    this.polls++;
    if (this.backend.host.shouldInterrupt() || this.services.mustEnd) return false;
    const overdue = loaded.pauseAtMs > PAUSES_MS.last ? 0 : this.ageOf(loaded) / loaded.pauseAtMs;
    if (overdue < 1 && !this.services.isRunningLow(loaded.program)) return true;
    // Leaving anywhere else has the rest of the turn compiled for the interpreter.
    this.cells.setWord(CELLS.wantsPause, 1);
    return place === POLLS.call || (place === POLLS.innerLoop && overdue < PAUSES_MS.innerDelay);
  }

  private ageOf({ ageMs }: Loaded): number {
    return ageMs + performance.now() - this.startedAt;
  }

  private leave(exit: Exit): void {
    const { cells } = this;
    const saved = [...exit.variables, ...exit.operands].map((value, index): [Type, Raw] => {
      const isUnset = "isOptional" in value && value.isOptional && !cells.word(CELLS.savedFlags + 4 * index);
      const raw = isUnset ? undefined : this.read(value.type, CELLS.saved, FIRST_SAVED_REFERENCE, index);
      if (value.type.kind === "library") this.table.set(FIRST_SAVED_REFERENCE + index, null);
      return [value.type, raw];
    });
    this.left.push({ exit, values: saved });
    cells.setWord(CELLS.isLeaving, 1);
  }

  private read(type: Type, offset: number, firstReference: number, index: number): Raw {
    const kind = kindOf(type);
    if (kind === "ref") return this.table.get(firstReference + index) as object;
    if (kind === "f64") return this.cells.float(offset + 8 * index);
    const word = this.cells.word(offset + 8 * index);
    if (type.kind === "small") return this.smalls.objectOf(word, this.live.library.rankOf(type.entry) === 1);
    return type.kind === "grid" ? this.pages.objectOf(word) : word;
  }

  private handleOf(type: Type, raw: Raw): Handle {
    const { engine } = this.live;
    if (raw === undefined || type.kind === "undefined") return engine.undefined;
    if (typeof raw === "object") return this.backend.toGuest(raw);
    if (isKnown(type) && type.path) return this.live.heap.copyOf((this.live.resolve(type.path) as Slot).value);
    if (type.kind === "setting") return this.backend.toGuest(type.value);
    if (isInEngine(type)) return engine.objectAt(raw);
    if (type.kind === "boolean") return engine.newBoolean(raw !== 0);
    // The interpreter is quicker with a whole number that is tagged as one.
    return Object.is(raw, raw | 0) ? engine.valueOf(raw, TAG.int) : engine.newNumber(raw);
  }
}
