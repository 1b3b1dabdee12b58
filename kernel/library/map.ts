import type { Description } from "../../bindings/glue/description.ts";
import { link } from "../../bindings/glue/link.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { SET_ASIDE } from "../../bindings/glue/rename.ts";
import * as stdlib from "../../stdlib/index.ts";
import { describe } from "../generated/library.ts";

/** The map of `stdlib`. Another description may have set some of its classes aside. */
export function libraryMap(description: Description = describe()): GlueMap {
  return link({ ...description, isOfLibrary: true }, { ...stdlib, [SET_ASIDE]: stdlib });
}
