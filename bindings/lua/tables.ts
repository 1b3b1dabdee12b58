import type { Engine } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";

/** The table that goes with each piece of host data. Handles end with their scopes, so the tables are in a Lua list. */
export class Tables {
  private readonly places: Map<unknown, number> = new Map();
  private count: number = 0;
  private list: Handle;

  constructor(private readonly engine: Engine) {
    this.list = engine.newTable();
  }

  get(data: unknown): Handle | undefined {
    const place = this.places.get(data);
    return place && this.engine.elementOf(this.list, place);
  }

  set(data: unknown, table: Handle): Handle {
    this.places.set(data, ++this.count);
    this.engine.setElement(this.list, this.count, () => table);
    return table;
  }

  delete(data: unknown): void {
    this.places.delete(data);
  }

  /** Makes it outlast the present scope. */
  keep(): void {
    this.list = this.engine.keep(this.list);
    this.engine.retainer.releaseWith(this, this.list);
  }
}
