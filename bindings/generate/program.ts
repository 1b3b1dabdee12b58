import ts from "typescript";
import { BindingError, placeOf } from "./refusal.ts";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: [],
  strict: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  noEmit: true,
};

/** Reads modules and what they import. `imports` gives the file for each package name that has no node_modules. */
export function openProgram(files: string[], imports: Record<string, string>): ts.Program {
  const paths = Object.fromEntries(Object.entries(imports).map(([name, file]) => [name, [file]]));
  const host = ts.createCompilerHost(OPTIONS);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  const program = ts.createProgram(files, { ...OPTIONS, paths }, host);
  for (const file of files) {
    if (!program.getSourceFile(file)) throw new BindingError(`${file} is not a TypeScript or JavaScript file`);
  }
  const faults = program
    .getSyntacticDiagnostics()
    .map(
      ({ file, start, messageText }) => `${placeOf(file, start)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  if (faults.length > 0) throw new BindingError(faults.join("\n"));
  return program;
}
