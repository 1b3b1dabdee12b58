import type { Described, DescribedClass, DescribedMember, Description } from "./description.ts";
import {
  type ClassEntry,
  createMap,
  type Entry,
  type FunctionEntry,
  find,
  type GlueMap,
  type HostClass,
  type PropertyEntry,
} from "./map.ts";
import { withFreeAliasNames } from "./rename.ts";
import { SYMBOL_KEYS } from "./symbol-keys.ts";

/** The key of a class's method for `ClassEntry.fuse`. */
const FUSE = Symbol.for("glue.fuse");

type Holder = Record<string | symbol, unknown>;
type Methods = Record<string | symbol, (...args: unknown[]) => unknown>;

/** Gives the value that `holder` has under a name. `path` is the dotted name, for messages. */
type Reader = (holder: Holder, name: string, path: string) => Holder;

/** Makes the map of a module from its description and its exports. Names that it lacks are looked for in `base`. */
export function link(description: Description, moduleExports: object, base?: GlueMap): GlueMap {
  return assemble(description, namedExports(description, moduleExports), base, (holder, name, path) => {
    if (holder[name] === undefined) throw new TypeError(`${path} is described, but the module has no such export`);
    return holder[name] as Holder;
  });
}

/** A module's exports, the default one under its own name. */
export function namedExports({ defaultName }: Description, moduleExports: object): Holder {
  const exported = moduleExports as Holder;
  return defaultName ? Object.create(exported, { [defaultName]: { value: exported.default } }) : exported;
}

/** A map with no values behind it, for declarations and help. Nothing in it can be called. */
export function outline(description: Description, base?: GlueMap): GlueMap {
  return assemble(description, {}, base, (_holder, name) => ({ name, prototype: {} }));
}

function assemble(given: Description, moduleExports: Holder, base: GlueMap | undefined, read: Reader): GlueMap {
  const description = base ? withFreeAliasNames(given, base) : given;
  const { isOfLibrary } = description;
  // A class may be exported before its base, so classes are made on demand.
  const classMakers = new Map<string, () => ClassEntry>();

  function baseClass(path: string): ClassEntry {
    const entry = classMakers.get(path)?.() ?? path.split(".").reduce<Entry | undefined>(descend, base);
    if (entry?.kind !== "class") throw new TypeError(`The base class ${path} is not in the map that is extended`);
    return entry;
  }

  function prepare(described: Described, holder: Holder, prefix: string): () => [string, Entry] {
    const { name } = described;
    const path = prefix + name;
    if (described.kind === "map") {
      const namespace = read(holder, name, path);
      const makers = described.entries.map((inner) => prepare(inner, namespace, `${path}.`));
      return () => [name, createMap({ entries: new Map(makers.map((make) => make())), doc: described.doc })];
    }
    if (described.kind === "class") {
      const host = read(holder, name, path) as unknown as HostClass;
      let entry: ClassEntry | undefined;
      const make = (): ClassEntry => {
        entry ??= linkClass(
          described,
          host,
          described.base === undefined ? undefined : baseClass(described.base),
          isOfLibrary,
        );
        return entry;
      };
      classMakers.set(path, make);
      return () => [name, make()];
    }
    if (described.kind === "function") read(holder, name, path);
    return () => [name, { ...linkHeld(described, holder), isOfLibrary }];
  }

  const makers = description.entries.map((described) => prepare(described, moduleExports, ""));
  return createMap({
    entries: new Map(makers.map((make) => make())),
    types: new Map(description.types),
    extends: base,
  });
}

function descend(entry: Entry | undefined, name: string): Entry | undefined {
  return entry?.kind === "map" ? find(entry, name) : undefined;
}

/** Members are linked when they are first asked for, which keeps most classes out of start-up. */
function linkClass(
  described: DescribedClass,
  host: HostClass,
  base: ClassEntry | undefined,
  isOfLibrary?: boolean,
): ClassEntry {
  const { kind, name, operators, baseArguments, typeParameters, abstract, isError, doc } = described;
  const linkAll = (list: DescribedMember[], inherited: GlueMap | undefined): GlueMap =>
    createMap({
      entries: new Map(list.map((member) => [member.name, { ...linkMember(member), isOfLibrary }])),
      extends: inherited,
    });
  const Host = host as unknown as new (...args: unknown[]) => unknown;
  const signatures = described.inheritsConstructor && !base?.construct ? undefined : described.construct;
  let members: GlueMap | undefined;
  let statics: GlueMap | undefined;
  return {
    ...{ kind, name, operators, baseArguments, typeParameters, abstract, isError, doc },
    host,
    base,
    fuse: FUSE in host.prototype ? (self, tree) => (self as Methods)[FUSE](tree) as object | undefined : undefined,
    construct: signatures && { kind: "function", signatures, isOfLibrary, call: (_self, args) => new Host(...args) },
    get members(): GlueMap {
      members ??= linkAll(described.members, base?.members);
      return members;
    },
    get statics(): GlueMap {
      statics ??= linkAll(described.statics, base?.statics);
      return statics;
    },
  };
}

/** Members are looked up on the receiver at each call, so that overrides run. */
function linkMember(member: DescribedMember): FunctionEntry | PropertyEntry {
  const key = SYMBOL_KEYS.get(member.name) ?? member.name;
  if (member.kind === "function") {
    return { kind: "function", signatures: member.signatures, call: (self, args) => (self as Methods)[key](...args) };
  }
  const set = (self: unknown, value: unknown): void => {
    (self as Holder)[key] = value;
  };
  const { type, doc, writable } = member;
  return { kind: "property", type, doc, get: (self) => (self as Holder)[key], set: writable ? set : undefined };
}

/** A function or a value of a module or a namespace, which is its receiver. */
function linkHeld(member: DescribedMember, holder: Holder): FunctionEntry | PropertyEntry {
  const { name } = member;
  if (member.kind === "function") {
    const methods = holder as Methods;
    return { kind: "function", signatures: member.signatures, call: (_self, args) => methods[name](...args) };
  }
  const set = (_self: unknown, value: unknown): void => {
    holder[name] = value;
  };
  const { type, doc, writable } = member;
  return { kind: "property", type, doc, get: () => holder[name], set: writable ? set : undefined };
}
