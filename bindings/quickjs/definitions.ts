import type { Members, Owner } from "../backend/members.ts";
import { allEntries, type ClassEntry, type Entry, type GlueMap, lineage, type PropertyEntry } from "../glue/map.ts";
import { SYMBOL_KEYS } from "../glue/symbol-keys.ts";
import type { Handle } from "./binary/engine.ts";
import type { Support } from "./support.ts";

/** The guest object that gets a map's entries: a prototype, a class, a namespace or the global object. */
export interface Holder extends Owner<Handle> {
  /** A handle that stays valid. */
  object: Handle;
  enumerable: boolean;
}

/** Defines a map's entries as the properties of guest objects. */
export class Definitions {
  constructor(
    private readonly support: Support,
    private readonly members: Members<Handle>,
    private readonly constructorOf: (entry: ClassEntry) => Handle,
  ) {}

  defineGlobals(map: GlueMap): void {
    const { support } = this;
    const { engine } = support;
    const { boundary } = this.members;
    const holder = namespaceHolder(engine.global, "");
    const entries = allEntries(map);
    const lazy = [...entries.keys()].filter((name) => entries.get(name)?.kind !== "property");
    const make = boundary.newFunction("make", (_self, _argc, argv) => {
      const name = String(boundary.convert.toHost(argv));
      const entry = entries.get(name);
      return entry && entry.kind !== "property" ? this.newValue(holder, name, entry) : engine.undefined;
    });
    support.call("defineLazily", engine.global, boundary.convert.toGuest(lazy), make);
    for (const [name, entry] of entries) if (entry.kind === "property") this.defineEntry(holder, name, entry);
    this.defineResolver(holder, lineage(map).at(-1)?.extends);
  }

  /** Unlike `defineGlobals` it makes them at once, since a global that a script has declared cannot become lazy. */
  defineEntriesAsGlobals(map: GlueMap): void {
    this.defineEntries(namespaceHolder(this.support.engine.global, ""), map);
  }

  newNamespace(name: string, map: GlueMap): Handle {
    return this.newValue(namespaceHolder(this.support.engine.global, ""), name, map);
  }

  /** Defines the entries of `map` and of what it extends, down to `inherited`, which the guest finds by prototype. */
  defineEntries(holder: Holder, map: GlueMap, inherited?: GlueMap): void {
    const shared = inherited ? lineage(inherited) : [];
    const layers = lineage(map).filter((layer) => !shared.includes(layer));
    for (const layer of layers.toReversed()) {
      for (const [name, entry] of layer.entries) this.support.engine.scope(() => this.defineEntry(holder, name, entry));
    }
    this.defineResolver(holder, layers.at(-1)?.extends);
  }

  private defineResolver(holder: Holder, resolver: GlueMap["extends"]): void {
    if (typeof resolver !== "function") return;
    const resolve = (name: unknown): boolean => {
      const entry = resolver(String(name));
      if (entry) this.defineEntry(holder, String(name), entry);
      return entry !== undefined;
    };
    this.support.call("addResolver", holder.object, this.members.boundary.wrapFunction("resolve", resolve));
  }

  private defineEntry(holder: Holder, name: string, entry: Entry): void {
    const { support, members } = this;
    const { engine } = support;
    const key = support.keyFor(SYMBOL_KEYS.get(name) ?? name);
    const enumerable = engine.newBoolean(holder.enumerable);
    if (entry.kind === "property") {
      const get = members.newGetter(holder, name, entry);
      // A script may declare a global of its own over a constant.
      const isShadowable = !entry.set && holder.object === engine.global;
      const set = isShadowable ? engine.undefined : members.newSetter(holder, name, entry);
      support.call("defineAccessor", holder.object, key, get, set, enumerable);
    } else {
      support.call("define", holder.object, key, this.newValue(holder, name, entry), enumerable);
    }
  }

  private newValue(holder: Holder, name: string, entry: Exclude<Entry, PropertyEntry>): Handle {
    if (entry.kind === "function") return this.members.newMethod(holder, name, entry);
    if (entry.kind === "class") return this.constructorOf(entry);
    const namespace = this.support.call("newObject");
    this.defineEntries(namespaceHolder(this.support.engine.keep(namespace), `${holder.prefix}${name}.`), entry);
    return this.members.entries.add(namespace, entry);
  }
}

function namespaceHolder(object: Handle, prefix: string): Holder {
  return { object, prefix, enumerable: prefix !== "", receiver: () => undefined };
}
