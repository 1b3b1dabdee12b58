import { settleHosts } from "../../bindings/builder/hosts.ts";
import { link, namedExports, outline } from "../../bindings/glue/link.ts";
import { allEntries, createMap, find, type GlueMap, lineage, type Resolver } from "../../bindings/glue/map.ts";
import { asNamespace, namesIn } from "../../bindings/glue/rename.ts";
import { allTypes, classPaths } from "../../bindings/glue/survey.ts";
import { withBuiltins } from "../library/builtins.ts";
import { libraryMap } from "../library/map.ts";
import { type CompiledPlugin, pluginFailure } from "./compiled-plugin.ts";
import { layersOf } from "./layers.ts";
import { watchSharedState } from "./shared-state.ts";
import { type Started, type StartOptions, start } from "./start.ts";

/**
 * The library's map with each plugin's on top. With `outlineOnly` the result is fit only for declarations and help,
 * and a plugin's code runs only if it exports a hand-written map.
 */
export async function loadPlugins(
  plugins: CompiledPlugin[],
  options: StartOptions & { hasOptional?: boolean } = {},
): Promise<GlueMap> {
  const builtins = new Set(plugins.length > 0 ? withBuiltins(createMap()).entries.keys() : []);
  const started: Started[] = [];
  for (const plugin of plugins) started.push(await blaming(plugin, () => start(plugin, builtins, options)));
  const handWrittenNames = started.flatMap(({ own }) => (own ? [...allEntries(own).keys()] : []));
  const layers = layersOf(started, handWrittenNames);
  let map = libraryMap(layers.library);
  if (plugins.length > 0 || options.hasOptional) {
    const taken = new Set([...handWrittenNames, ...layers.plugins.flatMap(namesIn)]);
    map = (await import("./web-classes.ts")).withWebClasses(map, taken);
  }
  for (const [index, plugin] of plugins.entries()) {
    const [description, { module, own }] = [layers.plugins[index], started[index]];
    map = await blaming(plugin, async () => {
      const generated = checkedOver(map, module ? link(description, module, map) : outline(description, map));
      return watchSharedState(own ? checkedOver(generated, withHandWritten(own, generated)) : generated, map);
    });
  }
  return map;
}

/** A map whose one name holds the plugin, so that its classes hide no others. Its types may name those of `base`. */
export function loadAsNamespace(
  name: string,
  plugin: CompiledPlugin,
  base: GlueMap,
  options: StartOptions,
): Promise<GlueMap> {
  return blaming(plugin, async () => {
    const { description, module = {}, own } = await start(plugin, new Set(), options);
    const linked = link(asNamespace(name, description, base), { [name]: namedExports(description, module) }, base);
    const { entries } = linked.entries.get(name) as GlueMap;
    const namespace = createMap({
      entries: new Map([...entries, ...(own ? allEntries(own) : [])]),
      extends: own && lineage(own).at(-1)?.extends,
    });
    const map = createMap({
      entries: new Map([[name, namespace]]),
      types: new Map([...linked.types, ...(own ? allTypes(own) : [])]),
    });
    if (own) settle(own, { ...map, extends: base });
    return watchSharedState(map, base);
  });
}

function blaming<T>({ path }: CompiledPlugin, step: () => Promise<T>): Promise<T> {
  return step().catch((error: unknown) => Promise.reject(pluginFailure(path, error)));
}

function withHandWritten(own: GlueMap, base: GlueMap): GlueMap {
  const last = lineage(own).at(-1)?.extends;
  const inherited = typeof last === "function" ? withResolver(base, last) : base;
  const map = createMap({ entries: allEntries(own), types: allTypes(own), extends: inherited });
  settle(own, map);
  return map;
}

function settle(own: GlueMap, whole: GlueMap): void {
  const [missing] = settleHosts(own, whole);
  if (missing) throw new Error(`its map refers to the class ${missing.name}, which is not bound`);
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
