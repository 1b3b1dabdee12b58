import type { Described, Description, Refusal } from "../../bindings/glue/description.ts";
import { namedExports } from "../../bindings/glue/link.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { type CompiledPlugin, nothingToBind, SHARED_MODULES, warningOn } from "./compiled-plugin.ts";
import { importModule } from "./import-module.ts";

type Exports = Record<string, unknown>;

export interface Started {
  /** Without what turned out not to be there. */
  description: Description;
  /** Absent where the code did not have to run. */
  module?: Exports;
  /** The map that it wrote by hand. */
  own?: GlueMap;
}

export interface StartOptions {
  /** Only a plugin with a map written by hand is run. */
  outlineOnly?: boolean;
  /** Is told of what is left out, where that shows only now. */
  warn?(warning: string): void;
}

let hasStartedAny: boolean = false;

export function hasRunPlugins(): boolean {
  return hasStartedAny;
}

/** Runs a plugin. What it declares and does not have is left out, and so is what has one of the `taken` names. */
export async function start(
  plugin: CompiledPlugin,
  taken: ReadonlySet<string>,
  { outlineOnly, warn }: StartOptions,
): Promise<Started> {
  hasStartedAny = true;
  const { description, exportsMap } = plugin;
  const leftOut: Refusal[] = [];
  const leaveOut = (name: string, reason: string): [] => {
    leftOut.push({ name, text: `cannot bind ${name}: ${reason}` });
    return [];
  };
  // Declarations that were written by hand often name more than their package has.
  const present = (entries: Described[], holder: Exports | undefined, prefix: string): Described[] =>
    entries.flatMap((entry): Described[] => {
      const path = prefix + entry.name;
      if (taken.has(path)) return leaveOut(path, `the name ${path} is taken by a built-in of scripts`);
      if (!holder || entry.kind === "property") return [entry];
      const value = holder[entry.name] as Exports | undefined;
      if (value === undefined) return leaveOut(path, "it is declared, but the module has no such export");
      return [entry.kind === "map" ? { ...entry, entries: present(entry.entries, value, `${path}.`) } : entry];
    });

  const module = outlineOnly && !exportsMap ? undefined : await run(plugin.code);
  const own =
    exportsMap && (module?.default as GlueMap | undefined)?.kind === "map" ? (module?.default as GlueMap) : undefined;
  if (exportsMap && !own) {
    leaveOut("default", "its default export is neither a map made by glue.map nor a class or a function with a name");
  }
  const entries = present(description.entries, module && namedExports(description, module), "");
  if (!own && entries.length === 0) throw nothingToBind([...plugin.leftOut, ...leftOut]);
  if (leftOut.length > 0) warn?.(warningOn({ ...plugin, leftOut }));
  return { description: { ...description, entries }, module, own };
}

async function run(code: string): Promise<Exports> {
  const { sharedModules } = await import("./shared-modules.ts");
  Reflect.set(globalThis, Symbol.for(SHARED_MODULES), sharedModules);
  const { plugin } = await importModule(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
  return plugin as Exports;
}
