import { withBuiltins } from "../../kernel/library/builtins.ts";
import { helpOn, noHelpMessage } from "../../kernel/library/help.ts";
import { outlinePlugins } from "../../kernel/plugins/outline.ts";

export async function printDoc(name: string | undefined, { plugins = [] }: { plugins?: string[] }): Promise<number> {
  const map = withBuiltins(await outlinePlugins(plugins));
  const help = helpOn(map, name, process.stdout.columns || undefined);
  if (help) process.stdout.write(`${help["text/plain"]}\n`);
  else process.stderr.write(`${noHelpMessage(map, name ?? "")}\n`);
  return help ? 0 : 1;
}
