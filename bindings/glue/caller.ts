import { nearestName } from "../../common/nearest-name.ts";
import { Catalog } from "./catalog.ts";
import { compileArgumentCheck } from "./check-call.ts";
import { TypeChecker } from "./check-types.ts";
import { allEntries, type Entry, find, type GlueMap } from "./map.ts";

interface Found {
  entry: Entry;
  self: unknown;
  label: string;
}

/**
 * Uses a map by name from host code, with the checks that scripts get and no interpreter. A path is dotted, through
 * nested maps and statics: `"geo.distance"`, `"Matrix.zeros"`.
 */
export class Caller {
  private readonly checker: TypeChecker;

  constructor(private readonly map: GlueMap) {
    this.checker = new TypeChecker(new Catalog(map));
  }

  /** What a path stands for, or undefined. */
  find(path: string): Entry | undefined {
    return path.split(".").reduce<Entry | undefined>((holder, name) => {
      const names = holder && namesIn(holder);
      return names && find(names, name);
    }, this.map);
  }

  /** The value of a constant, a variable or a static property. */
  get(path: string): unknown {
    return read(this.locate(path));
  }

  /** Calls a function or a static method. */
  call(path: string, ...args: unknown[]): unknown {
    return this.invoke(this.locate(path), args);
  }

  /** Makes an instance of a class. */
  construct(path: string, ...args: unknown[]): unknown {
    const { entry } = this.locate(path);
    if (entry.kind !== "class" || !entry.construct || entry.abstract)
      throw new TypeError(`${path} cannot be constructed`);
    return this.invoke({ entry: entry.construct, self: undefined, label: `new ${path}` }, args);
  }

  /** The value of a property of an instance, which may be inherited. */
  getMember(instance: object, name: string): unknown {
    return read(this.locateMember(instance, name));
  }

  /** Calls a method of an instance, which may be inherited. */
  callMember(instance: object, name: string, ...args: unknown[]): unknown {
    return this.invoke(this.locateMember(instance, name), args);
  }

  private invoke({ entry, self, label }: Found, args: unknown[]): unknown {
    if (entry.kind !== "function") throw new TypeError(`${label} is not a function`);
    return entry.call(self, compileArgumentCheck(label, entry.signatures, this.checker)(args));
  }

  private locate(path: string): Found {
    let found: Found = { entry: this.map, self: undefined, label: "" };
    for (const name of path.split(".")) {
      const holder = found.entry;
      const label = found.label ? `${found.label}.${name}` : name;
      found = {
        entry: demand(namesIn(holder), name, label),
        self: holder.kind === "class" ? holder.host : undefined,
        label,
      };
    }
    return found;
  }

  private locateMember(instance: object, name: string): Found {
    const owner = this.checker.catalog.classOf(instance);
    if (!owner) throw new TypeError("The object is not an instance of a class in the map");
    const label = `${owner.name}.${name}`;
    return { entry: demand(owner.members, name, label), self: instance, label };
  }
}

function namesIn(entry: Entry): GlueMap | undefined {
  if (entry.kind === "class") return entry.statics;
  return entry.kind === "map" ? entry : undefined;
}

function demand(map: GlueMap | undefined, name: string, label: string): Entry {
  const entry = map && find(map, name);
  if (entry) return entry;
  const nearest = map && nearestName(name, allEntries(map).keys());
  throw new ReferenceError(`${label} is not in the map.${nearest ? ` Did you mean "${nearest}"?` : ""}`);
}

function read({ entry, self, label }: Found): unknown {
  if (entry.kind !== "property") throw new TypeError(`${label} is a ${entry.kind}, not a value`);
  return entry.get(self);
}
