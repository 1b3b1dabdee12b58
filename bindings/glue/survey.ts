import { allEntries, type ClassEntry, type Entry, type GlueMap, lineage, type Operator } from "./map.ts";
import type { Alias } from "./type.ts";

/** Own and inherited aliases. */
export function allTypes(map: GlueMap): Map<string, Alias> {
  return new Map(
    lineage(map)
      .reverse()
      .flatMap(({ types }) => [...types]),
  );
}

/** Every entry with its dotted name, those in namespaces included. The members of classes are not. */
export function entryPaths(map: GlueMap, prefix = ""): [string, Entry][] {
  return [...allEntries(map)].flatMap(([name, entry]): [string, Entry][] => [
    [prefix + name, entry],
    ...(entry.kind === "map" ? entryPaths(entry, `${prefix}${name}.`) : []),
  ]);
}

export function classPaths(map: GlueMap): Map<ClassEntry, string> {
  return new Map(entryPaths(map).flatMap(([path, entry]) => (entry.kind === "class" ? [[entry, path] as const] : [])));
}

/** The entries of a map and of those that it extends, up to but not including `inherited`. */
export function ownEntries(map: GlueMap, inherited: GlueMap | undefined): Map<string, Entry> {
  const maps = lineage(map);
  const own = inherited && maps.includes(inherited) ? maps.slice(0, maps.indexOf(inherited)) : maps;
  return new Map(own.reverse().flatMap(({ entries }) => [...entries]));
}

/** A class and its bases, nearest first. */
export function ancestry(entry: ClassEntry): ClassEntry[] {
  return entry.base ? [entry, ...ancestry(entry.base)] : [entry];
}

/** Own and inherited operators, with the name of the method that each calls. */
export function allOperators(entry: ClassEntry): Partial<Record<Operator, string>> {
  return { ...(entry.base && allOperators(entry.base)), ...entry.operators };
}
