import { link } from "../bindings/glue/link.ts";
import type { GlueMap } from "../bindings/glue/map.ts";
import * as stdlib from "../stdlib/index.ts";
import { json } from "./generated/library.ts";

let map: GlueMap | undefined;

/** The map of `stdlib`. */
export function libraryMap(): GlueMap {
  map ??= link(JSON.parse(json), stdlib);
  return map;
}
