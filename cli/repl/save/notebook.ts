// The format is nbformat 4.5.
import { stripVTControlCharacters } from "node:util";
import type { Rendering } from "../../../kernel/api/events.ts";
import { LANGUAGES } from "../../../kernel/api/languages.ts";
import { wellFormedJson } from "../../../kernel/jupyter/json.ts";
import { kernelspec } from "../../../kernel/jupyter/kernelspec.ts";
import { plainText } from "../../terminal/text.ts";
import { dialect } from "../editor/dialect.ts";
import type { Cell, RecordedOutput } from "./transcript.ts";

export function notebookOf(cells: Cell[]): string {
  const { language } = dialect;
  const { kernel, extension } = LANGUAGES[language];
  const metadata = {
    kernelspec: { name: kernel, display_name: kernelspec([], [], language).display_name, language },
    language_info: { name: language, file_extension: extension, codemirror_mode: language },
  };
  const notebook = { cells: cells.map(codeCell), metadata, nbformat: 4, nbformat_minor: 5 };
  return `${wellFormedJson(notebook, 1)}\n`;
}

function codeCell(cell: Cell): object {
  return {
    cell_type: "code",
    id: `cell-${cell.count}`,
    execution_count: cell.count,
    // The tag lets "Run All" go on past this cell.
    metadata: cell.result?.status === "error" ? { tags: ["raises-exception"] } : {},
    source: linesOf(cell.code),
    outputs: [...cell.outputs.map(outputOf), ...endingOf(cell)],
  };
}

function outputOf(output: RecordedOutput): object {
  if ("name" in output) return { output_type: "stream", name: output.name, text: linesOf(output.text) };
  return { output_type: "display_data", ...bundleOf(output) };
}

function endingOf({ count, result }: Cell): object[] {
  if (!result) return [];
  if (result.status !== "ok") {
    const { name, message, traceback } = result.error;
    return [{ output_type: "error", ename: name, evalue: message, traceback }];
  }
  if (result.value) return [{ output_type: "execute_result", execution_count: count, ...bundleOf(result.value) }];
  return result.page ? [{ output_type: "display_data", ...bundleOf({ data: result.page, metadata: {} }) }] : [];
}

/** Jupyter refuses the whole notebook if a script's bundle has anything but text under a type that is not JSON. */
function bundleOf({ data, metadata }: Rendering): object {
  const isValid = ([type, value]: [string, unknown]): boolean =>
    typeof value === "string" || /^application\/(.*\+)?json$/.test(type);
  const forms = Object.fromEntries(Object.entries(data).filter(isValid));
  return { data: { ...forms, "text/plain": withoutPaint(plainText(data)) }, metadata };
}

/** Without their colours, a picture's rows of half blocks show nothing, so only its caption stays. */
function withoutPaint(text: string): string {
  const isPaint = (line: string): boolean =>
    line.includes("\x1b") && /^[ \u2580-\u259f]+$/.test(stripVTControlCharacters(line));
  return stripVTControlCharacters(
    text
      .split("\n")
      .filter((line) => !isPaint(line))
      .join("\n"),
  );
}

function linesOf(text: string): string[] {
  return text.split(/(?<=\n)/);
}
