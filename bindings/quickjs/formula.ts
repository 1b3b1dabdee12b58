// A callback such as `v => v * v`, which only does arithmetic on its arguments, can neither see nor change anything
// in the script. So the host may compute it, as a tree of closures, at a fraction of the cost of calling it.
import { parseExpression } from "@babel/parser";
import type { ArrowFunctionExpression, Node } from "@babel/types";
import { OPERATOR_NAMES } from "./operators.ts";

/** Sets `results[i]` to the callback's value for `columns[0][i]`, `columns[1][i]`, and so on. */
export type Formula = (columns: readonly Float64Array[], results: Float64Array) => void;

/** A value for element `i`. Booleans pass for numbers, since the host's operators treat them as the script's do. */
type Term = (columns: readonly Float64Array[], i: number) => number;

/** Keeps a batch short, since the interrupt is not polled within one. */
const LONGEST_SOURCE = 4000;

const TERMS: Readonly<Record<string, (a: Term, b: Term) => (...at: Parameters<Term>) => number | boolean>> = {
  "+": (a, b) => (columns, i) => a(columns, i) + b(columns, i),
  "-": (a, b) => (columns, i) => a(columns, i) - b(columns, i),
  "*": (a, b) => (columns, i) => a(columns, i) * b(columns, i),
  "/": (a, b) => (columns, i) => a(columns, i) / b(columns, i),
  "%": (a, b) => (columns, i) => a(columns, i) % b(columns, i),
  "**": (a, b) => (columns, i) => a(columns, i) ** b(columns, i),
  "<": (a, b) => (columns, i) => a(columns, i) < b(columns, i),
  "<=": (a, b) => (columns, i) => a(columns, i) <= b(columns, i),
  ">": (a, b) => (columns, i) => a(columns, i) > b(columns, i),
  ">=": (a, b) => (columns, i) => a(columns, i) >= b(columns, i),
  "===": (a, b) => (columns, i) => a(columns, i) === b(columns, i),
  "!==": (a, b) => (columns, i) => a(columns, i) !== b(columns, i),
  "&&": (a, b) => (columns, i) => a(columns, i) && b(columns, i),
  "||": (a, b) => (columns, i) => a(columns, i) || b(columns, i),
};

/** One callback comes for many batches in a row. */
let latest: { source: string; argumentCount: number; formula: Formula | undefined } | undefined;

/** Undefined unless the source is an arrow that computes its value from numerals and its first arguments alone. */
export function formulaOf(source: string, argumentCount: number): Formula | undefined {
  if (latest?.source !== source || latest.argumentCount !== argumentCount) {
    latest = { source, argumentCount, formula: compile(source, argumentCount) };
  }
  return latest.formula;
}

function compile(source: string, argumentCount: number): Formula | undefined {
  const arrow = parseArrow(source);
  if (!arrow || arrow.params.length > argumentCount) return undefined;
  const parameters = namesOf(arrow.params);
  const body = bodyOf(arrow);
  const term = parameters && body && termOf(body.value, parameters, body.temporaries);
  if (!term) return undefined;
  return (columns, results) => {
    for (let i = 0; i < results.length; i++) results[i] = term(columns, i);
  };
}

function parseArrow(source: string): ArrowFunctionExpression | undefined {
  if (source.length > LONGEST_SOURCE) return undefined;
  try {
    const node = parseExpression(source);
    return node.type === "ArrowFunctionExpression" && !node.async ? node : undefined;
  } catch {
    // Methods and native functions have a source that is no expression.
    return undefined;
  }
}

function namesOf(targets: readonly Node[]): string[] | undefined {
  return targets.every((target) => target.type === "Identifier") ? targets.map(({ name }) => name) : undefined;
}

/** An expression, or a lone `return` after the variables in which compiled operators keep their operands. */
function bodyOf({ body }: ArrowFunctionExpression): { value: Node; temporaries: string[] } | undefined {
  if (body.type !== "BlockStatement") return { value: body, temporaries: [] };
  const last = body.body.at(-1);
  const declared = body.body
    .slice(0, -1)
    .flatMap((statement): Node[] =>
      statement.type === "VariableDeclaration" && statement.kind === "var" ? statement.declarations : [statement],
    )
    .map((node) => (node.type === "VariableDeclarator" && !node.init ? node.id : node));
  const temporaries = namesOf(declared);
  if (!temporaries || last?.type !== "ReturnStatement" || !last.argument) return undefined;
  return { value: last.argument, temporaries };
}

function termOf(node: Node, parameters: readonly string[], temporaries: readonly string[]): Term | undefined {
  const part = (inner: Node): Term | undefined => termOf(inner, parameters, temporaries);
  switch (node.type) {
    case "NumericLiteral": {
      const { value } = node;
      return () => value;
    }
    case "Identifier": {
      const column = parameters.indexOf(node.name);
      return column < 0 || temporaries.includes(node.name) ? undefined : (columns, i) => columns[column][i];
    }
    case "UnaryExpression": {
      const operand = node.operator === "-" ? part(node.argument) : undefined;
      return operand && ((columns, i) => -operand(columns, i));
    }
    case "BinaryExpression":
    case "LogicalExpression": {
      const [left, right] = [part(node.left), part(node.right)];
      return left && right && (TERMS[node.operator]?.(left, right) as Term | undefined);
    }
    case "ConditionalExpression": {
      const [test, yes, no] = [part(node.test), part(node.consequent), part(node.alternate)];
      return test && yes && no && ((columns, i) => (test(columns, i) ? yes(columns, i) : no(columns, i)));
    }
    case "AssignmentExpression":
      // No term reads a temporary, so only the value counts.
      return node.operator === "=" && isOneOf(node.left, temporaries) ? part(node.right) : undefined;
    case "SequenceExpression":
      return isOperatorGuard(node.expressions) ? part(node.expressions[0]) : undefined;
    default:
      return undefined;
  }
}

/** `(result = native, pending && … ? overloaded : result)`, where numbers always take the native way. */
function isOperatorGuard([first, second, ...rest]: readonly Node[]): boolean {
  return (
    rest.length === 0 &&
    first.type === "AssignmentExpression" &&
    second.type === "ConditionalExpression" &&
    second.test.type === "LogicalExpression" &&
    second.test.operator === "&&" &&
    isOneOf(second.test.left, [OPERATOR_NAMES.pending]) &&
    isOneOf(second.alternate, namesOf([first.left]) ?? [])
  );
}

function isOneOf(node: Node, names: readonly string[]): boolean {
  return node.type === "Identifier" && names.includes(node.name);
}
