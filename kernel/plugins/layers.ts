import type { Description } from "../../bindings/glue/description.ts";
import { namesIn, withNamesSetAside } from "../../bindings/glue/rename.ts";
import { describe } from "../generated/library.ts";

export interface Layers {
  library: Description;
  plugins: Description[];
}

/**
 * The descriptions of the library and of plugins, ready to be stacked. A plugin may have a `Circle` of its own: the
 * library's then becomes `library.Circle` for everybody. `otherNames` are those of hand-written maps.
 */
export function layersOf(plugins: { description: Description }[], otherNames: string[] = []): Layers {
  const library = describe();
  const descriptions = plugins.map(({ description }) => description);
  const taken = new Set([...descriptions.flatMap(namesIn), ...otherNames]);
  const classes = library.entries.filter(({ kind }) => kind === "class");
  const lost = namesIn({ ...library, entries: classes }).filter((name) => taken.has(name));
  return {
    library: withNamesSetAside(library, lost),
    // Where a plugin has the name itself, the generator has already told the two apart.
    plugins: descriptions.map((one) =>
      withNamesSetAside(
        one,
        lost.filter((name) => !namesIn(one).includes(name)),
      ),
    ),
  };
}
