import type { Frame } from "../../runtime/traceback.ts";

/** A trace takes time in proportion to the function's length, so one for each of its lines would be quadratic. */
const MOST_CASUAL_TRACES = 1000;
const MOST_KEPT = 10_000;

/** Gives the innermost frame in the user's code, if there is one. The same call site has the same function. */
export type Place = () => Frame | undefined;

const NOWHERE: Place = () => undefined;

interface Tracer {
  /** Compiled code has no frames of the engine's. */
  compiledPlace(): Place | undefined;
  /** Tells call sites apart, at almost no cost. It is 0 while no script runs. */
  callSite(): number;
  rawStack(): string;
  framesOf(rawStack: string): Frame[];
}

/** Finds where in its source the running script is. Only the first question at each call site takes a trace. */
export class Places {
  private readonly known: Map<number, Place> = new Map();

  constructor(private readonly tracer: Tracer) {}

  here(): Place {
    const compiled = this.tracer.compiledPlace();
    if (compiled) return compiled;
    const site = this.tracer.callSite();
    return site === 0 ? NOWHERE : (this.known.get(site) ?? this.trace(site));
  }

  /** For what correct code does too. Very long code goes without places. */
  hereIfCheap(): Place {
    return this.known.size < MOST_CASUAL_TRACES ? this.here() : (this.known.get(this.tracer.callSite()) ?? NOWHERE);
  }

  /** New code may take the addresses of code that has been freed. */
  forget(): void {
    this.known.clear();
  }

  private trace(site: number): Place {
    const rawStack = this.tracer.rawStack();
    let frames: Frame[] | undefined;
    const place: Place = () => {
      frames ??= this.tracer.framesOf(rawStack);
      return frames[0];
    };
    if (this.known.size >= MOST_KEPT) this.forget();
    this.known.set(site, place);
    return place;
  }
}
