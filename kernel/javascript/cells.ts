import type { Handle } from "../../bindings/quickjs/binary/engine.ts";
import type { Loop } from "../runtime/language.ts";
import type { Source } from "../runtime/source.ts";
import { parses } from "./compiler/completeness.ts";
import type { Reflector } from "./inspect/reflector.ts";
import type { Units } from "./sources/units.ts";

/** Compiles cells and hands them to the engine. */
export class Cells {
  constructor(
    private readonly inside: Pick<Reflector, "engine" | "guest">,
    private readonly units: Units,
    private readonly memoryMb: number,
  ) {}

  /** Gives a promise of `{ value }`. */
  start(source: Source): Handle {
    const { engine } = this.inside;
    const { code, name } = this.units.addCell(source);
    const completion = engine.evaluate(code, name, "async");
    // It may have filled the heap, and what follows needs a little.
    engine.renewAllowance();
    return completion;
  }

  compileLoop(source: Source, body: string): Loop<Handle> {
    const { engine, guest } = this.inside;
    // An async function costs more than many a body, so only code that needs one gets it.
    const isAsync = /\bawait\b/.test(body) && !parses(`() => {${body}\n}`, this.memoryMb);
    const opening = isAsync ? "async () => {" : "() => {";
    const wrapped = { text: `${opening}${body}\n}`, shift: opening.length };
    const { code, name } = this.units.addCell({ ...source, wrapped });
    const job = engine.keep(engine.evaluate(code, name));
    return {
      run: (count) => guest.call("timeCalls", job, engine.newNumber(count), engine.newBoolean(isAsync)),
      release: () => engine.release(job),
    };
  }
}
