import type { GlueMap } from "../../bindings/glue/map.ts";
import { compilePlugin } from "./compile.ts";
import { loadPlugins } from "./load.ts";

/** The library's map with those of these plugin files, for declarations and help. */
export async function outlinePlugins(files: string[]): Promise<GlueMap> {
  return loadPlugins(await Promise.all(files.map(compilePlugin)), { outlineOnly: true });
}
