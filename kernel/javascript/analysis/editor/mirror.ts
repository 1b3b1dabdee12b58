import ts from "typescript";
import { HIDDEN } from "../../../../bindings/declarations/print-operators.ts";
import { rewriteOperators } from "../typed/operators.ts";
import { Rewritten } from "../typed/rewritten.ts";

export interface Reflection {
  file: ts.SourceFile;
  rewritten: Rewritten;
}

/** A second language service, over the files of a stock one with their operators rewritten. */
export class Mirror {
  readonly service: ts.LanguageService;
  private program!: ts.Program;
  private version: number = 0;
  private hasOperators: boolean = false;
  private readonly reflections: WeakMap<ts.SourceFile, Reflection> = new WeakMap();

  constructor(
    private readonly stock: ts.LanguageService,
    host: ts.LanguageServiceHost,
  ) {
    // Files that need no rewriting, the declarations above all, are parsed and bound once for both services.
    const acquire: ts.DocumentRegistry["acquireDocumentWithKey"] = (
      name,
      _path,
      _host,
      _key,
      _text,
      version,
      kind,
      as,
    ) =>
      this.reflect(this.program.getSourceFile(name) as ts.SourceFile, (text) =>
        ts.createLanguageServiceSourceFile(name, text, as ?? ts.ScriptTarget.Latest, version, false, kind),
      );
    this.service = ts.createLanguageService(
      {
        getProjectVersion: () => String(this.version),
        getCompilationSettings: () => this.program.getCompilerOptions(),
        getScriptFileNames: () => [...this.program.getRootFileNames()],
        getScriptSnapshot: (name) => {
          const file = this.program.getSourceFile(name);
          return file && ts.ScriptSnapshot.fromString(file.text);
        },
        getScriptVersion: (name) => host.getScriptVersion(name),
        getScriptKind: host.getScriptKind?.bind(host),
        getCurrentDirectory: () => host.getCurrentDirectory(),
        getDefaultLibFileName: (options) => host.getDefaultLibFileName(options),
        getCancellationToken: host.getCancellationToken?.bind(host),
        useCaseSensitiveFileNames: host.useCaseSensitiveFileNames?.bind(host),
        readFile: (name) => host.readFile(name),
        fileExists: (name) => host.fileExists(name),
        realpath: host.realpath?.bind(host),
      },
      {
        ...ts.createDocumentRegistry(),
        acquireDocumentWithKey: acquire,
        updateDocumentWithKey: acquire,
        releaseDocumentWithKey: () => {},
      },
    );
  }

  /** Catches up with the stock service. Undefined where that one's answers about the file are all there is. */
  open(name: string): Reflection | undefined {
    const program = this.stock.getProgram();
    if (!program) return undefined;
    if (program !== this.program) {
      this.program = program;
      this.version++;
      this.hasOperators = program.getSourceFiles().some(declaresOperators);
    }
    const file = this.hasOperators ? this.service.getProgram()?.getSourceFile(name) : undefined;
    return file && { file, rewritten: this.rewrittenOf(name) ?? new Rewritten(file.text, []) };
  }

  typedFile(name: string): ts.SourceFile | undefined {
    return this.program.getSourceFile(name);
  }

  rewrittenOf(name: string): Rewritten | undefined {
    const typed = this.typedFile(name);
    return typed && this.reflections.get(typed)?.rewritten;
  }

  private reflect(typed: ts.SourceFile, parse: (text: ts.IScriptSnapshot) => ts.SourceFile): ts.SourceFile {
    const isScript = !typed.isDeclarationFile && !/\.json$|\/node_modules\//.test(typed.fileName);
    if (!isScript) return typed;
    let reflection = this.reflections.get(typed);
    if (!reflection) {
      const rewritten = rewriteOperators(typed);
      reflection = { file: parse(ts.ScriptSnapshot.fromString(rewritten.text)), rewritten };
      this.reflections.set(typed, reflection);
    }
    return reflection.file;
  }
}

/** Whether it holds Gluepad's declarations, which end with those of the operators. */
export function declaresOperators({ isDeclarationFile, statements }: ts.SourceFile): boolean {
  const last = isDeclarationFile ? statements.at(-1) : undefined;
  const name = last && ts.isVariableStatement(last) ? last.declarationList.declarations[0]?.name : undefined;
  return name !== undefined && ts.isIdentifier(name) && name.text === HIDDEN;
}
