// When a hot spot is worth compiling, and when its code is worth entering. None of this can change a result.
import type { Refusal } from "./lower/compilation.ts";
import { EVERY_GUESS, type Feedback } from "./model/feedback.ts";
import type { Surprise } from "./model/program.ts";
import type { Frame, Loaded } from "./run/machine.ts";

/** Turns of a loop, or calls of a function, between two offers. */
export const PATIENCE = { first: 4, most: 65_536 };
/**
 * A spot is hot when the interpreter has spent about as long on it as compiling takes. It has to be longer around
 * compiled code, which would be optimised anew, and for slow turns, which may be waiting for the library.
 */
const HOT = { ms: 0.5, aroundCompiledMs: 2, ofSlowTurnsMs: 10, slowTurnMs: 0.3 };
/** In nanoseconds, like the work that compiled code counts. */
const PRICES = { entry: 4000, frame: 12_000, mostCredit: 5e6, mostDebt: 2e6, retry: 1e5 };
const MOST = { variants: 4, compilations: 24, carefulCompilations: 12, passingSurprises: 8 };

export class Spot {
  /** Its code for each set of types that it has met, the newest first. */
  readonly variants: Loaded[] = [];
  readonly feedback: Feedback = new Map();
  /** How often each surprise has come. */
  readonly surprises: Map<Surprise, number> = new Map();
  refusal: Refusal | undefined;
  /** Leaving has cost more than running has saved, at least once. */
  hasRested: boolean = false;
  private compilations: number = 0;
  /** From 0 to 1. */
  private heat: number = 0;
  /** The clocks at the latest offer. */
  private latest: { interpretedMs: number; compiledMs: number } = { interpretedMs: -Infinity, compiledMs: 0 };
  private isHot: boolean;
  private patience: number = PATIENCE.first;
  private credit: number = 0;

  constructor(isEager: boolean) {
    this.isHot = isEager;
  }

  /** Takes an offer, and gives the turns to wait for the next, or 0 if it is time to run. */
  consider(compiledMs: number): number {
    if (this.credit < -PRICES.mostDebt) {
      [this.credit, this.hasRested] = [PRICES.retry - PRICES.mostDebt, true];
      return this.decline();
    }
    if (this.isHot) return 0;
    const clock = { interpretedMs: performance.now() - compiledMs, compiledMs };
    const spent = clock.interpretedMs - this.latest.interpretedMs;
    const isAroundCompiled = compiledMs > this.latest.compiledMs;
    const usual = isAroundCompiled ? HOT.aroundCompiledMs : HOT.ms;
    const needed = spent > this.patience * HOT.slowTurnMs ? HOT.ofSlowTurnsMs : usual;
    // One long wait may have been for something else altogether, unless compiled code ran in it.
    if (spent < Infinity) this.heat += Math.min(spent / needed, isAroundCompiled ? 1 : 0.5);
    this.isHot = this.heat >= 1;
    if (this.heat > 0) this.patience = Math.ceil(Math.min(1.5 * this.patience, PATIENCE.most));
    this.latest = clock;
    return this.isHot ? 0 : this.patience;
  }

  /** Gives ever longer waits. */
  decline(): number {
    // One more turn may give a variable its value.
    if (this.refusal?.cause?.isPassing && this.compilations === 1) return 1;
    this.patience = Math.min(4 * this.patience, PATIENCE.most);
    return this.patience;
  }

  /** Counts a compilation, if another is allowed. */
  beginCompiling(): boolean {
    if (this.refusal && !this.refusal.cause?.isPassing) return false;
    if (this.compilations === MOST.carefulCompilations) this.feedback.set(EVERY_GUESS, undefined);
    return this.compilations++ < MOST.compilations;
  }

  /** A new cell may have defined anew what the spot uses. */
  forgive(): void {
    [this.compilations, this.refusal] = [0, undefined];
  }

  add(loaded: Loaded): void {
    this.variants.unshift(loaded);
    this.variants.length = Math.min(this.variants.length, MOST.variants);
    this.refusal = undefined;
  }

  account(loaded: Loaded, frames: Frame[], work: number): void {
    const { cause } = frames[0].exit;
    const resumed = cause.kind === "outcome" || cause.kind === "return" ? 0 : frames.length;
    this.credit = Math.min(this.credit + work - PRICES.entry - resumed * PRICES.frame, PRICES.mostCredit);
    if (cause.kind === "surprise") {
      const count = (this.surprises.get(cause) ?? 0) + 1;
      this.surprises.set(cause, count);
      if (cause.guess) this.feedback.set(cause.guess, undefined);
      // One that stays after a few compilations is not passing after all.
      const isMendable = cause.isPassing && count === MOST.passingSurprises && this.compilations < MOST.variants;
      loaded.isStale ||= cause.guess !== undefined || isMendable === true;
    }
    if (!loaded.isStale) return;
    this.variants.splice(this.variants.indexOf(loaded), 1);
    this.surprises.clear();
  }
}
