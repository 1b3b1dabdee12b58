// The command is one CommonJS file with all that `run` and `kernel` need, since Node's module loader and each further
// file cost milliseconds. Whatever else it imports on demand is left to the package's ES modules.
import { chmodSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";

export const CLI = "dist/cli.cjs";
export const LATER = "later";

const NEEDED_AT_ONCE = [
  "cli/commands/run.ts",
  "cli/terminal/capabilities.ts",
  "cli/commands/kernel.ts",
  "kernel/jupyter/kernel.ts",
];

/** Gives the entry points that the command will import, by their names under `dist`. */
export async function bundleCommand({ plugins = [], ...common }: BuildOptions): Promise<Record<string, string>> {
  const parts: Record<string, string> = {};
  const leaveForLater: Plugin = {
    name: "leave-for-later",
    setup: (build) =>
      build.onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path, resolveDir }) => {
        const source = relative(".", resolve(resolveDir, path)).replaceAll("\\", "/");
        if (kind !== "dynamic-import" || NEEDED_AT_ONCE.includes(source)) return undefined;
        const name = `${LATER}/${source.replace(/\.ts$/, "")}`;
        parts[name] = source;
        return { path: `./${name}.js`, external: true };
      }),
  };
  await (await import("esbuild")).build({
    ...common,
    entryPoints: ["cli/main.ts"],
    outdir: undefined,
    outfile: CLI,
    format: "cjs",
    splitting: false,
    banner: {
      js: '#!/usr/bin/env node\n"use strict"; const $url = require("node:url").pathToFileURL(__filename).href;',
    },
    define: { ...common.define, "import.meta.url": "$url" },
    plugins: [leaveForLater, ...plugins],
  });
  chmodSync(CLI, 0o755);
  return parts;
}
