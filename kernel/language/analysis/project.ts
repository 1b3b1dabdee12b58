import { dirname } from "node:path";
import ts from "typescript";

export const DECLARATIONS = "/gluepad.d.ts";
export const DOCUMENT = "/document.ts";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2024,
  lib: ["lib.es2024.d.ts"],
  module: ts.ModuleKind.ESNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: [],
  // Hints then show `options?: Options` without `| undefined`, and what may be null completes as if it were not.
  strictNullChecks: false,
  noEmit: true,
};

/** A language service over the declarations and one document. It reads no file but the compiler's own libraries. */
export class Project {
  readonly service: ts.LanguageService;
  private document: string = "";
  private version: number = 0;

  constructor(declarations: string) {
    const libraries = dirname(ts.getDefaultLibFilePath(OPTIONS));
    // The service asks for every file again at each request.
    const texts = new Map<string, string | undefined>([[DECLARATIONS, declarations]]);
    const read = (file: string): string | undefined => {
      if (file === DOCUMENT) return this.document;
      if (!texts.has(file)) texts.set(file, dirname(file) === libraries ? ts.sys.readFile(file) : undefined);
      return texts.get(file);
    };
    this.service = ts.createLanguageService({
      getCompilationSettings: () => OPTIONS,
      getScriptFileNames: () => [DECLARATIONS, DOCUMENT],
      getProjectVersion: () => String(this.version),
      getScriptVersion: (file) => String(file === DOCUMENT ? this.version : 0),
      getScriptSnapshot: (file) => {
        const text = read(file);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      getCurrentDirectory: () => "/",
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      readFile: read,
      fileExists: (file) => read(file) !== undefined,
    });
  }

  open(document: string): ts.Program {
    if (document !== this.document) this.version++;
    this.document = document;
    return this.service.getProgram() as ts.Program;
  }
}
