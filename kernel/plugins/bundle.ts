import { readFile } from "node:fs/promises";
import { basename, dirname, extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildFailure, build, type Loader, type Plugin, transform } from "esbuild";
import * as bindings from "../../bindings/index.ts";
import { describe } from "../generated/library.ts";
import { SHARED_MODULES } from "./compiled-plugin.ts";
import { leavePackagesInPlace } from "./packages-in-place.ts";

export interface Bundle {
  code: string;
  /** The files that went into it, and those that it imports. */
  inputs: string[];
}

/** Makes one ES module of a plugin, which can be imported from any place. */
export async function bundlePlugin(path: string): Promise<Bundle> {
  const folder = dirname(path);
  const packageFiles: string[] = [];
  const { outputFiles, metafile } = await build({
    // A module's own list of exports could not hold the names that are found when it runs.
    stdin: { contents: `export * as plugin from ${JSON.stringify(path)};`, resolveDir: folder },
    absWorkingDir: folder,
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
    platform: "node",
    target: "node20",
    keepNames: true,
    logLevel: "silent",
    banner: {
      js: `import { createRequire as $createRequire } from "node:module"; const require = $createRequire(${JSON.stringify(path)});`,
    },
    plugins: [shareModules(), leavePackagesInPlace(packageFiles), keepImportMeta()],
  }).catch(explainFailure);
  if (metafile.inputs[basename(path)]?.format === "cjs") {
    throw new Error("it is a CommonJS module; name what it offers with `export`");
  }
  const files = Object.keys(metafile.inputs).filter((input) => !/^(<stdin>$|\w\w+:)/.test(input));
  return {
    code: `${outputFiles[0].text}//# sourceURL=${pathToFileURL(path)}\n`,
    inputs: [...files.map((file) => resolve(folder, file)), ...packageFiles],
  };
}

function explainFailure(failure: BuildFailure): never {
  const lines = failure.errors?.map(({ location, text }) =>
    location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text,
  );
  throw lines ? new Error(lines.join("\n")) : failure;
}

function shareModules(): Plugin {
  return {
    name: "gluepad",
    setup: ({ onResolve, onLoad }): void => {
      onResolve({ filter: /^gluepad\/(stdlib|bindings)$/ }, ({ path }) => ({ path, namespace: "shared" }));
      onLoad({ filter: /./, namespace: "shared" }, ({ path }) => {
        const module = `globalThis[Symbol.for("${SHARED_MODULES}")]["${path}"]`;
        return { contents: `export const { ${exportNames(path).join(", ")} } = ${module};` };
      });
    },
  };
}

/** The library's come from its description, which saves loading it on this thread. */
function exportNames(module: string): string[] {
  if (module === "gluepad/bindings") return Object.keys(bindings);
  return describe().entries.map(({ name }) => name);
}

/** `import.meta` goes on naming each source file, not the bundle. */
function keepImportMeta(): Plugin {
  return {
    name: "import-meta",
    setup: ({ onLoad }): void => {
      onLoad({ filter: /\.m?[jt]s$/, namespace: "file" }, async ({ path }) => {
        const source = await readFile(path, "utf8");
        if (!source.includes("import.meta")) return undefined;
        const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
        const loader: Loader = extname(path).endsWith("ts") ? "ts" : "js";
        const { code } = await transform(source, {
          loader,
          sourcefile: path,
          define: { "import.meta": JSON.stringify(meta) },
        });
        return { contents: code, loader: "js" };
      });
    },
  };
}
