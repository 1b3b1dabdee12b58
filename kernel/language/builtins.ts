import type { GlueMap } from "../../bindings/glue/map.ts";

export function withBuiltins(map: GlueMap): GlueMap {
  return map;
}
