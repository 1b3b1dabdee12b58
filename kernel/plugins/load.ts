import { settleHosts } from "../../bindings/builder/hosts.ts";
import { link, outline } from "../../bindings/glue/link.ts";
import { allEntries, createMap, find, type GlueMap, lineage, type Resolver } from "../../bindings/glue/map.ts";
import { allTypes, classPaths } from "../../bindings/glue/survey.ts";
import { withBuiltins } from "../library/builtins.ts";
import { libraryMap } from "../library/map.ts";
import { type CompiledPlugin, pluginFailure, SHARED_MODULES } from "./compiled-plugin.ts";
import { importModule } from "./import-module.ts";
import { layersOf } from "./layers.ts";

type Module = { default?: unknown };

/**
 * The library's map with each plugin's on top. With `outlineOnly` the result is fit only for declarations and help,
 * and a plugin's code runs only if it exports a hand-written map.
 */
export async function loadPlugins(plugins: CompiledPlugin[], { outlineOnly = false } = {}): Promise<GlueMap> {
  const modules: (Module | undefined)[] = [];
  for (const plugin of plugins) {
    modules.push(outlineOnly && !plugin.exportsMap ? undefined : await blaming(plugin, () => run(plugin)));
  }
  const handWritten = modules.map((module, index) =>
    plugins[index].exportsMap ? (module?.default as GlueMap) : undefined,
  );
  const layers = layersOf(
    plugins,
    handWritten.flatMap((own) => (own ? [...allEntries(own).keys()] : [])),
  );
  let map = libraryMap(layers.library);
  for (const [index, plugin] of plugins.entries()) {
    const [description, module, own] = [layers.plugins[index], modules[index], handWritten[index]];
    map = await blaming(plugin, async () => {
      const generated = checkedOver(map, module ? link(description, module, map) : outline(description, map));
      return own ? checkedOver(generated, withHandWritten(own, generated)) : generated;
    });
  }
  return map;
}

function blaming<T>({ path }: CompiledPlugin, step: () => Promise<T>): Promise<T> {
  return step().catch((error: unknown) => Promise.reject(pluginFailure(path, error)));
}

async function run({ code, exportsMap }: CompiledPlugin): Promise<Module> {
  const { sharedModules } = await import("./shared-modules.ts");
  Reflect.set(globalThis, Symbol.for(SHARED_MODULES), sharedModules);
  const module = await importModule(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
  if (exportsMap && (module.default as GlueMap | undefined)?.kind !== "map") {
    throw new Error("its default export is neither a map made by glue.map nor a class or a function with a name");
  }
  return module;
}

function withHandWritten(own: GlueMap, base: GlueMap): GlueMap {
  const last = lineage(own).at(-1)?.extends;
  const inherited = typeof last === "function" ? withResolver(base, last) : base;
  const map = createMap({ entries: allEntries(own), types: allTypes(own), extends: inherited });
  const [missing] = settleHosts(own, map);
  if (missing) throw new Error(`its map refers to the class ${missing.name}, which is not bound`);
  return map;
}

/** A resolver can only come last in a chain of maps. */
function withResolver(map: GlueMap, resolver: Resolver): GlueMap {
  const next = map.extends;
  if (typeof next === "object") return { ...map, extends: withResolver(next, resolver) };
  return { ...map, extends: (name) => next?.(name) ?? resolver(name) };
}

/** Signatures refer to classes by name, so hiding one would change the meaning of the maps below. */
function checkedOver(base: GlueMap, map: GlueMap): GlueMap {
  const classNames = new Set([...classPaths(base).values()].map((path) => path.split(".")[0]));
  const aliases = allTypes(base);
  const builtins = withBuiltins(createMap()).entries;
  for (const [name, entry] of map.entries) {
    if (builtins.has(name)) throw new Error(`the name ${name} is taken by a built-in of scripts`);
    const hides = classNames.has(name) && find(base, name) !== entry;
    if (hides || (entry.kind === "class" && aliases.has(name))) {
      throw new Error(`the name ${name} is taken by a class or a type of an earlier plugin`);
    }
  }
  return map;
}
