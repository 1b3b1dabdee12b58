import { BINARY_OPERATORS, OPERATORS, type Operator, OTHER_OPERATORS } from "./map.ts";
import type { Signature, Type } from "./type.ts";

/** Why a method with these signatures cannot be this operator, if there is a reason. */
export function operatorFault(operator: string, signatures: Signature[]): string | undefined {
  if (!OPERATORS.includes(operator as Operator)) {
    const known = `${BINARY_OPERATORS.join(" ")}, each also after "reflected", and "${OTHER_OPERATORS.join('", "')}"`;
    return `"${operator}" is not an operator; these are: ${known}`;
  }
  const count = operator.startsWith("unary") ? 0 : operator.endsWith("]=") ? 2 : 1;
  const fitting = signatures.filter((signature) => takesCount(signature, count));
  if (fitting.length === 0)
    return `the operator ${operator} passes ${["no argument", "one argument", "two arguments"][count]}`;
  if (operator.startsWith("[]") && !fitting.some(takesIndex))
    return `the operator ${operator} passes a number as index`;
  return undefined;
}

export function takesIndex({ parameters }: Signature): boolean {
  return parameters.length > 0 && mayBeNumber(parameters[0].type);
}

export function takesCount({ parameters }: Signature, count: number): boolean {
  const required = parameters.filter(({ optional, rest }) => !optional && !rest).length;
  return required <= count && (count <= parameters.length || parameters.some(({ rest }) => rest));
}

function mayBeNumber(type: Type): boolean {
  if (type.kind === "union") return type.options.some(mayBeNumber);
  if (type.kind === "literal") return typeof type.value === "number";
  return ["number", "unknown", "generic", "named"].includes(type.kind);
}
