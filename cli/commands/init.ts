import { cpSync, existsSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import {
  COMPILER_OPTIONS,
  DECLARATIONS_FILE,
  namesPlugin,
  PLUGIN_NAME,
  readConfiguration,
} from "../../kernel/javascript/analysis/editor/configuration.ts";
import { HEADER, scriptDeclarations } from "../../kernel/library/declarations.ts";
import { packageFile } from "../../kernel/platform/package-file.ts";
import { isWithin } from "../../kernel/platform/paths.ts";
import { outlinePlugins } from "../../kernel/plugins/outline.ts";
import { causeOf } from "../../stdlib/core/files/file-errors.ts";
import { writeFile } from "../../stdlib/core/files/files.ts";
import { endCleanlyOnSignals } from "../process/signals.ts";
import { STATUS } from "../process/standard-streams.ts";
import { literal } from "../terminal/sanitize.ts";

const PLUGIN_FILE = join(PLUGIN_NAME, "dist", "editor-plugin.cjs");

/** `gluepad init`: sets a folder up for editors. Of a file that is the user's, it only says what is missing. */
export async function init(given: string, plugins: string[]): Promise<number> {
  const folder = resolve(given);
  const declarations = scriptDeclarations(await outlinePlugins(plugins));
  endCleanlyOnSignals("SIGINT");
  try {
    mkdirSync(folder, { recursive: true });
    writeDeclarations(join(folder, DECLARATIONS_FILE), declarations);
    writeConfiguration(folder, plugins);
    writeSettings(folder, installPlugin(folder));
  } catch (error) {
    const cause =
      (error as NodeJS.ErrnoException).code === "EEXIST" ? "a file is where a folder must be" : causeOf(error);
    throw new Error(`Cannot set up "${given}": ${cause}`);
  }
  console.log('In VS Code, open the folder and a script, and allow "the workspace TypeScript version" when it asks.');
  return STATUS.done;
}

function writeDeclarations(path: string, text: string): void {
  if (isThere(path) && !ts.sys.readFile(path)?.startsWith(HEADER)) {
    report("Kept", path, "Gluepad did not write it. Rename it, and run this again");
  } else write(path, text);
}

function writeConfiguration(folder: string, plugins: string[]): void {
  const path = join(folder, "tsconfig.json");
  if (isThere(path)) {
    const { options, errors } = readConfiguration(path);
    const advice = `For operators, add to its "compilerOptions": "plugins": [{ "name": "${PLUGIN_NAME}" }]`;
    const fault = errors[0] && `It has an error: ${ts.flattenDiagnosticMessageText(errors[0].messageText, " ")}`;
    return void report("Kept", path, fault ?? (namesPlugin(options) ? undefined : advice));
  }
  // Plugins are Node modules, not scripts.
  const exclude = plugins.filter((plugin) => isWithin(plugin, [folder])).map((plugin) => portable(folder, plugin));
  writeJson(path, { compilerOptions: COMPILER_OPTIONS, exclude: ["node_modules", ...exclude] });
}

function writeSettings(folder: string, modules: string): void {
  const path = join(folder, ".vscode", "settings.json");
  const tsdk = portable(folder, join(modules, "typescript", "lib"));
  if (isThere(path)) {
    const { config } = ts.readConfigFile(path, ts.sys.readFile);
    const isSet = config?.["typescript.tsdk"] || config?.["js/ts.tsdk.path"];
    return void report(
      "Kept",
      path,
      isSet ? undefined : `For operators, add: "typescript.tsdk": ${JSON.stringify(tsdk)}`,
    );
  }
  mkdirSync(dirname(path), { recursive: true });
  writeJson(path, { "typescript.tsdk": tsdk, "typescript.enablePromptUseWorkspaceTsdk": true });
}

/** A server looks for plugins beside the real path of its own TypeScript. Gives a `node_modules` that has both. */
function installPlugin(folder: string): string {
  for (let above = folder; ; above = dirname(above)) {
    const modules = join(above, "node_modules");
    if (existsSync(join(modules, "typescript"))) {
      if (existsSync(join(modules, PLUGIN_FILE))) return modules;
      break;
    }
    if (above === dirname(above)) break;
  }
  const modules = join(folder, "node_modules");
  const [gluepad, typescript] = [join(modules, "gluepad"), join(modules, "typescript")];
  mkdirSync(modules, { recursive: true });
  if (!existsSync(gluepad)) {
    // A link to an install that is gone may be left.
    rmSync(gluepad, { force: true });
    symlinkSync(packageFile("."), gluepad, "junction");
    report("Linked", gluepad);
  } else if (!existsSync(join(modules, PLUGIN_FILE))) report("Kept", gluepad, "It has no editor plugin: update it");
  if (!isThere(typescript)) {
    copyWhole(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), typescript);
    report("Copied", typescript);
  }
  return modules;
}

function copyWhole(from: string, to: string): void {
  const draft = mkdtempSync(join(dirname(to), ".gluepad-"));
  try {
    cpSync(from, join(draft, "copy"), { recursive: true });
    renameSync(join(draft, "copy"), to);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** A link that leads nowhere counts. */
function isThere(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function portable(folder: string, path: string): string {
  return relative(folder, path).replaceAll("\\", "/");
}

function writeJson(path: string, value: object): void {
  write(path, `${JSON.stringify(value, null, 2)}\n`);
}

function write(path: string, text: string): void {
  writeFile(path, Buffer.from(text));
  report("Wrote", path);
}

function report(action: string, path: string, advice?: string): void {
  console.log(literal(`${action} ${relative(".", path)}${advice ? `. ${advice}` : ""}`));
}
