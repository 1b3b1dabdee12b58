import type { Engine, Handle } from "./binary/engine.ts";

const ITEMS_PER_POLL = 4096;

/** Code of ours that runs inside the guest. `Exports` is the type of its module. */
export class GuestModule<Exports> {
  private readonly exports: Handle;
  private readonly kept: Map<string, Handle> = new Map();

  /** `source` is an expression whose value is the module's exports. */
  constructor(
    readonly engine: Engine,
    source: string,
  ) {
    this.exports = engine.scope(() => engine.keep(engine.evaluate(source, "<gluepad>")));
  }

  get(name: keyof Exports & string): Handle {
    let value = this.kept.get(name);
    if (value === undefined) {
      value = this.engine.keep(this.engine.get(this.exports, name));
      this.kept.set(name, value);
    }
    return value;
  }

  call(name: keyof Exports & string, ...args: Handle[]): Handle {
    return this.engine.call(this.get(name), args);
  }

  /** Calls a predicate. */
  test(name: keyof Exports & string, ...args: Handle[]): boolean {
    return this.engine.scope(() => this.engine.readBoolean(this.call(name, ...args)));
  }

  /** Calls a function that returns an array, and gives its elements. */
  list(name: keyof Exports & string, ...args: Handle[]): Handle[] {
    const array = this.call(name, ...args);
    return Array.from({ length: this.engine.lengthOf(array) }, (_, index) => {
      if ((index + 1) % ITEMS_PER_POLL === 0) this.engine.checkInterrupt();
      return this.engine.getElement(array, index);
    });
  }
}
