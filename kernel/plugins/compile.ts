import { existsSync, realpathSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { packageFile } from "../platform/package-file.ts";
import { PluginCache } from "./cache.ts";
import { type CompiledPlugin, nothingToBind, pluginFailure } from "./compiled-plugin.ts";

export type { CompiledPlugin };

/** Bundles and describes a plugin, unless none of its inputs has changed since that was last done. */
export async function compilePlugin(file: string): Promise<CompiledPlugin> {
  try {
    if (!existsSync(file)) throw new Error("there is no such file");
    if (!statSync(file).isFile()) throw new Error("it is not a file");
    const path = realpathSync(file);
    const manifest = packageFile("package.json");
    const cache = new PluginCache(`${manifest}\0${path}`);
    const cached = cache.read();
    if (cached) return cached;

    const [{ bundlePlugin }, { describeModule }] = await Promise.all([
      import("./bundle.ts"),
      import("../../bindings/generate/describe-module.ts"),
    ]);
    const typesOf = (part: string): string => packageFile(`dist/types/${part}/index.d.ts`);
    const bundle = await bundlePlugin(path);
    const imports = { "gluepad/stdlib": typesOf("stdlib"), "gluepad/bindings": typesOf("bindings") };
    const { description, inputs, leftOut, hasDefaultExport } = describeModule(
      path,
      { extends: typesOf("stdlib"), imports },
      true,
    );
    const exportsMap = hasDefaultExport && description.defaultName === undefined;
    const plugin = { path, code: bundle.code, description, exportsMap, leftOut };
    if (!exportsMap && description.entries.length === 0) throw nothingToBind(leftOut);
    cache.write(plugin, [...new Set([manifest, fileURLToPath(import.meta.url), ...bundle.inputs, ...inputs])]);
    return plugin;
  } catch (error) {
    throw pluginFailure(file, error);
  }
}
