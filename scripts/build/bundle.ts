import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import type { BuildOptions, Plugin } from "esbuild";
import { bundleCommand, CLI, LATER } from "./command.ts";
import { libraryCheckWriter } from "./option-checks.ts";
import type { Step } from "./step.ts";
import { bundleWorker, WORKER, writeCodeCache } from "./worker.ts";

const SOURCES = ["bindings", "cli", "common", "kernel", "stdlib", "package.json"];

/** Bundled CommonJS packages call `require` for Node's own modules. A program's CommonJS bundle has no `import.meta`. */
const BANNER = `import { createRequire as $createRequire } from "node:module";
const $url = import.meta.url ?? process.getBuiltinModule("node:url").pathToFileURL(__filename).href;
const require = $createRequire($url);`;

/**
 * Adds the checks of options, and keeps the names of classes, which the library prints and bundling changes. The
 * bundler's own `keepNames` would also name every closure as it is made, which slows numeric code.
 */
const prepareLibrary: Plugin = {
  name: "prepare-library",
  setup: async (build) => {
    const withOptionChecks = await libraryCheckWriter();
    build.onLoad({ filter: /[\\/]stdlib[\\/].*\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      const namings = [...source.matchAll(/^(?:export )?(?:abstract )?class (\w+)/gm)].map(
        ([, name]) => `Object.defineProperty(${name}, "name", { value: "${name}" });`,
      );
      return { contents: [withOptionChecks(source), ...namings].join("\n"), loader: "ts" };
    });
  },
};

/** Importing one of Node's modules reads all its exports, and so loads streams for `node:fs`; requiring it does not. */
const requireBuiltins: Plugin = {
  name: "require-builtins",
  setup: (build) => {
    build.onResolve({ filter: /^(node:)?(fs|util|process|module)$/ }, ({ path, namespace }) =>
      namespace === "builtin" ? { path, external: true } : { path, namespace: "builtin" },
    );
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = require("${path}");`,
    }));
  },
};

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20.19",
  outdir: "dist",
  banner: { js: BANNER },
  define: { "process.env.NODE_ENV": '"production"', "process.env.DEV": '"false"', "import.meta.url": "$url" },
  // Native code, packages that find their own files, and one that Ink wants only while it is debugged.
  external: ["zeromq", "esbuild", "typescript", "react-devtools-core"],
  // JSON5's `main` is slow to load; its ES module is not.
  mainFields: ["module", "main"],
  splitting: true,
  plugins: [prepareLibrary, requireBuiltins],
  logLevel: "warning",
};

/** A server hands its own TypeScript to the function that a plugin exports, so the whole bundle is that function. */
const EDITOR_PLUGIN: BuildOptions = {
  bundle: true,
  entryPoints: ["kernel/javascript/analysis/editor/plugin.ts"],
  outfile: "dist/editor-plugin.cjs",
  format: "cjs",
  target: "node20",
  external: ["typescript"],
  banner: { js: '"use strict"; module.exports = ({ typescript }) => { const module = {}, require = () => typescript;' },
  footer: { js: "return module.exports; };" },
  logLevel: "warning",
};

/** Few files load much faster than many. Each thread gets a bundle of its own, so as not to load another's code. */
export const bundleStep: Step = {
  name: "bundle",
  inputs: SOURCES,
  outputs: [CLI, "dist/index.js", WORKER.loader, WORKER.bundle],
  run: async (): Promise<void> => {
    const { build } = await import("esbuild");
    for (const folder of ["chunks", LATER]) rmSync(`dist/${folder}`, { recursive: true, force: true });
    const parts = await bundleCommand(COMMON);
    const threads: Record<string, string>[] = [
      { index: "kernel/index.ts", bindings: "bindings/index.ts", stdlib: "stdlib/index.ts", ...parts },
      { "language-worker": "kernel/javascript/analysis/worker.ts" },
    ];
    await Promise.all(
      threads.map((entryPoints) => build({ ...COMMON, entryPoints, chunkNames: "chunks/[name]-[hash]" })),
    );
    await build(EDITOR_PLUGIN);
    await bundleWorker(COMMON);
    writeCodeCache(CLI);
  },
};

/** The declarations of the package's three entries. Checking the types is the job of `npm run typecheck`. */
export const typesStep: Step = {
  name: "types",
  inputs: SOURCES.filter((source) => source !== "cli"),
  outputs: ["dist/types/kernel/index.d.ts"],
  run: async (): Promise<void> => {
    rmSync("dist/types", { recursive: true, force: true });
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/build/tsconfig.types.json"], {
      stdio: ["ignore", 2, 2],
    });
  },
};
