import { printDeclarations } from "../../bindings/declarations/print-declarations.ts";
import { printOperators } from "../../bindings/declarations/print-operators.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { withBuiltins } from "./builtins.ts";

export const HEADER = "// The globals of Gluepad scripts, as printed by `gluepad types`.";

/** The `.d.ts` file for scripts that run with this map. */
export function scriptDeclarations(map: GlueMap): string {
  return `${HEADER}\n\n${printDeclarations(withBuiltins(map))}\n${printOperators(map)}`;
}
