// Replies to the requests that run no code.
import manifest from "../../package.json" with { type: "json" };
import type { Completion, Interpreter } from "../api/interpreter.ts";
import { LANGUAGES, type LanguageName } from "../api/languages.ts";
import { field } from "./fields.ts";
import type { HelpDesk } from "./help-desk.ts";
import { type Content, PROTOCOL_VERSION } from "./wire.ts";

/** The names that JupyterLab has colours and icons for. */
const COMPLETION_TYPES: Record<Completion["kind"], string> = {
  variable: "instance",
  function: "function",
  class: "class",
  method: "function",
  property: "property",
  keyword: "keyword",
  literal: "statement",
  path: "path",
};

export function kernelInfo(language: LanguageName): Content {
  return {
    status: "ok",
    protocol_version: PROTOCOL_VERSION,
    implementation: "gluepad",
    implementation_version: manifest.version,
    language_info: {
      name: language,
      version: language === "lua" ? "5.4" : manifest.dependencies.typescript.replace(/^\D+/, ""),
      mimetype: language === "lua" ? "text/x-lua" : "text/typescript",
      file_extension: LANGUAGES[language].extension,
      pygments_lexer: language,
      codemirror_mode: language,
    },
    banner: `Gluepad ${manifest.version}: ${manifest.description}`,
    help_links: [],
    // Neither the debugger nor subshells. Clients older than this list look at the flag.
    supported_features: [],
    debugger: false,
  };
}

export async function complete(helpDesk: HelpDesk, request: Content): Promise<Content> {
  const [code, cursor] = codeAndCursor(request);
  const completions = await helpDesk.complete(code, cursor);
  const [start, end] = [completions.start, completions.end].map((offset) => [...code.slice(0, offset)].length);
  const types = completions.items.map(({ text, kind, signature = "" }) => {
    return { start, end, text, type: COMPLETION_TYPES[kind], signature };
  });
  return {
    status: "ok",
    matches: completions.items.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: { _jupyter_types_experimental: types },
  };
}

export async function inspect(helpDesk: HelpDesk, request: Content): Promise<Content> {
  const data = await helpDesk.inspect(...codeAndCursor(request));
  return { status: "ok", found: data !== undefined, data: data ?? {}, metadata: {} };
}

export async function isComplete(interpreter: Interpreter, request: Content): Promise<Content> {
  const code = field(request, "code", "string");
  const status = await interpreter.isComplete(code);
  if (status !== "incomplete") return { status };
  const line = code.slice(code.lastIndexOf("\n") + 1);
  const opens = /([{[(]|\b(do|then|else|repeat))$/.test(line.trimEnd());
  return { status, indent: line.slice(0, line.length - line.trimStart().length) + (opens ? "  " : "") };
}

/** The protocol counts code points; the interpreter counts UTF-16 units. */
function codeAndCursor(request: Content): [code: string, cursor: number] {
  const code = field(request, "code", "string");
  const position = Math.max(0, field(request, "cursor_pos", "number", Infinity));
  return [code, [...code].slice(0, position).join("").length];
}
