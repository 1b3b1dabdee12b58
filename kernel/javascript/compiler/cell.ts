import type { ImportDeclaration, Node, Program, VariableDeclaration } from "@babel/types";
import { isTypeOnly, nameOf, startOf, targetsOf } from "./ast.ts";
import { CELL_HELPERS, type CompiledProgram, type CompileOptions, Emitter } from "./emitter.ts";
import { CompileError, parseCell } from "./parse.ts";
import { assemble, joined, type Piece } from "./pieces.ts";

/** A loop has a value too, but nobody writes one to see it. */
const HAS_VALUE = /^(Expression|If|Try|Block|Switch)Statement$/;

const MOST_RUNS = 200;

export interface CompiledCell extends CompiledProgram {
  /** The names that it declares, and whether each is a constant. */
  declared: Map<string, boolean>;
}

/**
 * Global code whose value is that of its last expression. Every top-level declaration becomes a `var`, which a later
 * cell may declare again, and which functions of earlier cells then see.
 */
export function compileCell(
  source: string,
  options: CompileOptions,
  program: Program = parseCell(source, options),
): CompiledCell {
  const imports = program.body.filter((node) => node.type === "ImportDeclaration").filter((node) => !isTypeOnly(node));
  const statements = program.body.flatMap(withoutExport);
  const declared = new Map<string, boolean>();
  for (const node of [...imports, ...statements]) {
    const isConstant =
      node.type === "ImportDeclaration" || (node.type === "VariableDeclaration" && node.kind === "const");
    for (const { name } of targetsOf(node)) declared.set(name, isConstant);
  }
  const constants = { has: (name: string): boolean => declared.get(name) ?? options.constants.has(name) };
  const emitter = new Emitter(source, program, { ...options, constants });
  const pieces = [
    program.directives.map((directive) => emitter.emit(directive)),
    imports.map(emitImport),
    runsOf(statements).map((run) => emitRun(emitter, run)),
    hasValue(program, statements) ? "" : " void 0;",
  ];
  return { ...assemble(pieces, source), declared, assignedConstants: emitter.assignedConstants };
}

/** A file that exports can be run as well as imported; all that it declares is global then. */
function withoutExport(node: Node): Node[] {
  if (isTypeOnly(node) || node.type === "ImportDeclaration" || node.type === "EmptyStatement") return [];
  if (!node.type.startsWith("Export")) return [node];
  if ("source" in node && node.source) throw new CompileError("Only an imported file can re-export", startOf(node));
  const declaration = "declaration" in node ? node.declaration : undefined;
  if (!declaration) return [];
  return targetsOf(declaration).length > 0 || declaration.type === "VariableDeclaration"
    ? [declaration]
    : [{ type: "ExpressionStatement", expression: parenthesized(declaration), ...rangeOf(declaration) } as Node];
}

function parenthesized(node: Node): Node {
  return { type: "SequenceExpression", expressions: [node], ...rangeOf(node) } as Node;
}

function rangeOf({ start, end, loc }: Node): Pick<Node, "start" | "end" | "loc"> {
  return { start, end, loc };
}

/** A string that stands alone is parsed as a directive, and is a value all the same. */
function hasValue({ directives, body }: Program, statements: Node[]): boolean {
  return body.length === 0 ? directives.length > 0 : HAS_VALUE.test(statements.at(-1)?.type ?? "");
}

/**
 * Statements share their temporaries, since the engine searches all of a cell's locals for each global that it names.
 * A function is hoisted only from outside their block. Where very many would split it, they go last instead.
 */
function runsOf(statements: Node[]): Node[][] {
  const runs: Node[][] = [];
  const isFunction = (node: Node): boolean =>
    node.type === "LabeledStatement" ? isFunction(node.body) : node.type === "FunctionDeclaration";
  statements.forEach((node, index) => {
    if (index === 0 || isFunction(node) !== isFunction(statements[index - 1])) runs.push([]);
    runs[runs.length - 1].push(node);
  });
  return runs.length > MOST_RUNS
    ? [statements.filter((node) => !isFunction(node)), statements.filter(isFunction)]
    : runs;
}

function emitRun(emitter: Emitter, run: Node[]): Piece {
  const { piece, temporaries } = emitter.inFrame(() =>
    run.map((node) => [emitter.lineOf(node), emitTopLevel(emitter, node)]),
  );
  // In a block they are locals, which are quicker than globals and end with the cell.
  const declaration = temporaries.declaration("let");
  return declaration ? [`{ ${declaration} `, piece, " }"] : piece;
}

function emitTopLevel(emitter: Emitter, node: Node): Piece {
  if (node.type === "VariableDeclaration") return emitGlobals(emitter, node);
  return node.type === "ClassDeclaration" ? [`var ${node.id?.name} = `, emitter.emit(node), ";"] : emitter.emit(node);
}

function emitGlobals(emitter: Emitter, node: VariableDeclaration): Piece {
  const declarators = node.declarations.map((declarator) => [
    emitter.emit(declarator),
    declarator.init || node.kind === "var" ? "" : " = void 0",
  ]);
  return ["var ", joined(declarators, ", "), ";"];
}

function emitImport(node: ImportDeclaration): Piece {
  const names = node.specifiers
    .filter((specifier) => !isTypeOnly(specifier))
    .map((specifier) => {
      if (specifier.type === "ImportSpecifier") return [specifier.local.name, nameOf(specifier.imported)];
      return specifier.type === "ImportDefaultSpecifier" ? [specifier.local.name, "default"] : [specifier.local.name];
    });
  const path = JSON.stringify(node.source.value);
  const text = `${CELL_HELPERS}.bindImports(await import(${path}), ${path}, ${JSON.stringify(names)});`;
  return { text, anchor: startOf(node.source) };
}
