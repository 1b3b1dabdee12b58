import type { Description } from "../../bindings/glue/description.ts";

/** A plugin that is ready to load. It is plain data, so it can be cached and sent to a worker. */
export interface CompiledPlugin {
  /** Absolute. */
  path: string;
  /** One ES module, with the plugin's own files bundled. */
  code: string;
  description: Description;
  /** It has a default export that is not described, which has to be a hand-written map. */
  exportsMap: boolean;
  /** What could not be bound, each with its name and the reason. */
  leftOut: string[];
}

export interface CompiledPlugins {
  plugins: CompiledPlugin[];
  optionalPlugins: Map<string, CompiledPlugin>;
}

export function warningsOn({ plugins, optionalPlugins }: CompiledPlugins): string[] {
  return [...plugins, ...optionalPlugins.values()]
    .filter(({ leftOut }) => leftOut.length > 0)
    .map(({ path, leftOut }) => [`Scripts cannot use these parts of the plugin ${path}:`, ...leftOut].join("\n  "));
}

/** The key in `globalThis` under which the loader leaves its own copies of the packages that plugins import. */
export const SHARED_MODULES = "gluepad.sharedModules";

/** A plugin could not be compiled or loaded. */
export class PluginError extends Error {
  override readonly name: string = "PluginError";
}

export function pluginFailure(path: string, cause: unknown): PluginError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new PluginError(`Cannot use the plugin ${path}:${reason.includes("\n") ? "\n" : " "}${reason}`, { cause });
}
