import ts from "typescript";
import { operatorBehind } from "../../../../bindings/declarations/print-operators.ts";

/** The call that an operator has become, as the compiler sees it. */
export class OperatorCall {
  readonly operator: string;
  readonly operands: ts.Type[];

  constructor(
    readonly node: ts.CallExpression,
    private readonly checker: ts.TypeChecker,
  ) {
    const [first] = node.arguments;
    const given = ts.isSpreadElement(first) ? (first.expression as ts.ArrayLiteralExpression).elements : node.arguments;
    this.operator = operatorBehind((node.expression as ts.PropertyAccessExpression).name.text);
    this.operands = given.map((operand) => checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(operand)));
  }

  /** The first rule that takes operands of these types. */
  overloadFor(types: ts.Type[]): ts.Signature | undefined {
    const { checker } = this;
    const takes = (parameter: ts.Symbol, place: number): boolean => {
      const wanted = checker.getTypeOfSymbol(parameter);
      return checker.isTypeAssignableTo(types[place], checker.getBaseConstraintOfType(wanted) ?? wanted);
    };
    const overloads = checker.getTypeAtLocation(this.node.expression).getCallSignatures();
    return overloads.find(({ parameters, thisParameter }) => !thisParameter && parameters.every(takes));
  }
}
