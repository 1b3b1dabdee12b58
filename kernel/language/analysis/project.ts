import ts from "typescript";
import { standardLibrary } from "./standard-library.ts";

export const DECLARATIONS = "/gluepad.d.ts";
export const DOCUMENT = "/document.ts";
const STANDARD_LIBRARY = "/lib.d.ts";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2024,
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
    const texts = new Map([
      [STANDARD_LIBRARY, standardLibrary()],
      [DECLARATIONS, declarations],
    ]);
    const read = (file: string): string | undefined => (file === DOCUMENT ? this.document : texts.get(file));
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
      getDefaultLibFileName: () => STANDARD_LIBRARY,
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
