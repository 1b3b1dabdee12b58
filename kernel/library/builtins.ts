import { outline } from "../../bindings/glue/link.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { describe } from "../generated/builtins.ts";

/** A map with `console`, `display` and the other globals that live inside the sandbox, for declarations and help. */
export function withBuiltins(map: GlueMap): GlueMap {
  return outline(describe(), map);
}
