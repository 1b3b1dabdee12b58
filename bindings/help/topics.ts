import { allEntries, type ClassEntry, type Entry, find, type GlueMap } from "../glue/map.ts";
import { allTypes, entryPaths } from "../glue/survey.ts";
import type { Alias } from "../glue/type.ts";

const MOST_NAMESAKES = 2;

/** Something that has help. */
export interface Topic {
  /** The dotted name: `Matrix.solve`. */
  path: string;
  subject: Entry | (Alias & { kind: "alias" });
  /** For a member, its class and the side that it is on. */
  owner?: ClassEntry;
  isStatic?: boolean;
}

/** What a dotted name stands for. A class can have a static and a member of one name, so there may be two. */
export function findTopics(map: GlueMap, name: string): Topic[] {
  const path = name.replace(".prototype.", ".");
  const topics = path
    .split(".")
    .reduce<Topic[]>(
      (outer, part) => outer.flatMap((topic) => topicsInside(topic, (inner) => [[part, find(inner, part)]])),
      [{ path: "", subject: map }],
    );
  const alias = topics.length === 0 ? allTypes(map).get(path) : undefined;
  return alias ? [{ path, subject: { ...alias, kind: "alias" } }] : topics;
}

/** As `findTopics`, but a bare name also finds the members that are called so, if they are few: `Matrix.svd` for `svd`. */
export function searchTopics(map: GlueMap, name: string): Topic[] {
  const exact = findTopics(map, name);
  if (exact.length > 0) return exact;
  const namesakes = allTopics(map).filter((topic) => nameOf(topic) === name);
  return namesakes.length <= MOST_NAMESAKES ? namesakes.sort((a, b) => a.path.length - b.path.length) : [];
}

/** The entries of a namespace or a class, inherited ones included, or those that `select` picks from its maps. */
export function topicsInside(
  { path, subject }: Topic,
  select: (map: GlueMap) => Iterable<[string, Entry | undefined]> = allEntries,
): Topic[] {
  const list = (map: GlueMap, place: Partial<Topic>): Topic[] =>
    [...select(map)].flatMap(([name, entry]) =>
      entry ? [{ path: path ? `${path}.${name}` : name, subject: entry, ...place }] : [],
    );
  if (subject.kind === "map") return list(subject, {});
  if (subject.kind !== "class") return [];
  return [...list(subject.statics, { owner: subject, isStatic: true }), ...list(subject.members, { owner: subject })];
}

/** Every entry, member and alias. A member is listed under the class that declares it. */
export function allTopics(map: GlueMap): Topic[] {
  const entries = entryPaths(map).flatMap(([path, subject]): Topic[] => [
    { path, subject },
    ...(subject.kind === "class" ? topicsInside({ path, subject }, ({ entries }) => entries) : []),
  ]);
  const paths = new Set(entries.map(({ path }) => path));
  const aliases = [...allTypes(map)].filter(([path]) => !paths.has(path));
  return [...entries, ...aliases.map(([path, alias]): Topic => ({ path, subject: { ...alias, kind: "alias" } }))];
}

/** The last part of a topic's name. */
export function nameOf({ path }: Topic): string {
  return /\[Symbol\.\w+\]$|[^.]*$/.exec(path)?.[0] ?? path;
}
