import type { LanguageName } from "../../kernel/api/languages.ts";
import { scriptDeclarations } from "../../kernel/library/declarations.ts";
import { scriptAnnotations } from "../../kernel/lua/annotations.ts";
import { outlinePlugins } from "../../kernel/plugins/outline.ts";
import { writeFile } from "../../stdlib/core/files/files.ts";
import { endCleanlyOnSignals } from "../process/signals.ts";

interface Request {
  out?: string;
  language: LanguageName;
  plugins: string[];
}

export async function printTypes({ out, language, plugins }: Request): Promise<number> {
  const text = (language === "lua" ? scriptAnnotations : scriptDeclarations)(await outlinePlugins(plugins));
  endCleanlyOnSignals("SIGINT");
  if (out === undefined) process.stdout.write(text);
  else writeFile(out, Buffer.from(text));
  return 0;
}
