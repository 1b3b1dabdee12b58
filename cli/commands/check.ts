import { extname, relative } from "node:path";
import ts from "typescript";
import { checkScripts } from "../../kernel/javascript/analysis/editor/check.ts";
import { scriptDeclarations } from "../../kernel/library/declarations.ts";
import { outlinePlugins } from "../../kernel/plugins/outline.ts";
import { withLineFeeds } from "../../kernel/runtime/source.ts";
import { tracebackOf } from "../../kernel/runtime/traceback.ts";
import { UsageError } from "../arguments/syntax.ts";
import { STATUS } from "../process/standard-streams.ts";
import { colorLevel } from "../terminal/capabilities.ts";
import { literal, sanitize } from "../terminal/sanitize.ts";

/** `gluepad check`: prints nothing if all is well. */
export async function check(paths: string[], plugins: string[]): Promise<number> {
  const lua = paths.find((path) => /\.lua$/i.test(path));
  if (lua)
    throw new UsageError(`"${lua}" is Lua. Check it with the Lua language server: see gluepad types --language lua`);
  // A script that is run as a program may have no extension.
  const foreign = paths.find((path) => !/^(\.[cm]?[jt]s)?$/i.test(extname(path)));
  if (foreign) throw new UsageError(`Cannot check "${foreign}": it is not a TypeScript or JavaScript file`);
  const text = scriptDeclarations(await outlinePlugins(plugins));
  const errors = checkScripts(paths, { text, arePreferred: plugins.length > 0 });
  if (errors.length === 0) return STATUS.done;
  const color = Boolean(process.stdout.isTTY) && colorLevel() > 0;
  const reports = errors.map((error) => `${linesOf(error, color).join("\n")}\n\n`);
  process.stdout.write(
    sanitize(`${reports.join("")}${errors.length} error${errors.length > 1 ? "s" : ""}\n`, { color }),
  );
  return STATUS.failed;
}

/** The first line is as `tsc --pretty` has it, which editors and CI services know how to read. */
function linesOf({ file, start, code, messageText }: ts.Diagnostic, hasColor: boolean): string[] {
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  if (!file || start === undefined) return [`error TS${code}: ${message}`];
  const before = withLineFeeds(file.text.slice(0, start)).split("\n");
  const [title, line, column] = [relative(".", file.fileName), before.length, before[before.length - 1].length + 1];
  const name = `${literal(title)}:${line}:${column} - error TS${code}`;
  const frame = { id: "", caller: "", title, line, column, text: withLineFeeds(file.text) };
  // The last line would name the place again.
  return tracebackOf({ name, message, frames: [frame] }, hasColor).slice(0, -1);
}
