// An operator that fits no overload is reported as the operator that the user typed.
import ts from "typescript";
import { HIDDEN } from "../../../../bindings/declarations/print-operators.ts";
import { nodeAt } from "../typed/syntax.ts";
import { declaresOperators } from "./mirror.ts";
import { OperatorCall } from "./operator-call.ts";

const NO_OVERLOAD = 2769;
const MISMATCHES = [2322, 2739, 2740];
const CODES = { operator: 2365, index: 2538, condition: 2872 };
const NOT_AN_OBJECT = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void | ts.TypeFlags.Unknown;

/** The error as the user should read it, still at its place in the rewritten file. Undefined if it is none after all. */
export function reworded(error: ts.Diagnostic, checker: ts.TypeChecker): ts.Diagnostic | undefined {
  const { code, file, start = 0, category } = error;
  if (!file) return error;
  if (MISMATCHES.includes(code)) return differsOnlyInSize(nodeAt(file, start), checker) ? undefined : error;
  if (code !== NO_OVERLOAD || !file.text.startsWith(HIDDEN, start)) return error;
  const call = new OperatorCall(nodeAt(file, start).parent.parent as ts.CallExpression, checker);
  const { operator, operands } = call;
  const isRight = (types: ts.Type[]): boolean =>
    call.overloadFor(types) !== undefined || isJavaScripts(operator, types, checker);
  if (combinationsOf(operands, checker).every(isRight)) return undefined;
  const node = operator.startsWith("[") ? call.node.parent : call.node;
  const names = operands.map((type) => `'${checker.typeToString(type)}'`);
  return { file, category, start: node.getStart(), length: node.getWidth(), ...complaint(operator, names) };
}

function complaint(operator: string, [first, ...others]: string[]): { code: number; messageText: string } {
  const types = (names: string[]): string => `${names.length > 1 ? "types" : "type"} ${names.join(" and ")}`;
  if (operator === "condition") {
    return { code: CODES.condition, messageText: `A ${first} is not a condition. Call its any() or all().` };
  }
  if (operator.startsWith("[")) {
    return { code: CODES.index, messageText: `Type ${first} cannot be indexed with ${types(others)}.` };
  }
  const messageText = `Operator '${operator.replace("unary ", "")}' cannot be applied to ${types([first, ...others])}.`;
  return { code: CODES.operator, messageText };
}

/** After `let x = vec(1, 2)`, the compiler would refuse `x = A * x`, since it does not know the size of the product. */
function differsOnlyInSize(target: ts.Node, checker: ts.TypeChecker): boolean {
  const assignment = ts.findAncestor(target, ts.isBinaryExpression);
  if (assignment?.operatorToken.kind !== ts.SyntaxKind.EqualsToken || assignment.pos !== target.pos) return false;
  const [to, from] = [assignment.left, assignment.right].map((side) =>
    checker.typeToString(checker.getTypeAtLocation(side)),
  );
  return /^Vector[23]\b(?!\[)/.test(to) && from === "Vector";
}

/** No one overload takes a union such as `number | Vector`, though each of its members may have one. */
function combinationsOf([first, ...others]: ts.Type[], checker: ts.TypeChecker): ts.Type[][] {
  if (!first) return [[]];
  const type = checker.getBaseConstraintOfType(first) ?? first;
  const rests = combinationsOf(others, checker);
  return (type.isUnion() ? type.types : [type]).flatMap((member) => rests.map((rest) => [member, ...rest]));
}

/** What TypeScript allows on ordinary objects, such as `-decimal` and `date < other`. */
function isJavaScripts(operator: string, types: ts.Type[], checker: ts.TypeChecker): boolean {
  const [a, b] = types;
  if (operator === "condition") return a.symbol?.name !== "Mask";
  const isOfLibrary = (type: ts.Type): boolean =>
    type.symbol?.valueDeclaration !== undefined && declaresOperators(type.symbol.valueDeclaration.getSourceFile());
  if (types.some((type) => type.flags & NOT_AN_OBJECT || isOfLibrary(type))) return false;
  if (operator.startsWith("unary")) return true;
  return /[<>]/.test(operator) && (checker.isTypeAssignableTo(a, b) || checker.isTypeAssignableTo(b, a));
}
