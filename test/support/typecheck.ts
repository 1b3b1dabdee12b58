import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

/** Files are compiled as if they stood here, so that they can import the project's own. */
const FOLDER = fileURLToPath(new URL("../virtual", import.meta.url));

const STRICT = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts"],
  types: [],
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  allowImportingTsExtensions: true,
};

const parsed = new Map();

/** Compiles `{ name: text }` as `tsc --strict` does, and gives each file's errors as `TS2345 message: the line`. */
export function typecheck(files, options = {}) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [join(FOLDER, name), text]));
  const host = ts.createCompilerHost(STRICT);
  const { getSourceFile } = host;
  host.getSourceFile = (path, version) => {
    if (texts.has(path)) return ts.createSourceFile(path, texts.get(path), version);
    if (!parsed.has(path)) parsed.set(path, getSourceFile(path, version));
    return parsed.get(path);
  };
  const program = ts.createProgram([...texts.keys()], { ...STRICT, ...options }, host);
  const errorsOf = (file) =>
    [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => {
      const line = file.text.split("\n")[file.getLineAndCharacterOfPosition(error.start).line];
      return `TS${error.code} ${ts.flattenDiagnosticMessageText(error.messageText, " ")}: ${line.trim()}`;
    });
  return Object.fromEntries(
    Object.keys(files).map((name) => [name, errorsOf(program.getSourceFile(join(FOLDER, name)))]),
  );
}
