import type { Copies } from "../backend/boundary.ts";
import { type Watched, watch } from "../backend/changes.ts";
import { originalOf } from "../glue/script-values.ts";
import type { Engine } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";
import type { FromGuest } from "./from-guest.ts";
import type { BackendSupport } from "./support.ts";
import { Tables } from "./tables.ts";
import type { ToGuest } from "./to-guest.ts";

/** What the host writes into an argument arrives, and what a script writes into a property's copy is an error. */
export class WatchedCopies implements Copies<Handle> {
  /** For the promises of calls that may still change their arguments. */
  private readonly finishers: WeakMap<object, (result: unknown) => Handle> = new WeakMap();

  constructor(
    private readonly engine: Engine,
    private readonly support: BackendSupport,
    private readonly reader: FromGuest,
    private readonly writer: ToGuest,
  ) {}

  ofProperty(value: object, label: string): Handle {
    const copy = this.writer.write(value);
    const isCopy = this.engine.kindOf(copy) === "table" && !originalOf(value);
    return isCopy ? this.support.call("guard", copy, this.engine.newString(label)) : copy;
  }

  lend(values: Handle[], check: (args: unknown[]) => unknown[], call: (args: unknown[]) => unknown): Handle {
    const tables = new Tables(this.engine);
    const given = this.reader.readAll(values, tables);
    const args = check(given);
    const watched = watch(given, args);
    const result = call(args);
    const finish = (outcome: unknown): Handle => this.finish(watched, tables, outcome);
    if (!(result instanceof Promise) || watched.length === 0) return finish(result);
    tables.keep();
    this.finishers.set(result, finish);
    return this.writer.write(result);
  }

  /** For `await`, at which the changes of an async call arrive. */
  fulfil(promise: object, result: unknown): Handle {
    const finish = this.finishers.get(promise);
    this.finishers.delete(promise);
    return finish ? finish(result) : this.writer.write(result);
  }

  /** Where an argument, or a part of one, turns up in the changes or the result, the script gets its own table. */
  private finish(watched: Watched[], tables: Tables, result: unknown): Handle {
    const { engine, support, writer } = this;
    for (const { data, source } of watched) {
      engine.scope(() => {
        const original = data === source ? undefined : tables.get(source);
        if (original) tables.set(data, original);
      });
    }
    for (const { data, change } of watched) {
      const found = change();
      if (!found) continue;
      engine.scope(() => {
        const original = tables.get(data);
        if (!original) throw new TypeError("The call changes data that is no plain table, so the change cannot arrive");
        tables.delete(data);
        const changed = writer.write(data, undefined, tables);
        const keys = found === "whole" ? undefined : found.keys.map((key) => (typeof key === "number" ? key + 1 : key));
        support.call("patch", original, changed, writer.write(keys));
        tables.set(data, original);
      });
    }
    return writer.write(result, undefined, tables);
  }
}
