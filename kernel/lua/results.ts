import type { Engine } from "../../bindings/lua/binary/engine.ts";
import type { Handle } from "../../bindings/lua/binary/stack.ts";
import type { LiveValues } from "./live.ts";

const MOST_KEPT = 1000;

/** The values of numbered cells, as `_` and `Out[n]`, unless the user has other uses for these names. */
export class Results {
  private readonly out: Handle;

  constructor(
    private readonly engine: Engine,
    private readonly live: LiveValues,
  ) {
    this.out = engine.keep(engine.newTable());
  }

  keep(count: number, value: Handle): void {
    const { engine, live, out } = this;
    if (engine.isSame(value, out)) return;
    engine.setElement(out, count, () => value);
    engine.setElement(out, count - MOST_KEPT, () => engine.undefined);
    for (const [name, global] of Object.entries({ _: value, Out: out })) {
      const key = engine.newString(name);
      if (!live.isHidden(key)) continue;
      engine.set(engine.globals, key, global);
      live.hide(key);
    }
  }

  /** Says whether there was any that could have held memory. The latest stays. */
  forget(): boolean {
    const { engine, out } = this;
    let hadAny = false;
    engine.scope(() => {
      const last = engine.fieldOf(engine.globals, "_");
      engine.forEach(out, (count, value) => {
        if (engine.isSame(value, last) || /number|boolean/.test(engine.kindOf(value))) return;
        hadAny = true;
        engine.set(out, count, engine.undefined);
      });
    });
    return hadAny;
  }
}
