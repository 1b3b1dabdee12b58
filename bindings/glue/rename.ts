import type { Description } from "./description.ts";
import { allEntries, type GlueMap } from "./map.ts";
import { allTypes, classPaths } from "./survey.ts";

/** Signatures refer to classes and aliases by name. One whose name a later module takes moves to this namespace. */
export const SET_ASIDE = "library";

/** Numbers the aliases whose names `base` already uses, such as the `Options` of a second plugin. */
export function withFreeAliasNames(description: Description, base: GlueMap): Description {
  const inherited = new Set([...allTypes(base).keys(), ...allEntries(base).keys()]);
  const taken = new Set([...inherited, ...namesIn(description)]);
  const renamed = new Map<string, string>();
  for (const [name] of description.types.filter(([one]) => inherited.has(one))) {
    let number = 2;
    while (taken.has(name + number)) number++;
    renamed.set(name, name + number);
    taken.add(name + number);
  }
  return withTypesRenamed(description, renamed);
}

/** Moves these classes and aliases to the namespace `SET_ASIDE`: those that it has, and those that it only refers to. */
export function withNamesSetAside(description: Description, names: string[]): Description {
  const renamed = withTypesRenamed(description, new Map(names.map((name) => [name, `${SET_ASIDE}.${name}`])));
  const moved = renamed.entries.filter(({ name }) => names.includes(name));
  if (moved.length === 0) return renamed;
  const doc = "The classes whose names a plugin has taken.";
  const kept = renamed.entries.filter((entry) => !moved.includes(entry));
  return { ...renamed, entries: [...kept, { kind: "map", name: SET_ASIDE, entries: moved, doc }] };
}

/** Moves all of a description into a namespace, and points its other references at what they mean in `base`. */
export function asNamespace(name: string, description: Description, base: GlueMap): Description {
  const own = new Set(namesIn(description));
  const inherited = new Set([...allTypes(base).keys(), ...classPaths(base).values()]);
  const { entries, types } = withReferences(description, (path) => {
    if (own.has(path) || own.has(path.split(".")[0])) return `${name}.${path}`;
    const plain = path.replace(`${SET_ASIDE}.`, "");
    return inherited.has(`${SET_ASIDE}.${plain}`) ? `${SET_ASIDE}.${plain}` : plain;
  });
  return { entries: [{ kind: "map", name, entries }], types };
}

/** The names of a description's entries and aliases. */
export function namesIn({ entries, types }: Description): string[] {
  return [...entries.map(({ name }) => name), ...types.map(([name]) => name)];
}

/** Renames aliases, and every reference to an alias or a class. */
function withTypesRenamed(description: Description, renamed: Map<string, string>): Description {
  return renamed.size === 0 ? description : withReferences(description, (name) => renamed.get(name) ?? name);
}

function withReferences(description: Description, rename: (name: string) => string): Description {
  const copy: Description = JSON.parse(JSON.stringify(description), (_key, value) => {
    if (value?.kind === "named" || value?.kind === "constructor") return { ...value, name: rename(value.name) };
    return value?.kind === "class" && value.base ? { ...value, base: rename(value.base) } : value;
  });
  return { ...copy, types: copy.types.map(([name, alias]) => [rename(name), alias]) };
}
