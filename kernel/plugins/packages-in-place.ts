import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { OnResolveResult, Plugin } from "esbuild";

/**
 * Installed packages may hold native code or read files beside them, so Node loads them from where they are. Their
 * names are looked up when the plugin runs: Node's own check would refuse types, and much of what CommonJS exports.
 */
export function leavePackagesInPlace(found: string[]): Plugin {
  const layers: Record<string, (file: string) => string> = {
    package: (file) => `import * as all from ${quoted("external", file)};
      export default all.default; export * from ${quoted("names", file)};`,
    // Only from CommonJS does the bundler take any name.
    names: (file) => `const { all } = require(${quoted("namespace", file)});
      const isCommonJs = Object.is(process.getBuiltinModule("node:module")._cache[${JSON.stringify(file)}]?.exports, all.default);
      const holders = [...(isCommonJs && all.default ? [all.default] : []), all];
      for (const holder of holders) for (const name of Object.keys(holder))
        Object.defineProperty(exports, name, { get: () => holder[name], enumerable: true, configurable: true });`,
    namespace: (file) => `import * as all from ${quoted("external", file)}; export { all };`,
  };
  return {
    name: "packages",
    setup: (esbuild): void => {
      esbuild.onResolve({ filter: /^gluepad-\w+:/ }, ({ path }) => {
        const [, layer, file] = /^gluepad-(\w+):(.*)/s.exec(path) as RegExpExecArray;
        return layer === "external" ? { path: pathToFileURL(file).href, external: true } : inLayer(layer, file);
      });
      esbuild.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData) return undefined;
        const { path: file } = await esbuild.resolve(path, { kind, resolveDir, pluginData: true });
        if (!/[\\/]node_modules[\\/].*\.[cm]?js$/.test(file) || isAbsolute(path)) return undefined;
        found.push(file);
        if (kind === "import-statement") return inLayer("package", file);
        return { path: kind === "require-call" ? file : pathToFileURL(file).href, external: true };
      });
      for (const [namespace, sourceFor] of Object.entries(layers)) {
        esbuild.onLoad({ filter: /./, namespace }, ({ pluginData }) => ({ contents: sourceFor(pluginData) }));
      }
    },
  };
}

/** With the file's own ending, the bundler would take that for the layer's format. */
function inLayer(namespace: string, file: string): OnResolveResult {
  return { path: `${file}.layer`, namespace, pluginData: file };
}

function quoted(layer: string, file: string): string {
  return JSON.stringify(`gluepad-${layer}:${file}`);
}
