// Finds the code that a sandbox's options name.
import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import type { SandboxOptions } from "../api/options.ts";
import type { FrontEnd } from "../api/remedies.ts";
import { packageNameIn, placesOfPackage } from "../platform/node-modules.ts";
import { isBundled, UNBUNDLING_ADVICE } from "../platform/package-file.ts";
import { isFolder, realPathOf } from "../platform/paths.ts";
import { type CompiledPlugins, warningsOn } from "../plugins/compiled-plugin.ts";

/** A service is often started from another folder than its own, so both are searched. */
export function foldersOfPackages(names: SandboxOptions["packages"] = []): Map<string, string> {
  if (!Array.isArray(names)) throw new TypeError("packages must be an array of names");
  const folders = new Map<string, string>();
  for (const name of names) {
    checkName("packages", name);
    const starts = [process.cwd(), ...process.argv.slice(1, 2).map((program) => dirname(realPathOf(program)))];
    const folder = starts.flatMap((start) => placesOfPackage(name, start)).find(isFolder);
    if (folder) folders.set(name, realPathOf(folder));
    else if (isBuiltin(name))
      throw new Error(`"${name}" in packages is one of Node's own modules, which scripts cannot have`);
    else throw new Error(`The package "${name}" is not installed: run "npm install ${name}" in ${starts[0]}`);
  }
  return folders;
}

export async function compilePlugins(
  paths: string[],
  optional: SandboxOptions["optionalPlugins"] = {},
  frontEnd: FrontEnd,
): Promise<CompiledPlugins> {
  const isRecord = Object.prototype.toString.call(optional) === "[object Object]";
  if (!isRecord || Object.values(optional).some((path) => typeof path !== "string")) {
    throw new TypeError('optionalPlugins must be an object such as { shapes: "./shapes.ts" }');
  }
  const compile = async (path: string) => {
    if (isBundled()) throw new Error(`A plugin needs compilers that do not work in a bundle. ${UNBUNDLING_ADVICE}`);
    return (await import("../plugins/compile.ts")).compilePlugin(path);
  };
  const compiled: CompiledPlugins = { plugins: [], optionalPlugins: new Map() };
  for (const path of paths) compiled.plugins.push(await compile(path));
  for (const [name, path] of Object.entries(optional)) {
    checkName("optionalPlugins", name);
    compiled.optionalPlugins.set(name, await compile(path));
  }
  // A program may never listen to its scripts' output, where our own front ends show these.
  if (frontEnd === "program") for (const warning of warningsOn(compiled)) process.emitWarning(warning, "PluginWarning");
  return compiled;
}

function checkName(option: string, name: unknown): void {
  if (typeof name === "string" && packageNameIn(name) === name) return;
  throw new TypeError(`${JSON.stringify(name)} in ${option} is not a name such as "shapes" or "@scope/shapes"`);
}
