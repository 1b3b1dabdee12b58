import { outline } from "../../bindings/glue/link.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { withBuiltins } from "../library/builtins.ts";
import type { CompiledPlugin } from "../plugins/compiled-plugin.ts";
import { layersOf } from "../plugins/layers.ts";

/** The names that scripts have, without loading the library or a plugin. Hand-written maps are not among them. */
export function catalogOf(plugins: CompiledPlugin[], addBuiltins: (map: GlueMap) => GlueMap = withBuiltins): GlueMap {
  const layers = layersOf(plugins);
  return addBuiltins(layers.plugins.reduce((base, one) => outline(one, base), outline(layers.library)));
}
