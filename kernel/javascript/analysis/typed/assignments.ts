// A cell may make a global by assigning to it, and may give a name a new value, of a new type, made from its old one.
import ts from "typescript";
import { HIDDEN } from "../../../../bindings/declarations/print-operators.ts";
import { applyEdits, type Edit, insertion } from "../../compiler/edits.ts";
import { declaredBy, parseCell } from "./syntax.ts";

/** Rewrites what comes before the cursor, so that the compiler gives each name the type that it will have there. */
export function withAssignmentsDeclared(code: string, cursor: number): { code: string; cursor: number } {
  const typed = code.slice(0, cursor).trimEnd().length;
  const edits = parseCell(code).statements.flatMap((statement) => editsFor(statement, typed));
  const declared = applyEdits(code, edits);
  return { code: declared, cursor: cursor + declared.length - code.length };
}

/** A statement that reaches the end of what is `typed` may be unfinished. */
function editsFor(statement: ts.Statement, typed: number): Edit[] {
  const [start, { end }] = [statement.getStart(), statement];
  const [name, value] = bindingIn(statement) ?? [];
  if (name && value && name.end < typed && reads(value, name.text)) {
    const newValue = `${HIDDEN}Value${start}`;
    const held = { start, end: name.end, text: `const ${newValue}` };
    // The block is never closed, so the new meaning lasts to the end of the cell.
    return end < typed ? [held, insertion(end, `;{ const ${name.text} = ${newValue};`)] : [held];
  }
  const makesGlobal = ts.isExpressionStatement(statement) && declaredBy(statement).length > 0;
  return makesGlobal && end < typed ? [insertion(start, "var ")] : [];
}

/** The two sides of `name = value` or `const name = value`. */
function bindingIn(statement: ts.Statement): [ts.Identifier, ts.Expression] | undefined {
  if (ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1) {
    const [{ name, initializer }] = statement.declarationList.declarations;
    return ts.isIdentifier(name) && initializer ? [name, initializer] : undefined;
  }
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return undefined;
  const { left, operatorToken, right } = statement.expression;
  return operatorToken.kind === ts.SyntaxKind.EqualsToken && ts.isIdentifier(left) ? [left, right] : undefined;
}

/** A function reads it only later, when it has its new value. */
function reads(node: ts.Node, name: string): boolean {
  if (ts.isIdentifier(node)) return node.text === name;
  if (ts.isFunctionLike(node)) return false;
  if (ts.isPropertyAccessExpression(node)) return reads(node.expression, name);
  return ts.forEachChild(node, (child) => reads(child, name)) ?? false;
}
