import * as bindings from "../../bindings/index.ts";
import * as stdlib from "../../stdlib/index.ts";

/** What plugins get for these names: the modules that the kernel itself runs, so that `instanceof` holds. */
export const sharedModules: Record<string, object> = { "gluepad/bindings": bindings, "gluepad/stdlib": stdlib };
