// An operator that calls a method of a class is explained by that method, and leads to it.
import ts from "typescript";
import type { Reflection } from "./mirror.ts";
import { OperatorCall } from "./operator-call.ts";

/** Answers, by the name of the question. */
type OperatorHelp = Partial<Record<keyof ts.LanguageService, unknown>>;

/** For the operator at a position of the typed text. The answers have their places there too, or in the declarations. */
export function helpOnOperator(
  service: ts.LanguageService,
  { file, rewritten }: Reflection,
  position: number,
): OperatorHelp | undefined {
  const operator = rewritten.operatorAt(position);
  if (!operator) return undefined;
  const { textSpan } = operator;
  // What stands in an operator's place ends just inside its call.
  const inside = nodeAround(file, operator.end - 1);
  const checker = (service.getProgram() as ts.Program).getTypeChecker();
  const call = new OperatorCall(ts.findAncestor(inside, ts.isCallExpression) as ts.CallExpression, checker);
  const overload = call.overloadFor(call.operands);
  const [doc] = overload?.declaration ? ts.getJSDocCommentsAndTags(overload.declaration) : [];
  const link = typeof doc?.comment === "object" ? doc.comment.find(ts.isJSDocLink)?.name : undefined;
  const method = link && service.getQuickInfoAtPosition(link.getSourceFile().fileName, link.end);
  if (!link || !method) return undefined;
  const text = `(operator) ${link.getText()}: ${checker.typeToString(checker.getTypeAtLocation(call.node))}`;
  const definitions = service.getDefinitionAtPosition(link.getSourceFile().fileName, link.end);
  return {
    getQuickInfoAtPosition: { ...method, textSpan, displayParts: [{ kind: "text", text }] },
    getDefinitionAtPosition: definitions,
    getDefinitionAndBoundSpan: { textSpan, definitions },
  };
}

function nodeAround(node: ts.Node, position: number): ts.Node {
  const child = ts.forEachChild(node, (one) => (one.pos <= position && position < one.end ? one : undefined));
  return child ? nodeAround(child, position) : node;
}
