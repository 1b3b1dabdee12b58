import ts from "typescript";
import { printDeclarations } from "../../../../bindings/declarations/print-declarations.ts";
import { HIDDEN, printOperators } from "../../../../bindings/declarations/print-operators.ts";
import { isBindingName, isIdentifier } from "../../../../bindings/glue/format.ts";
import type { GlueMap } from "../../../../bindings/glue/map.ts";
import { summaryOf } from "../../../../bindings/help/doc-comment.ts";
import { type Page, prose } from "../../../../bindings/help/page.ts";
import { topicPage } from "../../../../bindings/help/topic-page.ts";
import { searchTopics } from "../../../../bindings/help/topics.ts";
import type { Completion, SignatureHint } from "../../../api/interpreter.ts";
import { completionOf, matching } from "../../../completion/completions.ts";
import { pageOf } from "../../../library/help.ts";
import { type Imports, specifiersIn } from "../quick/imports.ts";
import type { Shape } from "../quick/shapes.ts";
import { withAssignmentsDeclared } from "./assignments.ts";
import { History } from "./history.ts";
import { type LiveType, liveTypeOf } from "./live-types.ts";
import { rewriteOperators, signatureHelpAt } from "./operators.ts";
import { DOCUMENT, Project } from "./project.ts";
import { signatureOf, targetOf, topicOf } from "./symbols.ts";
import { mentionsIn, nodeAt, parseCell } from "./syntax.ts";

/** A cell as it is being typed. */
export interface Query {
  code: string;
  cursor: number;
  /** Variables that are about to be offered, and so need their types though the code does not name them. */
  offered?: string[];
  /** The live variables among those that `namesNeeded` gives. */
  shapes?: Map<string, Shape>;
  /** The files behind the specifiers that `namesNeeded` gives. */
  imports?: Imports;
}

export interface Analysis {
  items: Completion[];
  /** The place is about a name that the cell itself declares, or an option's name or value: live values do not apply. */
  isLocal: boolean;
}

interface Opened {
  checker: ts.TypeChecker;
  source: ts.SourceFile;
  position: number;
  /** Where the cell starts in the document. */
  start: number;
}

const KINDS: Partial<Record<string, Completion["kind"]>> = {
  function: "function",
  "local function": "function",
  method: "method",
  property: "property",
  getter: "property",
  setter: "property",
  "enum member": "property",
  class: "class",
  "local class": "class",
  interface: "class",
  type: "class",
  keyword: "keyword",
  string: "literal",
};

/** The compiler calls every imported name an alias. */
function importedKind(target: ts.Symbol | undefined): Completion["kind"] {
  const flags = target?.flags ?? 0;
  return flags & ts.SymbolFlags.Function ? "function" : flags & ts.SymbolFlags.Class ? "class" : "variable";
}

/** Beyond this many items, only those of the map get a signature: the compiler takes long to print one. */
const MOST_DETAILED = 80;

/** Answers from types: those of the map, of earlier cells and of the live variables. It runs no code. */
export class Analyzer {
  private readonly project: Project;
  private history: History = new History();

  constructor(private readonly map: GlueMap) {
    this.project = new Project(printDeclarations(map, { besideDom: false }) + printOperators(map));
  }

  addCell(code: string): void {
    this.history.add(code);
  }

  reset(): void {
    this.history = new History();
  }

  /** The names in some code, those that it reaches through earlier cells, and the files that these come from. */
  namesNeeded({ code, offered = [] }: Query): { direct: string[]; all: string[]; specifiers: string[] } {
    const direct = mentionsIn(parseCell(code)).filter(isBindingName);
    const all = this.history.reach([...direct, ...offered]).filter(isBindingName);
    return { direct, all, specifiers: [...specifiersIn(code), ...this.history.specifiersFor(all)] };
  }

  /** `root` is the first name of the dotted name that is being completed, if it is one. */
  complete(query: Query, prefix: string, root?: string): Analysis {
    const { checker, source, position, start } = this.open(query);
    const found = this.project.service.getCompletionsAtPosition(DOCUMENT, position, { includeSymbol: true });
    const usable = (found?.entries ?? []).filter(
      ({ name, kind }) => kind === "string" || (kind !== "warning" && isIdentifier(name) && !name.startsWith(HIDDEN)),
    );
    // Where only some strings will do, they come quoted, and the hundreds of names in scope would bury them.
    const choices = usable.filter(({ kind }) => kind === "string");
    const offersChoices = prefix === "" && choices.length > 0;
    const entries = matching(offersChoices ? choices : usable, prefix, ({ name }) => name);
    const items = entries.map(({ name, kind, symbol: named }): Completion => {
      const symbol = targetOf(checker, named);
      const topic = topicOf(this.map, symbol);
      // Only the compiler knows what a generic class's type parameters stand for here.
      if (symbol && topic?.owner?.typeParameters && entries.length <= MOST_DETAILED) {
        return { ...completionOf(topic), signature: signatureOf(checker, name, symbol) };
      }
      if (topic) return completionOf(topic);
      const item: Completion = { text: name, kind: KINDS[kind] ?? importedKind(symbol) };
      if (!symbol || entries.length > MOST_DETAILED) return item;
      const summary = summaryOf(ts.displayPartsToString(symbol.getDocumentationComment(checker)));
      return { ...item, signature: signatureOf(checker, name, symbol), summary };
    });
    const declared = root && checker.resolveName(root, nodeAt(source, position), ts.SymbolFlags.Value, true);
    const isShadowed = !!declared && (declared.valueDeclaration?.pos ?? 0) >= start;
    const isKey = !root && found?.isMemberCompletion === true;
    return { items, isLocal: isShadowed || isKey || offersChoices };
  }

