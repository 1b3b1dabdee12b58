import { outline } from "../../../bindings/glue/link.ts";
import type { GlueMap } from "../../../bindings/glue/map.ts";
import { json } from "../../generated/library.ts";
import type { CompiledPlugin } from "../../plugins/compiled-plugin.ts";
import { withBuiltins } from "../builtins.ts";

/** The names that scripts have, without loading the library or a plugin. Hand-written maps are not among them. */
export function catalogOf(plugins: CompiledPlugin[]): GlueMap {
  return withBuiltins(plugins.reduce((base, { description }) => outline(description, base), outline(JSON.parse(json))));
}
