import ts from "typescript";
import { BindingError, placeOf } from "./refusal.ts";
import { WEB_TYPES } from "./web-types.ts";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: [],
  strict: true,
  allowJs: true,
  // A package without declarations is read for its JSDoc.
  maxNodeModuleJsDepth: 3,
  allowImportingTsExtensions: true,
  noEmit: true,
};

/** Reads modules and what they import. `imports` gives the file for each package name that has no node_modules. */
export function openProgram(files: string[], imports: Record<string, string>): ts.Program {
  const paths = Object.fromEntries(Object.entries(imports).map(([name, file]) => [name, [file]]));
  const host = ts.createCompilerHost(OPTIONS);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  const { readFile } = host;
  host.readFile = (name) => (name === WEB_TYPES.fileName ? WEB_TYPES.text : readFile(name));
  const program = ts.createProgram([...files, WEB_TYPES.fileName], { ...OPTIONS, paths }, host);
  for (const file of files) {
    if (!program.getSourceFile(file)) throw new BindingError(`${file} is not a TypeScript or JavaScript file`);
  }
  const faults = ownSources(program)
    .flatMap((source) => program.getSyntacticDiagnostics(source))
    .map(
      ({ file, start, messageText }) => `${placeOf(file, start)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  if (faults.length > 0) throw new BindingError(faults.join("\n"));
  return program;
}

/** Without the compiler's libraries and installed packages. */
export function ownSources(program: ts.Program): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter((source) => !isLibrary(program, source) && !program.isSourceFileFromExternalLibrary(source));
}

export function isLibrary(program: ts.Program, source: ts.SourceFile): boolean {
  return program.isSourceFileDefaultLibrary(source) || source.fileName === WEB_TYPES.fileName;
}
