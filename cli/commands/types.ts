import { writeFile } from "node:fs/promises";
import { scriptDeclarations } from "../../kernel/language/declarations.ts";
import { outlinePlugins } from "../../kernel/plugins/outline.ts";

export async function printTypes({ out, plugins = [] }: { out?: string; plugins?: string[] }): Promise<number> {
  const text = scriptDeclarations(await outlinePlugins(plugins));
  if (out === undefined) process.stdout.write(text);
  else await writeFile(out, text);
  return 0;
}
