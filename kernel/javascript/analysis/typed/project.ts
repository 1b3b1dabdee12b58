import { extname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import ts from "typescript";
import { type Imports, noImports } from "../quick/imports.ts";
import { rewriteOperators } from "./operators.ts";
import { standardLibrary } from "./standard-library.ts";
import { parseCell } from "./syntax.ts";

export const DECLARATIONS = "/gluepad.d.ts";
export const DOCUMENT = "/document.ts";
const STANDARD_LIBRARY = "/lib.d.ts";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2024,
  module: ts.ModuleKind.ESNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: [],
  allowJs: true,
  // Hints then show `options?: Options` without `| undefined`, and what may be null completes as if it were not.
  strictNullChecks: false,
  noEmit: true,
};

/** A language service over the declarations, one document and its imports. It reads only the compiler's own files. */
export class Project {
  readonly service: ts.LanguageService;
  private document: string = "";
  private imports: Imports = noImports();
  /** The imported modules' texts, with their operators rewritten. */
  private rewritten: Map<string, string> = new Map();
  private importsVersion: number = 0;
  private version: number = 0;

  constructor(declarations: string) {
    const texts = new Map([
      [STANDARD_LIBRARY, standardLibrary()],
      [DECLARATIONS, declarations],
    ]);
    const read = (file: string): string | undefined =>
      file === DOCUMENT ? this.document : (texts.get(file) ?? this.rewritten.get(file));
    this.service = ts.createLanguageService({
      getCompilationSettings: () => OPTIONS,
      getScriptFileNames: () => [DECLARATIONS, DOCUMENT],
      getProjectVersion: () => String(this.version),
      getScriptVersion: (file) => String(texts.has(file) ? 0 : file === DOCUMENT ? this.version : this.importsVersion),
      resolveModuleNameLiterals: (literals, file) => literals.map(({ text }) => this.resolve(text, file)),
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

  open(document: string, imports: Imports = noImports()): ts.Program {
    if (!isDeepStrictEqual(imports, this.imports)) {
      this.imports = imports;
      this.rewritten = new Map(
        [...imports.modules].map(([name, { text }]) => [name, rewriteOperators(parseCell(text)).text]),
      );
      this.importsVersion = ++this.version;
    }
    if (document !== this.document) this.version++;
    this.document = document;
    return this.service.getProgram() as ts.Program;
  }

  private resolve(specifier: string, importer: string): ts.ResolvedModuleWithFailedLookupLocations {
    const name = (this.imports.modules.get(importer) ?? this.imports).links.get(specifier);
    return { resolvedModule: name ? { resolvedFileName: name, extension: extname(name) } : undefined };
  }
}
