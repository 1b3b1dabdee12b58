import { writeFile } from "node:fs/promises";
import { printDeclarations } from "../../bindings/declarations/print-declarations.ts";
import { withBuiltins } from "../../kernel/language/builtins.ts";
import { outlinePlugins } from "../../kernel/plugins/outline.ts";

const HEADER = "// The globals of Gluepad scripts, as printed by `gluepad types`.\n\n";

export async function printTypes({ out, plugins = [] }: { out?: string; plugins?: string[] }): Promise<number> {
  const text = HEADER + printDeclarations(withBuiltins(await outlinePlugins(plugins)));
  if (out === undefined) process.stdout.write(text);
  else await writeFile(out, text);
  return 0;
}
