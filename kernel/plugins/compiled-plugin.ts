import type { Description, Refusal } from "../../bindings/glue/description.ts";

const MOST_EXPLAINED = 10;

/** A plugin that is ready to load. It is plain data, so it can be cached and sent to a worker. */
export interface CompiledPlugin {
  /** Absolute. */
  path: string;
  /** One ES module, with the plugin's own files bundled. Its export `plugin` has the plugin's exports. */
  code: string;
  description: Description;
  /** It has a default export that is not described, which has to be a hand-written map. */
  exportsMap: boolean;
  leftOut: Refusal[];
}

export interface CompiledPlugins {
  plugins: CompiledPlugin[];
  optionalPlugins: Map<string, CompiledPlugin>;
}

export function warningsOn({ plugins, optionalPlugins }: CompiledPlugins): string[] {
  return [...plugins, ...optionalPlugins.values()].filter(({ leftOut }) => leftOut.length > 0).map(warningOn);
}

export function warningOn({ path, leftOut }: CompiledPlugin): string {
  return `Scripts cannot use these parts of the plugin ${path}:\n${listOf(leftOut)}`;
}

export function nothingToBind(leftOut: Refusal[]): Error {
  return new Error(`it exports nothing that can be bound\n${listOf(leftOut)}`.trimEnd());
}

function listOf(refusals: Refusal[]): string {
  const others = refusals.slice(MOST_EXPLAINED).map(({ name }) => name);
  const lines = refusals.slice(0, MOST_EXPLAINED).map(({ text }) => `  ${text}`);
  return [...lines, ...(others.length > 0 ? [`  and ${others.join(", ")}`] : [])].join("\n");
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
