import type { Catalog } from "../../bindings/glue/catalog.ts";
import type { ClassEntry, GlueMap } from "../../bindings/glue/map.ts";
import { classPaths } from "../../bindings/glue/survey.ts";
import type { Type } from "../../bindings/glue/type.ts";
import { classWithLoans, type LoanEnd, mapWithLoans } from "../link/loans.ts";
import type { Reference } from "../link/transfer.ts";
import { reachableFrom } from "./rollback.ts";

const IDENTITY = Symbol("identity");

interface Hooks {
  /** Asks the main thread for the parts of a map or a class, whose functions run there. */
  describe(reference: number): unknown;
  drop(reference: number, count: number): void;
  catalog(): Catalog;
}

interface Mirror {
  reference: number;
  instance: WeakRef<object>;
  /** How often it has arrived. The main thread may be sending it again just as it is dropped here. */
  count: number;
}

/** Empty objects and classes that stand for the program's own. A back end binds them as it does a plugin's. */
export class Mirrors {
  private readonly entries: Map<number, GlueMap | ClassEntry> = new Map();
  private readonly instances: Map<number, Mirror> = new Map();
  private readonly references: WeakMap<object, number> = new WeakMap();
  private readonly dropped: FinalizationRegistry<Mirror> = new FinalizationRegistry((mirror) => {
    if (this.instances.get(mirror.reference) !== mirror || mirror.instance.deref()) return;
    this.instances.delete(mirror.reference);
    this.hooks.drop(mirror.reference, mirror.count);
  });

  constructor(
    private readonly hooks: Hooks,
    private readonly loans: LoanEnd,
  ) {}

  referenceTo(object: object): Reference | undefined {
    const reference = this.references.get(object);
    return reference === undefined ? undefined : { reference };
  }

  objectFor({ reference, entry }: Reference): object {
    if (entry === undefined) return this.entryFor(reference);
    const known = this.instances.get(reference);
    const instance: object = known?.instance.deref() ?? this.newInstance(reference, entry);
    const mirror = Object.assign(known ?? { reference }, {
      instance: new WeakRef(instance),
      count: (known?.count ?? 0) + 1,
    });
    if (!this.references.has(instance)) this.dropped.register(instance, mirror);
    this.references.set(instance, reference);
    this.instances.set(reference, mirror);
    return instance;
  }

  /** The field tells it from others where data is compared. */
  private newInstance(reference: number, entry: number): object {
    return Object.assign(Object.create((this.entryFor(entry) as ClassEntry).host.prototype), { [IDENTITY]: reference });
  }

  private entryFor(reference: number): GlueMap | ClassEntry {
    const entry = this.entries.get(reference) ?? this.newEntry(reference);
    this.entries.set(reference, entry);
    return entry;
  }

  private newEntry(reference: number): GlueMap | ClassEntry {
    const parts = this.hooks.describe(reference) as GlueMap | ClassEntry;
    if ("entries" in parts) return this.withClassesNamed(mapWithLoans({ ...parts, kind: "map" }, this.loans));
    const Base = (parts.base?.host ?? (parts.isError ? Error : Object)) as ObjectConstructor;
    const host = Object.defineProperty(class extends Base {}, "name", { value: parts.name });
    const [members, statics] = [parts.members, parts.statics].map((map) => Object.assign(map, { kind: "map" }));
    const entry = classWithLoans({ ...parts, kind: "class", host, members, statics }, this.loans);
    this.references.set(host, reference);
    this.hooks.catalog().addClass(entry, this.pathOf(entry));
    return entry;
  }

  /** Types name classes. Where the name of one of the map's is taken, by the library's `Image` say, they get its own path. */
  private withClassesNamed(map: GlueMap): GlueMap {
    const catalog = this.hooks.catalog();
    const paths = new Map<string, string>();
    for (const [entry, path] of classPaths(map)) {
      if (!catalog.classNamed(path)) catalog.addClass(entry, path);
      if (catalog.classNamed(path) !== entry) paths.set(path, this.pathOf(entry));
    }
    for (const type of (paths.size > 0 ? reachableFrom([map]) : []) as Iterable<Type>) {
      if (type.kind === "named" || type.kind === "constructor") type.name = paths.get(type.name) ?? type.name;
    }
    return map;
  }

  private pathOf(entry: ClassEntry): string {
    return `${entry.name}#${this.references.get(entry.host)}`;
  }
}
