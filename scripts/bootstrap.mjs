// Installs the build tools when they are missing, then builds what is stale. It is JavaScript because it has to run
// in a fresh clone, before anything that could compile TypeScript is there.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Standard input and output stay free for the REPL, which `npm start` runs next.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 * @returns {void}
 */
function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {boolean} */
function isInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
    existsSync(join(root, "node_modules", name, "package.json")),
  );
}

/** @returns {void} */
function install() {
  // `npm install -g git+…` runs this script with its own --global and --prefix in the environment.
  const inherited = /^npm_config_(global|location|prefix|local_prefix|omit|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  run("npm", ["ci", ...flags], { env, shell: process.platform === "win32" });
}

/**
 * For `npm install -g git+…`, npm prepares a temporary clone with a second `npm install`, which inherits --global. That
 * one replaces the half-installed package, dependencies and all, with a link to the clone, which is soon deleted.
 * @returns {string | undefined} Where that link is, if this is that second install.
 */
function strayGlobalLink() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return undefined;
  const path = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "gluepad");
  return existsSync(path) && realpathSync(path) === realpathSync(root) ? path : undefined;
}

/**
 * Copies over what is there, and removes nothing: the first npm may still be unpacking the same packages.
 * @param {string} folder
 * @returns {void}
 */
function restoreDependencies(folder) {
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  for (const [path, { dev }] of Object.entries(packages)) {
    if (path && !dev && existsSync(join(root, path))) cpSync(join(root, path), join(folder, path), { recursive: true });
  }
}

/**
 * A loader such as tsx would also go through the compilers that the build imports, which takes ten seconds.
 * @returns {Promise<string>} The build's script as JavaScript.
 */
async function compiledBuild() {
  const outdir = join(root, "node_modules/.cache/gluepad/build");
  const { build } = await import("esbuild");
  await build({
    entryPoints: [join(root, "scripts/build.ts")],
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  return join(outdir, "build.mjs");
}

const globalFolder = strayGlobalLink();
if (globalFolder) {
  // At once, since the first npm may still be unpacking dependencies through the link.
  rmSync(globalFolder);
  mkdirSync(globalFolder, { recursive: true });
}
if (globalFolder || !isInstalled()) install();
run(process.execPath, [await compiledBuild(), ...process.argv.slice(2)]);
if (globalFolder) restoreDependencies(globalFolder);
