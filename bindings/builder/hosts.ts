import { type ClassEntry, type Entry, find, type GlueMap, type HostClass, type Resolver } from "../glue/map.ts";
import { classPaths, entryPaths, ownEntries } from "../glue/survey.ts";
import type { Type } from "../glue/type.ts";

// A hand-written map speaks of classes by their host class. What they are called, and which is the base of which, is
// known only once they all stand in one map.

type Reference = Type & { kind: "named" };

const referents = new WeakMap<object, HostClass>();
const handWritten = new WeakMap<ClassEntry, GlueMap | Resolver | undefined>();

export function referTo(host: HostClass): Type {
  const reference: Reference = { kind: "named", name: host.name };
  referents.set(reference, host);
  return reference;
}

/** `fallback` is where the class looks for members that it lacks. */
export function awaitBase(entry: ClassEntry, fallback: GlueMap | Resolver | undefined): void {
  handWritten.set(entry, fallback);
}

/** Names the classes that `own` refers to as `whole` does, and joins each class to its base. Gives those not found. */
export function settleHosts(own: GlueMap, whole: GlueMap = own): HostClass[] {
  const bound = new Map([...classPaths(whole)].map(([entry, path]) => [entry.host.prototype, { entry, path }]));
  const missing = new Set<HostClass>();
  const nameReferences = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    const host = referents.get(value);
    const found = host && bound.get(host.prototype);
    if (found) (value as Reference).name = found.path;
    else if (host) missing.add(host);
    else Object.values(value).forEach(nameReferences);
  };
  const settle = (entry: Entry | undefined): void => {
    if (entry?.kind === "function") nameReferences(entry.signatures);
    if (entry?.kind === "property") nameReferences(entry.type);
    if (entry?.kind !== "class" || !handWritten.has(entry)) return;
    let prototype = Object.getPrototypeOf(entry.host.prototype);
    while (prototype && !bound.has(prototype)) prototype = Object.getPrototypeOf(prototype);
    const base = bound.get(prototype)?.entry;
    if (base) attach(entry, base, handWritten.get(entry));
    settle(entry.construct);
    for (const member of ownEntries(entry.members, base?.members).values()) settle(member);
    for (const member of entry.statics.entries.values()) settle(member);
  };
  for (const [, entry] of entryPaths(own)) settle(entry);
  return [...missing];
}

function attach(entry: ClassEntry, base: ClassEntry, fallback: GlueMap | Resolver | undefined): void {
  let inherited: GlueMap | Resolver = base.members;
  if (typeof fallback === "function") inherited = (name) => find(base.members, name) ?? fallback(name);
  else if (fallback) inherited = { ...fallback, entries: ownEntries(fallback, undefined), extends: base.members };
  Object.assign(entry, { base });
  Object.assign(entry.members, { extends: inherited });
  Object.assign(entry.statics, { extends: base.statics });
}
