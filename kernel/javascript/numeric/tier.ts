// The numeric tier. A hot loop or function is lowered to Wasm for the types that its variables have (`lower`), and at
// each entry a guard checks them (`run`). At a surprise the code leaves, and the interpreter finishes (`continuation`).
import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { Heap } from "../../../bindings/quickjs/binary/heap.ts";
import { ITERATOR } from "../../../bindings/quickjs/binary/layout.ts";
import type { GuestModule } from "../../../bindings/quickjs/guest-module.ts";
import type { Settings } from "../../link/protocol.ts";
import type * as Guest from "../guest/index.ts";
import type { Place } from "../sources/places.ts";
import type { Units } from "../sources/units.ts";
import { CallbackLoops } from "./callback-loops.ts";
import { explain } from "./explain.ts";
import { BuiltIns } from "./live/built-ins.ts";
import { Library } from "./live/library.ts";
import { Live } from "./live/live.ts";
import { Sources } from "./live/sources.ts";
import { Refusal } from "./lower/compilation.ts";
import { lower } from "./lower/lower.ts";
import { link } from "./run/link.ts";
import { type Loaded, Machine } from "./run/machine.ts";
import { Resumer } from "./run/resumer.ts";
import { PATIENCE, Spot } from "./spot.ts";

/** Past any of these, all compiled code is dropped, so that a long life leaves no growing trail. */
const MOST_KEPT = { spots: 1024, programs: 256, continuations: 512, characters: 200_000, sources: 8 };

export class Tier {
  private readonly heap: Heap;
  private readonly sources: Sources;
  private readonly resumer: Resumer;
  private readonly callbacks: CallbackLoops;
  private readonly spots: Map<number, Spot> = new Map();
  /** Made when the first spot is hot. */
  private madeMachine: Machine | undefined;
  /** Compiles everything at its first turn. */
  private isEager: boolean = false;
  private programCount: number = 0;
  private isBusy: boolean = false;

  constructor(
    private readonly backend: Backend,
    private readonly guest: GuestModule<typeof Guest>,
    private readonly units: Units,
    private readonly mode: Settings["compile"],
  ) {
    const { engine } = backend;
    this.heap = new Heap(engine, (name) => guest.call("holderOf", engine.newString(name)));
    this.sources = new Sources(engine, this.heap, units, (fn) => guest.list("placeOfFunction", fn));
    this.resumer = new Resumer(backend, this.heap, units);
    this.callbacks = new CallbackLoops(engine, this.heap, units);
    this.setEager(mode === "always");
  }

  /** Where compiled code is calling the library, if it is. */
  get currentPlace(): Place | undefined {
    return this.madeMachine?.services.currentCall?.place;
  }

  beginCell(): void {
    for (const spot of this.spots.values()) spot.forgive();
    this.madeMachine?.services.dropPools();
  }

  /** Gives the turns until the next offer, an outcome, or a function that the interpreter has to run for one. */
  offer(id: number, scope: Handle, iterator: Handle): Handle {
    if (this.isCrowded) this.clear();
    this.isBusy = true;
    try {
      return this.answer(id, scope, iterator);
    } finally {
      this.isBusy = false;
    }
  }

  private answer(id: number, scope: Handle, iterator: Handle): Handle {
    const { engine } = this.backend;
    const spot = this.spots.get(id) ?? new Spot(this.isEager);
    this.spots.set(id, spot);
    const patience = this.mode === "always" ? 0 : spot.consider(this.madeMachine?.totalMs ?? 0);
    if (patience > 0) return engine.newNumber(patience);
    const [loaded, slots] = (this.machine.live.standAt(scope, iterator) && this.codeFor(spot, id)) || [];
    const run = loaded && slots && this.machine.run(loaded, slots);
    if (!run) return engine.newNumber(spot.decline());
    spot.account(loaded, run.frames, run.work);
    engine.checkInterrupt();
    const { exit, values } = run.frames[0];
    if (exit.cause.kind === "outcome") return engine.newNumber(exit.cause.outcome);
    if (exit.cause.kind === "return") return this.guest.call("listOf", values[values.length - 1]);
    const restarted = run.frames.findLastIndex((frame) => frame.exit.cause.kind === "callback");
    return this.resumer.resume(run.frames.slice(Math.max(0, restarted)));
  }

