import { scriptDeclarations } from "../../kernel/library/declarations.ts";
import { outlinePlugins } from "../../kernel/plugins/outline.ts";
import { writeFile } from "../../stdlib/core/files/files.ts";
import { endCleanlyOnSignals } from "../process/signals.ts";

export async function printTypes({ out, plugins = [] }: { out?: string; plugins?: string[] }): Promise<number> {
  const text = scriptDeclarations(await outlinePlugins(plugins));
  endCleanlyOnSignals("SIGINT");
  if (out === undefined) process.stdout.write(text);
  else writeFile(out, Buffer.from(text));
  return 0;
}
