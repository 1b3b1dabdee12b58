// Operators on bound classes exist only in scripts. In a module they would quietly give NaN or undefined.
import ts from "typescript";
import { operatorTags } from "./comments.ts";
import { ownSources } from "./program.ts";
import { BindingError, placeOf } from "./refusal.ts";

/** An operand, and the tag of the method that a script would call on it. */
type Use = [operand: ts.Expression, tag: string];

/** Throws a `BindingError` that lists each place where a module's code relies on an `@operator` tag. */
export function refuseScriptOperators(program: ts.Program): void {
  const checker = program.getTypeChecker();
  const faults: string[] = [];
  const visit = (node: ts.Node): void => {
    for (const [operand, tag] of usesIn(checker, node)) {
      const type = checker.getApparentType(checker.getTypeAtLocation(operand).getNonNullableType());
      const method = worksNatively(type, tag) ? undefined : methodFor(type, tag);
      if (!method) continue;
      const place = placeOf(node.getSourceFile(), node.getStart());
      faults.push(
        `${place}: only scripts have the operator ${tag.replace(/^\w+ /, "")} of ${checker.typeToString(type)}; call its method ${method}`,
      );
      break;
    }
    ts.forEachChild(node, visit);
  };
  for (const source of ownSources(program)) if (!source.isDeclarationFile) visit(source);
  if (faults.length > 0) throw new BindingError(faults.join("\n"));
}

function usesIn(checker: ts.TypeChecker, node: ts.Node): Use[] {
  const is = (operand: ts.Node, flags: ts.TypeFlags): boolean =>
    (checker.getTypeAtLocation(operand).flags & flags) !== 0;
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
    return [[node.operand, "unary -"]];
  if (ts.isElementAccessExpression(node)) {
    const { parent } = node;
    const isAssigned =
      ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    return is(node.argumentExpression, ts.TypeFlags.NumberLike) ? [[node.expression, isAssigned ? "[]=" : "[]"]] : [];
  }
  if (!ts.isBinaryExpression(node)) return [];
  const { left, right, operatorToken } = node;
  const [, arithmetic, comparison] = /^(?:(\*\*|[-+*/%&|^])=?|([<>]=?))$/.exec(operatorToken.getText()) ?? [];
  const operator = arithmetic ?? comparison;
  const joinsText = operator === "+" && [left, right].some((operand) => is(operand, ts.TypeFlags.StringLike));
  return !operator || joinsText
    ? []
    : [
        [left, operator],
        [right, `reflected ${operator}`],
      ];
}

function worksNatively(type: ts.Type, tag: string): boolean {
  if (tag.startsWith("[]")) return type.getNumberIndexType() !== undefined;
  return type.getProperties().some(({ escapedName }) => /^(valueOf$|__@toPrimitive@)/.test(String(escapedName)));
}

/** An override need not repeat the tag. */
function methodFor(type: ts.Type, tag: string): string | undefined {
  const own = type.getProperties().find(({ declarations }) => declarations?.flatMap(operatorTags).includes(tag));
  const bases = ((type as ts.TypeReference).target ?? type).getBaseTypes() ?? [];
  return own?.name ?? bases.map((base) => methodFor(base, tag)).find(Boolean);
}
