// The compiler takes `A * B` for a number, and `A[i, j]` for `A[j]`. So operators become calls of functions that are
// declared from the map.
import ts from "typescript";
import { formatType } from "../../../../bindings/glue/format.ts";
import { BINARY_OPERATORS, type ClassEntry, find, type GlueMap, type Operator } from "../../../../bindings/glue/map.ts";
import { allOperators, ancestry, classPaths } from "../../../../bindings/glue/survey.ts";
import type { Type } from "../../../../bindings/glue/type.ts";
import { applyEdits, type Edit } from "../../compiler/edits.ts";

/** The start of every name that the analysis adds. */
export const HIDDEN = "__gluepad";

const REWRITTEN: Operator[] = [...BINARY_OPERATORS, "unary -", "unary ~"];

/** Reads `a[i]`, where `i` may be a list or a mask. */
const INDEX = `${HIDDEN}Index`;

/** Applies the `i` of `A[i, j]` to a bound value, and gives any other value back. */
const LEADING_INDEX = `${HIDDEN}LeadingIndex`;

/** A value that can be negated is its own `+`. */
const PLUS = `${HIDDEN}Plus`;

const functionFor = (operator: Operator): string => `${HIDDEN}Operator${REWRITTEN.indexOf(operator)}`;

/** The overloads of each operator's function, in the order in which the sandbox tries them. */
export function declareOperators(map: GlueMap): string {
  const classes = [...classPaths(map)].sort(([a], [b]) => ancestry(b).length - ancestry(a).length);
  const overloads = (operator: Operator, isReflected: boolean = false): string[] =>
    classes.flatMap(([entry, path]) => overloadsOf(entry, path, operator, isReflected));
  const indexed = classes.filter(([entry]) => entry.operators["[]"]);
  const elements = [
    "<Other, Key extends keyof Other>(a: Other, b: Key): Other[Key]",
    ...overloads("[list]"),
    "(a: unknown, b: unknown): any",
  ].map((signature) => `declare function ${INDEX}${signature};`);
  const indexing = [
    ...indexed.map(([entry, path]) => `<Self extends ${instanceOf(entry, path)}>(a: Self, b: number): Self[number]`),
    ...overloads("[list]"),
    ...indexed.map(([entry, path]) => `<Self extends ${instanceOf(entry, path)}>(a: Self, b: unknown): Self[number]`),
    "<Other>(a: Other, b: unknown): Other",
  ].map((signature) => `declare function ${LEADING_INDEX}${signature};`);
  const signed = classes.filter(([entry]) => entry.operators["unary -"]);
  const plus = [
    "(a: number): number",
    ...signed.map(([entry, path]) => `<Self extends ${instanceOf(entry, path)}>(a: Self): Self`),
    "(a: unknown): number",
  ].map((signature) => `declare function ${PLUS}${signature};`);
  const arithmetic = REWRITTEN.flatMap((operator) => {
    const operands = (type: string): string => (operator.startsWith("unary") ? `a: ${type}` : `a: ${type}, b: ${type}`);
    const compares = /[<>]/.test(operator);
    // A comparison with the array on the right gives what it does with the array on the left.
    const reflected = compares ? overloads(operator, true) : overloads(`reflected ${operator}` as Operator, true);
    return [
      `(${operands("number")}): ${compares ? "boolean" : "number"}`,
      `(${operands("bigint")}): ${compares ? "boolean" : "bigint"}`,
      ...(operator === "+" ? ["(a: string, b: unknown): string", "(a: unknown, b: string): string"] : []),
      ...overloads(operator),
      ...reflected,
      `(${operands("unknown")}): ${compares ? "boolean" : "any"}`,
    ].map((signature) => `declare function ${functionFor(operator)}${signature};`);
  });
  return [...elements, ...indexing, ...plus, ...arithmetic].join("\n");
}