  /** Help on the name at the cursor, or else on the call that the cursor is in or just after. */
  inspect(query: Query): Page | undefined {
    const opened = this.open(query);
    const node = nodeAt(opened.source, opened.position);
    const own = ts.isIdentifier(node) ? this.explain(opened, node) : undefined;
    if (own) return own;
    const span = signatureHelpAt(this.project.service, opened.source, opened.position)?.applicableSpan;
    const call = ts.isCallExpression(node) || ts.isNewExpression(node) ? node : undefined;
    const calleeEnd = span ? span.start - 1 : call?.expression.end;
    const callee = calleeEnd === undefined ? undefined : nodeAt(opened.source, calleeEnd);
    return callee && ts.isIdentifier(callee) ? this.explain(opened, callee) : undefined;
  }

  /** Help on a dotted name of the map, which here includes hand-written ones. */
  help(name: string): Page | undefined {
    const topics = searchTopics(this.map, name);
    return topics.length > 0 ? pageOf(this.map, topics) : undefined;
  }

  signatureHint(query: Query): SignatureHint | undefined {
    const { source, position } = this.open(query);
    const help = signatureHelpAt(this.project.service, source, position);
    if (!help) return undefined;
    const { prefixDisplayParts, parameters, suffixDisplayParts, isVariadic } = help.items[help.selectedItemIndex];
    const oneLine = (parts: ts.SymbolDisplayPart[]): string => ts.displayPartsToString(parts).replace(/\s+/g, " ");
    const texts = parameters.map(({ displayParts }) => oneLine(displayParts));
    const upTo = (count: number): string => oneLine(prefixDisplayParts) + texts.slice(0, count).join(", ");
    const signature = upTo(texts.length) + oneLine(suffixDisplayParts);
    const index = isVariadic ? Math.min(help.argumentIndex, texts.length - 1) : help.argumentIndex;
    const end = upTo(index + 1).length;
    return index < texts.length ? { signature, active: [end - texts[index].length, end] } : { signature };
  }

  private explain({ checker }: Opened, name: ts.Identifier): Page | undefined {
    const { parent } = name;
    const isShorthand = ts.isShorthandPropertyAssignment(parent);
    const isKey = isShorthand || (ts.isPropertyAssignment(parent) && parent.name === name);
    const option = isKey ? checker.getContextualType(parent.parent)?.getProperty(name.text) : undefined;
    const named = isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(name);
    const symbol = option ?? targetOf(checker, named);
    if (!symbol?.declarations?.length) return undefined;
    const topic = topicOf(this.map, symbol);
    if (topic) return topicPage(this.map, topic);
    const type = checker.getTypeOfSymbol(symbol);
    const overloads = type.getCallSignatures().map((call) => name.text + checker.signatureToString(call));
    const constructors = type
      .getConstructSignatures()
      .map((call) => `new ${name.text}${checker.signatureToString(call)}`);
    const lines = [...overloads, ...constructors];
    const classTopic = topicOf(this.map, type.getSymbol());
    return [
      { kind: "code", text: lines.join("\n") || (signatureOf(checker, name.text, symbol) ?? `type ${name.text}`) },
      ...prose(ts.displayPartsToString(symbol.getDocumentationComment(checker))),
      ...(classTopic ? topicPage(this.map, classTopic) : []),
    ];
  }

  /** The cell goes in a function, where it may declare again what earlier cells have declared. */
  private open({ offered = [], shapes, imports, ...query }: Query): Opened {
    const { code, cursor } = withAssignmentsDeclared(query.code, query.cursor);
    const cell = parseCell(code);
    const rewritten = rewriteOperators(cell);
    const earlier = this.history.declare(
      [...mentionsIn(cell), ...offered],
      (name) => this.liveType(shapes?.get(name)),
      imports?.links,
    );
    // The compiler follows an import inside a function only if the top level has it too.
    const imported = [...(imports?.links.keys() ?? [])].map((path) => `import ${JSON.stringify(path)};\n`).join("");
    const prelude = `${imported}${earlier}\n;async () => {\n`;
    const program = this.project.open(prelude + rewritten.text, imports);
    const source = program.getSourceFile(DOCUMENT) as ts.SourceFile;
    return {
      checker: program.getTypeChecker(),
      source,
      position: prelude.length + rewritten.positionOf(cursor),
      start: prelude.length,
    };
  }

  private liveType(shape: Shape | undefined): LiveType | undefined {
    return shape === undefined ? undefined : liveTypeOf(shape, this.map, (type) => this.history.has(type));
  }
}
