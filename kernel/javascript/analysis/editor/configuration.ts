// What makes a folder one of scripts.
import { dirname } from "node:path";
import ts from "typescript";

/** A server takes only the name of a package, and loads its `main`, which Node passes over for `exports`. */
export const PLUGIN_NAME = "gluepad";

export const DECLARATIONS_FILE = "gluepad.d.ts";

/** As in a `tsconfig.json`. */
export const COMPILER_OPTIONS: Record<string, unknown> = {
  target: "esnext",
  lib: ["esnext"],
  types: [],
  module: "preserve",
  moduleDetection: "force",
  allowImportingTsExtensions: true,
  allowJs: true,
  checkJs: true,
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  plugins: [{ name: PLUGIN_NAME }],
};

/** The options of a `tsconfig.json`, with those of what it extends, and its files. */
export function readConfiguration(path: string): ts.ParsedCommandLine {
  const file = ts.readJsonConfigFile(path, ts.sys.readFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(file, ts.sys, dirname(path), undefined, path);
  return { ...parsed, errors: [...ts.getConfigFileParsingDiagnostics(parsed)] };
}

export function namesPlugin({ plugins }: ts.CompilerOptions): boolean {
  return Array.isArray(plugins) && plugins.some((plugin) => (plugin as ts.PluginImport | null)?.name === PLUGIN_NAME);
}