/** The text of `node` up to `end`, in which each operator expression that `isSettled` accepts has become a call. */
export function rewriteOperators(node: ts.Node, end: number, isSettled: (node: ts.Node) => boolean): string {
  const edits: Edit[] = [];
  const replace = (at: number, length: number, text: string): void => {
    edits.push({ start: at - node.pos, end: at - node.pos + length, text });
  };
  const visit = (inner: ts.Node): void => {
    if (inner.pos >= end) return;
    if (ts.isElementAccessExpression(inner) && isSettled(inner)) {
      const index = inner.argumentExpression;
      const isCall = readsByExpression(inner);
      if (isCall || isList(index)) {
        if (isCall) replace(inner.getStart(), 0, ` ${INDEX}(`);
        visitIndices(inner, index, isCall ? ")," : ")[");
        if (isCall) replace(inner.end - 1, 1, ")");
        return;
      }
    }
    const name = functionOf(inner);
    if (!name || !isSettled(inner)) return void ts.forEachChild(inner, visit);
    const isBinary = ts.isBinaryExpression(inner);
    replace(inner.getStart(), isBinary ? 0 : 1, ` ${name}(`);
    ts.forEachChild(inner, (child) => {
      if (isBinary && child === inner.operatorToken) replace(child.getStart(), child.getWidth(), ",");
      else visit(child);
    });
    replace(inner.end, 0, ")");
  };
  const visitIndices = (access: ts.ElementAccessExpression, index: ts.Expression, afterLeading: string): void => {
    if (isList(index)) {
      replace(access.getStart(), 0, ` ${LEADING_INDEX}(`);
      visitIndices(access, index.left, "),");
      replace(index.operatorToken.getStart(), 1, afterLeading);
      visit(index.right);
    } else {
      visit(access.expression);
      replace(access.expression.end, index.pos - access.expression.end, ",");
      visit(index);
    }
  };
  visit(node);
  return applyEdits(node.getSourceFile().text.slice(node.pos, end), edits);
}

/** Whether it is a read whose last index is no literal. A call could be neither assigned to nor part of `a?.b`. */
function readsByExpression(access: ts.ElementAccessExpression): boolean {
  const { argumentExpression: index, parent } = access;
  const isAssigned =
    parent !== undefined &&
    ts.isBinaryExpression(parent) &&
    parent.left === access &&
    parent.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
    parent.operatorToken.kind <= ts.SyntaxKind.LastAssignment;
  const isClosed = access.getText().endsWith("]");
  return (
    isClosed &&
    !isAssigned &&
    !ts.isOptionalChain(access) &&
    !ts.isLiteralExpression(isList(index) ? index.right : index)
  );
}

function isList(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
}

function functionOf(node: ts.Node): string | undefined {
  if (ts.isPrefixUnaryExpression(node)) {
    if (ts.isLiteralExpression(node.operand)) return undefined;
    if (node.operator === ts.SyntaxKind.PlusToken) return PLUS;
    if (node.operator === ts.SyntaxKind.TildeToken) return functionFor("unary ~");
    return node.operator === ts.SyntaxKind.MinusToken ? functionFor("unary -") : undefined;
  }
  const token = ts.isBinaryExpression(node) ? (ts.tokenToString(node.operatorToken.kind) as Operator) : undefined;
  return token && REWRITTEN.includes(token) ? functionFor(token) : undefined;
}

function overloadsOf(entry: ClassEntry, path: string, operator: Operator, isReflected: boolean): string[] {
  const name = allOperators(entry)[operator];
  const method = name === undefined ? undefined : find(entry.members, name);
  if (name === undefined || method?.kind !== "function") return [];
  const isInherited = entry.base && allOperators(entry.base)[operator] === name && !entry.members.entries.has(name);
  if (isInherited) return [];
  const fitting = method.signatures.filter(
    ({ parameters }) => !parameters[1] || parameters[1].optional || parameters[1].rest,
  );
  return fitting.map(({ parameters, returns }) => {
    const other =
      operator.startsWith("unary") || !parameters[0] ? [] : [`b: ${formatFreestanding(parameters[0].type)}`];
    const operands = isReflected ? [...other, "a: Self"] : ["a: Self", ...other];
    return `<Self extends ${instanceOf(entry, path)}>(${operands.join(", ")}): ${formatFreestanding(returns)}`;
  });
}

function instanceOf({ typeParameters }: ClassEntry, path: string): string {
  return typeParameters ? `${path}<${typeParameters.map(() => "any").join(", ")}>` : path;
}

/** Outside its class, a type can name neither `this` nor the class's type parameters. */
function formatFreestanding(type: Type): string {
  const freed = JSON.parse(JSON.stringify(type), (_key, part) => {
    if (part?.kind === "this") return { kind: "generic", text: "Self" };
    return part?.kind === "generic" ? (part.constraint ?? { kind: "generic", text: "any" }) : part;
  });
  return formatType(freed);
}
