import { type ClassEntry, type GlueMap, lineage, type Operator } from "./map.ts";
import type { Alias } from "./type.ts";

/** The classes and aliases of a map, its nested maps and the maps that it extends, found by name or by instance. */
export class Catalog {
  private readonly classesByPath: Map<string, ClassEntry> = new Map();
  private readonly classesByPrototype: Map<object, ClassEntry> = new Map();
  private readonly aliases: Map<string, Alias> = new Map();

  constructor(map: GlueMap) {
    this.addMap(map);
  }

  get classes(): Iterable<ClassEntry> {
    return this.classesByPrototype.values();
  }

  /** A class by its dotted name. */
  classNamed(path: string): ClassEntry | undefined {
    return this.classesByPath.get(path);
  }

  aliasNamed(name: string): Alias | undefined {
    return this.aliases.get(name);
  }

  /** The entry of exactly this class. */
  entryOf(host: object): ClassEntry | undefined {
    return this.classesByPrototype.get(Reflect.get(host, "prototype"));
  }

  /** The most derived bound class of which `value` is an instance. */
  classOf(value: object): ClassEntry | undefined {
    for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
      const entry = this.classesByPrototype.get(prototype);
      if (entry) return entry;
    }
    return undefined;
  }

  /** Also for classes that turn up later, through a resolver. */
  addClass(entry: ClassEntry, path: string = entry.name): void {
    if (entry.base && !this.entryOf(entry.base.host)) this.addClass(entry.base);
    this.classesByPath.set(path, entry);
    if (!this.classesByPath.has(entry.name)) this.classesByPath.set(entry.name, entry);
    this.classesByPrototype.set(entry.host.prototype, entry);
  }

  addMap(map: GlueMap, prefix: string = "", seen: Set<GlueMap> = new Set()): void {
    for (const layer of lineage(map).reverse()) {
      if (seen.has(layer)) continue;
      seen.add(layer);
      for (const [name, alias] of layer.types) this.aliases.set(name, alias);
      for (const [name, entry] of layer.entries) {
        if (entry.kind === "class") this.addClass(entry, prefix + name);
        if (entry.kind === "map") this.addMap(entry, `${prefix}${name}.`, seen);
      }
    }
  }
}

/** The name of the method behind an operator, which may be inherited. */
export function operatorMethod(entry: ClassEntry, operator: Operator): string | undefined {
  return entry.operators[operator] ?? (entry.base && operatorMethod(entry.base, operator));
}
