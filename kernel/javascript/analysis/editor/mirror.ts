import ts from "typescript";
import { HIDDEN } from "../../../../bindings/declarations/print-operators.ts";
import { rewriteOperators } from "../typed/operators.ts";
import { Rewritten } from "../typed/rewritten.ts";
import { statementsBearingOn } from "./focus.ts";
import { reparsed } from "./reparse.ts";

export interface Reflection {
  file: ts.SourceFile;
  rewritten: Rewritten;
}

/** It is parsed when the service asks for it. */
interface Draft {
  typed: ts.SourceFile;
  rewritten: Rewritten;
  file?: ts.SourceFile;
}

type Acquire = ts.DocumentRegistry["acquireDocumentWithKey"];

/** A second language service, over the files of a stock one with their operators rewritten. */
export class Mirror {
  readonly service: ts.LanguageService;
  private program!: ts.Program;
  private version: number = 0;
  private hasOperators: boolean = false;
  private readonly drafts: WeakMap<ts.SourceFile, Draft> = new WeakMap();
  /** A file that is rewritten only in part, for one question. */
  private focused: Draft | undefined;
  /** The last draft that was parsed, of a whole file and of a part. */
  private parsed: { whole?: Draft; part?: Draft } = {};

  constructor(
    private readonly stock: ts.LanguageService,
    host: ts.LanguageServiceHost,
  ) {
    // Files that need no rewriting, the declarations above all, are parsed and bound once for both services.
    const acquire: Acquire = (name, _path, _host, _key, _text, version, kind, options = ts.ScriptTarget.Latest) => {
      const typed = this.typedFile(name) as ts.SourceFile;
      const draft = this.draftOf(typed);
      if (!draft) return typed;
      if (draft.file) return draft.file;
      const { text } = draft.rewritten;
      const extent = draft === this.focused ? "part" : "whole";
      const earlier = this.parsed[extent];
      this.parsed[extent] = draft;
      draft.file =
        earlier?.file?.fileName === name
          ? reparsed(earlier.file, text, version)
          : ts.createLanguageServiceSourceFile(name, ts.ScriptSnapshot.fromString(text), options, version, false, kind);
      return draft.file;
    };
    this.service = ts.createLanguageService(
      {
        getProjectVersion: () => String(this.version),
        getCompilationSettings: () => this.program.getCompilerOptions(),
        getScriptFileNames: () => [...this.program.getRootFileNames()],
        getScriptSnapshot: (name) => {
          const file = this.program.getSourceFile(name);
          return file && ts.ScriptSnapshot.fromString(file.text);
        },
        getScriptVersion: (name) =>
          host.getScriptVersion(name) + (name === this.focused?.typed.fileName ? ` ${this.version}` : ""),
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

  /**
   * Catches up with the stock service. Undefined where that one's answers about the file are all there is. With `focus`,
   * only the types at that position need be right, which is much quicker after a key.
   */
  open(name: string, focus?: number): Reflection | undefined {
    const program = this.stock.getProgram();
    const typed = program?.getSourceFile(name);
    if (!program || !typed) return undefined;
    if (program !== this.program || this.focused) {
      // Options decide how a file is parsed.
      if (program.getCompilerOptions() !== this.program?.getCompilerOptions()) this.parsed = {};
      this.program = program;
      this.version++;
      this.hasOperators = program.getSourceFiles().some(declaresOperators);
    }
    this.focused = undefined;
    if (!this.hasOperators) return undefined;
    if (focus !== undefined && !this.drafts.has(typed) && isScript(typed)) {
      this.focused = { typed, rewritten: rewriteOperators(typed, statementsBearingOn(typed, focus)) };
      this.version++;
    }
    const file = this.service.getProgram()?.getSourceFile(name);
    return file && { file, rewritten: this.rewrittenOf(name) ?? new Rewritten(file.text, []) };
  }

  typedFile(name: string): ts.SourceFile | undefined {
    return this.program.getSourceFile(name);
  }

  rewrittenOf(name: string): Rewritten | undefined {
    const typed = this.typedFile(name);
    return typed && this.draftOf(typed)?.rewritten;
  }

  private draftOf(typed: ts.SourceFile): Draft | undefined {
    if (typed === this.focused?.typed) return this.focused;
    if (isScript(typed) && !this.drafts.has(typed))
      this.drafts.set(typed, { typed, rewritten: rewriteOperators(typed) });
    return this.drafts.get(typed);
  }
}

function isScript({ isDeclarationFile, fileName }: ts.SourceFile): boolean {
  return !isDeclarationFile && !/\.json$|\/node_modules\//.test(fileName);
}

/** Whether it holds Gluepad's declarations, which end with those of the operators. */
export function declaresOperators({ isDeclarationFile, statements }: ts.SourceFile): boolean {
  const last = isDeclarationFile ? statements.at(-1) : undefined;
  return last !== undefined && ts.isModuleDeclaration(last) && last.name.text === HIDDEN;
}
