// The library's own dependencies, which are loaded on first use. No script chooses a name, so no permission is asked.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type * as Esbuild from "esbuild";

const loaded: Map<string, unknown> = new Map();

export function readPackaged(specifier: string): Uint8Array<ArrayBuffer> {
  return readFileSync(createRequire(import.meta.url).resolve(specifier));
}

export function loadPackaged<Exports>(specifier: string): Exports {
  if (!loaded.has(specifier)) loaded.set(specifier, load(specifier));
  return loaded.get(specifier) as Exports;
}

function load(specifier: string): unknown {
  const require = createRequire(import.meta.url);
  try {
    return require(specifier);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_REQUIRE_ESM") throw error;
  }
  // Node 21 to 22.11 cannot require an ES module, so there it is turned into CommonJS first.
  const path = require.resolve(specifier);
  const { outputFiles } = loadPackaged<typeof Esbuild>("esbuild").buildSync({
    entryPoints: [path],
    bundle: true,
    write: false,
    platform: "node",
    logLevel: "silent",
    define: { "import.meta.url": JSON.stringify(pathToFileURL(path)) },
  });
  const module = { exports: {} };
  new Function("module", "require", outputFiles[0].text)(module, require);
  return module.exports;
}
