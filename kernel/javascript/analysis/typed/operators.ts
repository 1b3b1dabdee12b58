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

/** Comparisons give booleans as it is. */
const REWRITTEN: Operator[] = [...BINARY_OPERATORS.filter((operator) => !/[<>]/.test(operator)), "unary -"];

/** Applies the `i` of `A[i, j]` to a bound value, and gives any other value back. */
const LEADING_INDEX = `${HIDDEN}LeadingIndex`;

/** A value that can be negated is its own `+`. */
const PLUS = `${HIDDEN}Plus`;

const functionFor = (operator: Operator): string => `${HIDDEN}Operator${REWRITTEN.indexOf(operator)}`;

/** The overloads of each operator's function, in the order in which the sandbox tries them. */
export function declareOperators(map: GlueMap): string {
  const classes = [...classPaths(map)].sort(([a], [b]) => ancestry(b).length - ancestry(a).length);
  const overloads = (operator: Operator): string[] =>
    classes.flatMap(([entry, path]) => overloadsOf(entry, path, operator));
  const indexed = classes.filter(([entry]) => entry.operators["[]"]);
  const indexing = [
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
    const operands = (type: string): string => (operator === "unary -" ? `a: ${type}` : `a: ${type}, b: ${type}`);
    return [
      `(${operands("number")}): number`,
      `(${operands("bigint")}): bigint`,
      ...(operator === "+" ? ["(a: string, b: unknown): string", "(a: unknown, b: string): string"] : []),
      ...overloads(operator),
      ...overloads(`reflected ${operator}` as Operator),
      `(${operands("unknown")}): any`,
    ].map((signature) => `declare function ${functionFor(operator)}${signature};`);
  });
  return [...indexing, ...plus, ...arithmetic].join("\n");
}

/** The text of `node` up to `end`, in which each operator expression that `isSettled` accepts has become a call. */
export function rewriteOperators(node: ts.Node, end: number, isSettled: (node: ts.Node) => boolean): string {
  const edits: Edit[] = [];
  const replace = (at: number, length: number, text: string): void => {
    edits.push({ start: at - node.pos, end: at - node.pos + length, text });
  };
  const visit = (inner: ts.Node): void => {
    if (inner.pos >= end) return;
    if (ts.isElementAccessExpression(inner) && isList(inner.argumentExpression) && isSettled(inner)) {
      visitIndices(inner, inner.argumentExpression);
      return;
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
  const visitIndices = (access: ts.ElementAccessExpression, index: ts.Expression): void => {
    if (isList(index)) {
      replace(access.getStart(), 0, ` ${LEADING_INDEX}(`);
      visitIndices(access, index.left);
      const isLast = index === access.argumentExpression;
      replace(index.operatorToken.getStart(), 1, isLast ? ")[" : "),");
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

function isList(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
}

function functionOf(node: ts.Node): string | undefined {
  if (ts.isPrefixUnaryExpression(node)) {
    if (ts.isLiteralExpression(node.operand)) return undefined;
    if (node.operator === ts.SyntaxKind.PlusToken) return PLUS;
    return node.operator === ts.SyntaxKind.MinusToken ? functionFor("unary -") : undefined;
  }
  const token = ts.isBinaryExpression(node) ? (ts.tokenToString(node.operatorToken.kind) as Operator) : undefined;
  return token && REWRITTEN.includes(token) ? functionFor(token) : undefined;
}

function overloadsOf(entry: ClassEntry, path: string, operator: Operator): string[] {
  const name = allOperators(entry)[operator];
  const method = name === undefined ? undefined : find(entry.members, name);
  if (name === undefined || method?.kind !== "function") return [];
  const isInherited = entry.base && allOperators(entry.base)[operator] === name && !entry.members.entries.has(name);
  if (isInherited) return [];
  return method.signatures.map(({ parameters, returns }) => {
    const other = operator === "unary -" || !parameters[0] ? [] : [`b: ${formatFreestanding(parameters[0].type)}`];
    const operands = operator.startsWith("reflected") ? [...other, "a: Self"] : ["a: Self", ...other];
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
