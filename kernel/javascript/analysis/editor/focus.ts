import ts from "typescript";
import { declaredBy, mentionsIn } from "../typed/syntax.ts";

/** The top-level statements that can bear on the types at a position. Only they need their operators understood. */
export function statementsBearingOn({ statements }: ts.SourceFile, position: number): ts.Statement[] {
  const changeable = new Set(statements.filter(mayChangeType).flatMap(declaredBy));
  const byName = new Map<string, ts.Statement[]>();
  for (const statement of statements) {
    const declared = declaredBy(statement);
    const changed = changeable.size > 0 && !ts.isFunctionDeclaration(statement) ? mentionsIn(statement) : [];
    for (const name of [...declared, ...changed.filter((one) => changeable.has(one))]) {
      if (!byName.get(name)?.push(statement)) byName.set(name, [statement]);
    }
  }
  // What is being typed may have been parsed as a statement of its own.
  const reached = new Set(statements.filter(({ pos }) => pos < position).slice(-2));
  for (const statement of reached) {
    for (const name of mentionsIn(statement)) {
      for (const other of byName.get(name) ?? []) reached.add(other);
      byName.delete(name);
    }
  }
  return statements.filter((statement) => reached.has(statement));
}

/** Later statements decide the type of `let a`, `let b: Vector | null` and `const c = []`. */
function mayChangeType(statement: ts.Statement): boolean {
  return (
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.some(
      ({ type, initializer: value }) =>
        !value ||
        (type && ts.isUnionTypeNode(type)) ||
        value.kind === ts.SyntaxKind.NullKeyword ||
        (ts.isArrayLiteralExpression(value) && value.elements.length === 0),
    )
  );
}
