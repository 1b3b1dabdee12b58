import { settleHosts } from "../../bindings/builder/hosts.ts";
import { link, outline } from "../../bindings/glue/link.ts";
import { allEntries, createMap, find, type GlueMap, lineage, type Resolver } from "../../bindings/glue/map.ts";
import { allTypes, classPaths } from "../../bindings/glue/survey.ts";
import { withBuiltins } from "../language/builtins.ts";
import { libraryMap } from "../library.ts";
import { type CompiledPlugin, pluginFailure, SHARED_MODULES } from "./compiled-plugin.ts";

/**
 * The library's map with each plugin's on top. With `outlineOnly` the result is fit only for declarations and help,
 * and a plugin's code runs only if it exports a hand-written map.
 */
export async function loadPlugins(plugins: CompiledPlugin[], { outlineOnly = false } = {}): Promise<GlueMap> {
  let map = libraryMap();
  for (const plugin of plugins) {
    try {
      const exports = outlineOnly && !plugin.exportsMap ? undefined : await run(plugin);
      map = checkedOver(map, exports ? link(plugin.description, exports, map) : outline(plugin.description, map));
      if (plugin.exportsMap) map = checkedOver(map, withHandWritten(exports?.default, map));
    } catch (error) {
      throw pluginFailure(plugin.path, error);
    }
  }
  return map;
}

async function run({ code }: CompiledPlugin): Promise<{ default?: unknown }> {
  const { sharedModules } = await import("./shared-modules.ts");
  Reflect.set(globalThis, Symbol.for(SHARED_MODULES), sharedModules);
  return import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
}

function withHandWritten(exported: unknown, base: GlueMap): GlueMap {
  const own = exported as GlueMap | undefined;
  if (own?.kind !== "map")
    throw new Error("its default export is neither a map made by glue.map nor a class or a function with a name");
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
      throw new Error(`the name ${name} is taken by a class or a type of the library or of an earlier plugin`);
    }
  }
  return map;
}
