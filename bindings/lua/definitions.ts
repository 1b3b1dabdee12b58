import type { Members, Owner } from "../backend/members.ts";
import { operatorMethod } from "../glue/catalog.ts";
import { allEntries, type ClassEntry, createMap, type Entry, find, type GlueMap, lineage } from "../glue/map.ts";
import type { Engine } from "./binary/engine.ts";
import type { Handle } from "./binary/stack.ts";
import type { BackendSupport } from "./support.ts";

const INDEXING = ["[]", "[]=", "[list]", "[list]="] as const;
const RECEIVER = '"self": call it with a colon, as in value:method()';

const GLOBALS = namespaceOwner("");

interface GuestClass {
  class: Handle;
  /** The metatables of its instances, and of those of a script's subclasses. */
  plain: Handle;
  scripted: Handle;
}

/** What a script has made of an instance of its own subclass. */
interface Adoption {
  class: Handle;
  fields: Handle;
}

/** Makes Lua's classes and namespaces for a map's entries. Their members are made when they are first read. */
export class Definitions {
  private readonly made: Map<ClassEntry, GuestClass> = new Map();
  /** It outlasts the userdata, so the host can keep an instance that the script has dropped. */
  private readonly adoptions: WeakMap<object, Adoption> = new WeakMap();
  /** The globals that are asked for at each use: properties, and what a resolver knows. */
  private asked: GlueMap | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly support: BackendSupport,
    private readonly members: Members<Handle>,
  ) {}

  /** All that cannot change goes into `_G` itself, and so is still there for a script that gives it a metatable. */
  defineGlobals(map: GlueMap): void {
    const { engine } = this;
    const entries = allEntries(map);
    for (const [name, entry] of entries) {
      const make = (): Handle => (mayChange(entry) ? engine.undefined : this.valueFor(GLOBALS, name, entry));
      engine.scope(() => engine.set(engine.globals, engine.newString(name), make()));
    }
    const earlier = this.asked;
    const asked = createMap({
      entries: new Map([...(earlier?.entries ?? []), ...entries].filter(([, entry]) => mayChange(entry))),
      extends: lineage(map).at(-1)?.extends ?? earlier?.extends,
    });
    if (asked.extends !== earlier?.extends || [...entries.values()].some(mayChange)) this.ask(asked);
  }

  /** Gives a function, for one use, that puts these globals back as they are now. */
  saveGlobals(names: string[]): () => void {
    const { engine, asked } = this;
    const saved = names.map((name) =>
      engine.scope(() => engine.keep(engine.lookUp(engine.globals, engine.newString(name)))),
    );
    return () => {
      for (const [index, kept] of saved.entries()) {
        engine.scope(() => engine.set(engine.globals, engine.newString(names[index]), kept));
        engine.release(kept);
      }
      if (this.asked !== asked) this.ask(asked ?? createMap());
    };
  }

  classFor(entry: ClassEntry): GuestClass {
    return this.made.get(entry) ?? this.engine.scope(() => this.make(entry));
  }

  /** Makes the userdata for a host object that has none. */
  newInstance(host: object, entry: ClassEntry): Handle {
    const { engine, support } = this;
    const { plain, scripted } = this.classFor(entry);
    const adoption = this.adoptions.get(host);
    const instance = engine.setMetatable(this.members.boundary.objects.add(host), adoption ? scripted : plain);
    if (adoption) {
      engine.set(support.get("classOf"), instance, adoption.class);
      engine.set(support.get("fieldsOf"), instance, adoption.fields);
    }
    return instance;
  }

  private ask(globals: GlueMap): void {
    this.asked = globals;
    this.support.call("defineGlobals", this.finder(globals, GLOBALS));
  }

  private make(entry: ClassEntry): GuestClass {
    const { engine, support, members } = this;
    const { boundary, entries } = members;
    if (!entries.catalog.entryOf(entry.host)) entries.catalog.addClass(entry);
    const name = engine.newString(entry.name);
    const base = entry.base ? this.classFor(entry.base).class : engine.undefined;
    const parts = entry.isError
      ? support.call("newErrorClass", name, base)
      : support.call(
          "newClass",
          name,
          base,
          members.newConstructor(entry, (host, subclass) => this.adopt(host, entry, subclass)),
          this.finder(entry, "members"),
          this.finder(entry, "statics"),
          ...INDEXING.map((operator) => boundary.convert.toGuest(operatorMethod(entry, operator))),
        );
    const [guest, plain, scripted] = [1, 2, 3].map((index) => engine.keep(engine.elementOf(parts, index)));
    const made = { class: entries.add(guest, entry), plain, scripted };
    this.made.set(entry, made);
    return made;
  }

  private adopt(host: object, entry: ClassEntry, subclass: Handle): Handle {
    const { engine } = this;
    const adoption = { class: engine.keep(subclass), fields: engine.keep(engine.newTable()) };
    for (const kept of Object.values(adoption)) engine.retainer.releaseWith(adoption, kept);
    this.adoptions.set(host, adoption);
    return this.newInstance(host, entry);
  }

  /** A function from a name to `{ value }`, to `{ get, set }` or to `nil`. */
  private finder(...[holder, side]: [GlueMap, Owner<Handle>] | [ClassEntry, "members" | "statics"]): Handle {
    const { engine, members } = this;
    return members.boundary.newFunction("find", (_self, _argc, key) => {
      const name = engine.bytesOf(key).toString();
      const entry = find(holder.kind === "map" ? holder : holder[side as "members"], name);
      if (!entry) return engine.undefined;
      const owner = typeof side === "object" ? side : this.ownerOf(holder as ClassEntry, side, name);
      // A script may have a global of its own in the place of a constant.
      const isShadowable = owner === GLOBALS && entry.kind === "property" && !entry.set;
      const parts =
        entry.kind === "property" && (holder.kind === "class" || mayChange(entry))
          ? {
              get: members.newGetter(owner, name, entry),
              set: isShadowable ? engine.undefined : members.newSetter(owner, name, entry),
            }
          : { value: this.valueFor(owner, name, entry) };
      const member = engine.newTable();
      for (const [part, value] of Object.entries(parts)) engine.set(member, engine.newString(part), value);
      return member;
    });
  }

  /** Messages name the class that declares a member, and a static gets the class that it was read from. */
  private ownerOf(entry: ClassEntry, side: "members" | "statics", name: string): Owner<Handle> {
    let declaring = entry;
    while (declaring.base && !declaring[side].entries.has(name) && find(declaring.base[side], name))
      declaring = declaring.base;
    if (side === "members") return this.members.instancesOf(declaring, RECEIVER);
    return { prefix: `${declaring.name}.`, receiver: () => entry.host };
  }

  private valueFor(owner: Owner<Handle>, name: string, entry: Entry): Handle {
    const { engine, members } = this;
    const { convert } = members.boundary;
    switch (entry.kind) {
      case "function":
        return members.newMethod(owner, name, entry);
      case "class":
        return this.classFor(entry).class;
      case "property":
        return convert.toGuest(entry.get(undefined));
      default: {
        const path = owner.prefix + name;
        const names = convert.toGuest([...allEntries(entry).keys()]);
        const finder = this.finder(entry, namespaceOwner(`${path}.`));
        return members.entries.add(this.support.call("newNamespace", engine.newString(path), finder, names), entry);
      }
    }
  }
}

/** A literal, such as a member of an enum, cannot. It is no measure either, and so may be an integer. */
function mayChange(entry: Entry): boolean {
  return entry.kind === "property" && entry.type.kind !== "literal";
}

function namespaceOwner(prefix: string): Owner<Handle> {
  return { prefix, receiver: () => undefined };
}
