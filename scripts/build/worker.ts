// The sandbox's worker is one script, and not a module, because only a script can be run from V8's code cache.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import type { BuildOptions, Plugin } from "esbuild";
import { writeOutput } from "./step.ts";

export const WORKER = { loader: "dist/worker.cjs", bundle: "dist/worker-typescript.js" };

/** Calls what most first cells call, the numeric tier included. With its timer, the worker gets to the event at which it writes the cache. */
const WARM_UP = `
  const A: Matrix = mat([[4, 1], [2, 3]]), f = async (v: Vector) => A.solve(v) * 10;
  for (let i = 0; i < 1; i++) console.log({ A, text: \`\${i}\` }, [await f(vec(1, 2))]);
  const halves = [0.5], mean = (x: number, y: number) => Math.floor((x + y) / 2);
  for (let n = 0; n < 1e5; n++) {
    for (let k = 0; k < 2; k++) A[k, 0] += n % 9 ? halves[0] * mean(n, k) : -A[0][1];
    if (n === 5e4) halves.push(A.map((x) => x).sum() + (A * vec(1, n)).x);
  }
  setTimeout(() => display(A))`;

const LUA_WARM_UP = `
  local A = mat({{4, 1}, {2, 3}})
  print(A.rows, A:solve(vec(1, 2)) * 10, A:map(function(x) return x end)[0][1])
  display({ A })`;

const LANGUAGES = [
  { name: "typescript", entry: "kernel/worker/main.ts", warmUp: WARM_UP },
  { name: "lua", entry: "kernel/worker/lua.ts", warmUp: LUA_WARM_UP },
];

const useLoadersImport: Plugin = {
  name: "use-loaders-import",
  setup: (build) =>
    build.onLoad({ filter: /import-module\.ts$/ }, () => ({ contents: "export const importModule = $import;" })),
};

export async function bundleWorker({
  platform,
  target,
  external,
  mainFields,
  plugins = [],
}: BuildOptions): Promise<void> {
  const { build } = await import("esbuild");
  const common: BuildOptions = {
    platform,
    target,
    external,
    mainFields,
    bundle: true,
    format: "cjs",
    logLevel: "warning",
  };
  await build({ ...common, entryPoints: ["kernel/worker/loader.ts"], outfile: WORKER.loader });
  await Promise.all(LANGUAGES.map(({ name, entry }) => bundleLanguage(name, entry, common, plugins)));
}

async function bundleLanguage(name: string, entry: string, common: BuildOptions, plugins: Plugin[]): Promise<void> {
  rmSync(`dist/worker-${name}.cache`, { force: true });
  const { outputFiles } = await (await import("esbuild")).build({
    ...common,
    entryPoints: [entry],
    loader: { ".lua": "text" },
    write: false,
    minify: true,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "$url" },
    plugins: [...plugins, useLoadersImport],
  });
  // The bundler escapes strings but not regular expressions, and ASCII is read fastest.
  const ascii = outputFiles[0].text.replace(
    /[^\0-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeOutput(`dist/worker-${name}.js`, `(function (require, $url, $import) { "use strict"; ${ascii}\n})`);
}

export function writeCodeCache(cli: string): void {
  const env = { ...process.env, GLUEPAD_WRITE_CODE_CACHE: "1" };
  for (const { name, warmUp } of LANGUAGES)
    execFileSync(process.execPath, [cli, "run", `--language=${name}`, "-e", warmUp], {
      env,
      stdio: ["ignore", "ignore", 2],
    });
}
