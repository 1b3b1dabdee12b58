import { printLuaAnnotations } from "../../bindings/declarations/print-lua.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { withLuaBuiltins } from "./builtins-map.ts";

const HEADER = "---@meta\n-- The globals of Gluepad scripts, as printed by `gluepad types --language lua`.\n\n";

/** The file for the Lua language server, for scripts that run with this map. */
export function scriptAnnotations(map: GlueMap): string {
  return HEADER + printLuaAnnotations(withLuaBuiltins(map));
}