  /** Frees the programs and their syntax trees, unless one is in use, and says whether that freed any. */
  shed(): boolean {
    const canFree = this.programCount > 0 && !this.isBusy;
    if (canFree) this.clear();
    return canFree;
  }

  /** Drops all compiled code, whose state is out of a snapshot's sight. */
  forget(): void {
    this.clear();
    this.madeMachine = undefined;
  }

  /** Moves an array's new iterator to `index`. */
  seek(iterator: Handle, index: number): void {
    const state = this.machine.live.stateOf(this.heap.objectIn(iterator));
    if (state) this.heap.setWord(state + ITERATOR.index, index);
  }

  /** What the library calls for a batch of elements, once `fn` has been called often enough to be worth compiling. */
  loopFor(fn: Handle, columnCount: number, length: number): Handle | undefined {
    return this.mode === "never"
      ? undefined
      : this.callbacks.loopFor(fn, columnCount, this.isEager ? Infinity : length);
  }

  /** From now on everything is compiled afresh at its first turn, until the function that this gives reports on it. */
  watch(): () => string {
    if (this.mode === "never") return () => "Nothing was compiled, since compiling is turned off.\n";
    const { nextSpot } = this.units;
    this.clear();
    this.setEager(true);
    return () => {
      this.setEager(this.mode === "always");
      const regions = [...this.spots].flatMap(([id, spot]) => {
        const region = this.sources.hotSpot(id);
        return region ? [[region, spot] as const] : [];
      });
      const cell = this.units.withSpot(nextSpot);
      return explain(cell && this.sources.of(cell), new Map(regions));
    };
  }

  private get machine(): Machine {
    if (!this.madeMachine) {
      const { backend, guest, heap } = this;
      const builtIns = new BuiltIns(backend.engine, heap, guest.list("originals"), () => guest.test("isTraceHooked"));
      this.madeMachine = new Machine(
        backend,
        new Live(backend, heap, builtIns, new Library(backend, heap), this.sources),
      );
    }
    return this.madeMachine;
  }

  private setEager(isEager: boolean): void {
    const { engine } = this.backend;
    this.isEager = isEager;
    engine.scope(() => this.guest.call("resetPatience", engine.newNumber(isEager ? 0 : PATIENCE.first)));
  }

  private codeFor(spot: Spot, id: number): [Loaded, Handle[]] | undefined {
    const { machine } = this;
    for (const loaded of spot.variants) {
      const slots = link(loaded.program, machine.live);
      if (slots) return [loaded, slots];
    }
    const start = performance.now();
    const region = this.sources.hotSpot(id);
    if (!region || region.survey.obstacle || !spot.beginCompiling()) return undefined;
    try {
      const program = lower(region, machine.live, spot.feedback);
      const slots = link(program, machine.live);
      if (!slots) throw new Refusal("an object or a built-in that it uses has been changed");
      spot.add(machine.load(program, spot.feedback));
      this.programCount++;
      return [spot.variants[0], slots];
    } catch (error) {
      // The interpreter can do without us, unless a test is looking for just such faults.
      if (!(error instanceof Refusal) && (this.mode === "always" || this.backend.host.shouldInterrupt())) throw error;
      spot.refusal = error instanceof Refusal ? error : new Refusal(`compiling failed (${error})`);
      return undefined;
    } finally {
      machine.totalMs += performance.now() - start;
    }
  }

  private get isCrowded(): boolean {
    const { spots, programs, continuations, characters, sources } = MOST_KEPT;
    const hasManyTrees = this.sources.characters > characters && this.sources.count > sources;
    return hasManyTrees || this.spots.size > spots || this.programCount > programs || this.resumer.size > continuations;
  }

  private clear(): void {
    for (const part of [
      this.spots,
      this.sources,
      this.resumer,
      this.callbacks,
      this.madeMachine?.services,
      this.heap,
    ]) {
      part?.clear();
    }
    this.programCount = 0;
  }
}
