// A pool loads a plugin once for many scripts. Through its variables and statics, one could leave something for the next.
import { isData, partsOf } from "../../bindings/backend/changes.ts";
import { type GlueMap, lineage, type PropertyEntry } from "../../bindings/glue/map.ts";

let touches: number = 0;

/** How often a script has set one of them, or got an object from one that is no copy. */
export function countTouches(): number {
  return touches;
}

/** Has the properties of `map` counted, as far down as `base`. */
export function watchSharedState(map: GlueMap, base: GlueMap): GlueMap {
  const seen = new Set(lineage(base));
  const watch = (holder: GlueMap): void => {
    if (seen.has(holder)) return;
    seen.add(holder);
    for (const [name, entry] of holder.entries) {
      if (entry.kind === "property" && !entry.isOfLibrary) holder.entries.set(name, watched(entry));
      else if (entry.kind === "map") watch(entry);
      else if (entry.kind === "class") watch(entry.statics);
    }
    if (typeof holder.extends === "object") watch(holder.extends);
  };
  watch(map);
  return map;
}

function watched(entry: PropertyEntry): PropertyEntry {
  const get = (self: unknown): unknown => {
    const value = entry.get(self);
    if (!partsOf(value, () => true).every(isData)) touches++;
    return value;
  };
  const set = (self: unknown, value: unknown): void => {
    touches++;
    entry.set?.(self, value);
  };
  return { ...entry, get, set: entry.set && set };
}
