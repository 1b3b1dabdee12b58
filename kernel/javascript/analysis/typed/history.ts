import ts from "typescript";
import { type Links, specifiersIn } from "../quick/imports.ts";
import type { LiveType } from "./live-types.ts";
import { rewriteOperators } from "./operators.ts";
import { declaredBy, mentionsIn, parseCell } from "./syntax.ts";

/** A top-level statement of an earlier cell. */
interface Statement {
  text: string;
  mentions: string[];
  cell: number;
  /** What an import declaration names. */
  from?: string;
}

/** Bounds the work of one request, however long the chain of cells that a name depends on. */
const MOST_STATEMENTS = 60;

/** The latest declaration of each name. A request takes only those that its code leads to, so its cost stays flat. */
export class History {
  private readonly declarations: Map<string, Statement[]> = new Map();
  private cells: number = 0;

  add(code: string): void {
    const cell = this.cells++;
    for (const node of parseCell(code).statements) {
      const names = declaredBy(node);
      if (names.length === 0 || isBroken(node)) continue;
      const keyword = ts.isExpressionStatement(node) ? "var " : "";
      const text = keyword + rewriteOperators(parseCell(node.getFullText())).text.trim();
      const from = ts.isImportDeclaration(node) ? (node.moduleSpecifier as ts.StringLiteral).text : undefined;
      const statement = { text, mentions: mentionsIn(node), cell, from };
      for (const name of names) {
        // Overloads, and a type beside a value, are several statements for one name.
        const siblings = keyword ? [] : (this.declarations.get(name) ?? []).filter((one) => one.cell === cell);
        this.declarations.set(name, [...siblings, statement]);
      }
    }
  }

  /** Code that declares `names` and whatever their declarations mention. An import counts if it is among `links`. */
  declare(names: string[], liveType: (name: string) => LiveType | undefined, links?: Links): string {
    const wanted = new Set(names);
    const typed: string[] = [];
    const statements = new Set<Statement>();
    for (const name of wanted) {
      const live = liveType(name);
      const known = this.declarations.get(name)?.filter(({ from }) => from === undefined || links?.has(from)) ?? [];
      const own = live?.isCertain || statements.size >= MOST_STATEMENTS ? [] : known;
      const type = own.length > 0 ? undefined : live?.text;
      if (type) typed.push(`declare let ${name}: ${type}`);
      if (type && this.declarations.has(type)) wanted.add(type);
      for (const statement of own) {
        statements.add(statement);
        for (const mention of statement.mentions) wanted.add(mention);
      }
    }
    // Of two declarations of a name, the compiler goes by the first.
    const newestFirst = [...statements].sort((a, b) => b.cell - a.cell).map(({ text }) => text);
    return [...typed, ...newestFirst].join("\n;\n");
  }

  /** `names` and those that their declarations lead to, the nearest first. */
  reach(names: string[]): string[] {
    const reached = new Set(names);
    for (const name of reached) {
      if (reached.size >= names.length + MOST_STATEMENTS) break;
      for (const mention of this.declarations.get(name)?.flatMap(({ mentions }) => mentions) ?? [])
        reached.add(mention);
    }
    return [...reached];
  }

  /** The files that the declarations of `names` import. */
  specifiersFor(names: string[]): string[] {
    return names.flatMap((name) => this.declarations.get(name) ?? []).flatMap(({ text }) => specifiersIn(text));
  }

  has(name: string): boolean {
    return this.declarations.has(name);
  }
}

/** A statement with a syntax error declared nothing, and might swallow those after it. */
function isBroken(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.ThisNodeHasError) !== 0 || (ts.forEachChild(node, isBroken) ?? false);
}
