import { printDeclarations } from "../../bindings/declarations/print-declarations.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { withBuiltins } from "./builtins.ts";

const HEADER = "// The globals of Gluepad scripts, as printed by `gluepad types`.\n\n";

/** The `.d.ts` file for scripts that run with this map. */
export function scriptDeclarations(map: GlueMap): string {
  return HEADER + printDeclarations(withBuiltins(map));
}
