import type { Description } from "./description.ts";
import { allEntries, type GlueMap } from "./map.ts";
import { allTypes } from "./survey.ts";

/** Numbers the aliases whose names `base` already uses, such as the `Options` of a second plugin. */
export function withFreeAliasNames(description: Description, base: GlueMap): Description {
  const inherited = new Set([...allTypes(base).keys(), ...allEntries(base).keys()]);
  const own = description.types.map(([name]) => name);
  const taken = new Set([...inherited, ...own, ...description.entries.map(({ name }) => name)]);
  const renamed = new Map<string, string>();
  for (const name of own.filter((one) => inherited.has(one))) {
    let number = 2;
    while (taken.has(name + number)) number++;
    renamed.set(name, name + number);
    taken.add(name + number);
  }
  if (renamed.size === 0) return description;
  const { entries, types }: Description = JSON.parse(JSON.stringify(description), (_key, value) =>
    value?.kind === "named" ? { ...value, name: renamed.get(value.name) ?? value.name } : value,
  );
  return { ...description, entries, types: types.map(([name, alias]) => [renamed.get(name) ?? name, alias]) };
}
