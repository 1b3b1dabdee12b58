import type { Catalog } from "../glue/catalog.ts";
import type { ClassEntry, Entry, HostClass } from "../glue/map.ts";
import type { Guest } from "./guest.ts";
import type { ObjectTable } from "./object-table.ts";

/** Finds the entry of the map that a guest value stands for. */
export class EntryTable<Value> {
  private readonly byAddress: Map<number, Entry> = new Map();

  constructor(
    private readonly guest: Guest<Value>,
    readonly objects: ObjectTable<Value>,
    readonly catalog: Catalog,
  ) {}

  /** The value is kept for good, so that its address is not used again. */
  add(value: Value, entry: Entry): Value {
    this.byAddress.set(this.guest.addressOf(this.guest.keep(value)), entry);
    return value;
  }

  /** The entry behind a bound function, namespace or class, or the class of a bound object. */
  entryOf(value: Value): Entry | undefined {
    return this.classOf(value) ?? this.addedAs(value);
  }

  /** The class of a bound object. */
  classOf(value: Value): ClassEntry | undefined {
    const instance = this.objects.hostOf(value);
    return instance && this.catalog.classOf(instance);
  }

  /** The host's class, if the value is a bound class itself. */
  hostClassOf(value: Value): HostClass | undefined {
    const entry = this.addedAs(value);
    return entry?.kind === "class" ? entry.host : undefined;
  }

  private addedAs(value: Value): Entry | undefined {
    return this.guest.typeOf(value) === "object" ? this.byAddress.get(this.guest.addressOf(value)) : undefined;
  }
}
