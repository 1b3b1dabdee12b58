import type {
  AssignmentExpression,
  BinaryExpression,
  ConditionalExpression,
  LogicalExpression,
  MemberExpression,
  Node,
  ObjectExpression,
  OptionalMemberExpression,
} from "@babel/types";
import { childrenOf, endOf, unwrap } from "../../compiler/ast.ts";
import { COSTS } from "../model/program.ts";
import { BOOLEAN, describe, INT, isLibrary, kindOf, type Type } from "../model/types.ts";
import { allOf, anyOf, type Code, type Local, not } from "../wasm/code.ts";
import { binary, equality, numberValue, unary } from "./arithmetic.ts";
import { newArray } from "./arrays.ts";
import { type Builder, NOTHING, type Value } from "./builder.ts";
import { lowerCall } from "./calls.ts";
import { Refusal, Unsupported } from "./compilation.ts";
import { coerce, truthOf } from "./conversions.ts";
import { applyOperator } from "./library-calls.ts";
import { type Item, newJoinedArray } from "./lists.ts";
import { indexedMember, namedMember, rankOf } from "./members.ts";
import { newObject } from "./objects.ts";
import { callForParts } from "./parts.ts";
import { nameOfKey, unpack } from "./patterns.ts";
import { namedPlace, type Place } from "./variables.ts";

/** V8 would take longer to optimise more than the interpreter to run it. */
const MOST_EXPRESSIONS = 6000;

export function lowerExpression(builder: Builder, expression: Node): Value {
  const node = unwrap(expression);
  if (++builder.compilation.pass.expressionCount > MOST_EXPRESSIONS) throw new Refusal("the code is too long");
  builder.cost += COSTS.expression;
  return builder.keeping(() => lowerByType(builder, node));
}

/** An expression whose value is needed after something that may leave. */
export function operand(builder: Builder, node: Node): Value {
  return builder.keep(unwrap(node), lowerExpression(builder, node));
}

/** Whether the expression is truthy. Unlike values, the two sides of `&&` and `||` may then differ in type. */
export function lowerTest(builder: Builder, expression: Node): Code {
  const node = unwrap(expression);
  if (node.type === "UnaryExpression" && node.operator === "!") return not(lowerTest(builder, node.argument));
  if (node.type !== "LogicalExpression" || node.operator === "??") {
    const { value, isMissing } = lowerOptional(builder, node);
    return allOf(not(isMissing), truthOf(builder, value));
  }
  const result = builder.temporary("i32", lowerTest(builder, node.left));
  const goesOnIf = node.operator === "&&";
  const { code } = branch(
    builder,
    node.left,
    goesOnIf,
    () => builder.value(BOOLEAN, lowerTest(builder, node.right)),
    result,
  );
  builder.emit(["if", goesOnIf ? result : not(result), code]);
  return result;
}

/** An expression whose value is not used. */
export function lowerEffect(builder: Builder, expression: Node): Value {
  const node = unwrap(expression);
  if (node.type === "ConditionalExpression") return choose(builder, node, lowerEffect);
  builder.keeping(() => {
    if (node.type === "AssignmentExpression" && /Pattern$/.test(node.left.type)) {
      destructure(builder, node.left, node.right, (target, value) => placeOf(builder, target).write(value));
    } else if (node.type === "SequenceExpression") {
      for (const part of node.expressions) builder.keep(unwrap(part), lowerEffect(builder, part));
    } else if (node.type === "LogicalExpression") lowerTest(builder, node);
    else lowerExpression(builder, node);
  });
  return NOTHING;
}

/** Evaluates the object and the keys of what is read or assigned. */
function placeOf(builder: Builder, target: Node): Place {
  const node = unwrap(target);
  if (node.type === "Identifier") return namedPlace(builder, node, node.name);
  if (!isMember(node)) throw new Unsupported(node, `assigning to ${builder.textOf(node)} is not compiled`);
  if (!node.computed)
    return namedMember(builder, operand(builder, node.object), nameOfKey(builder, node.property), node);
  const inner = unwrap(node.object);
  const isChain = isMember(inner) && inner.computed && keysOf(inner).length + keysOf(node).length === 2;
  const [first, second, ...more] = isChain ? [inner.property, node.property] : keysOf(node);
  const object = operand(builder, isChain ? inner.object : inner);
  if (more.length > 0 || (second && !isChain && rankOf(builder, object) !== 2)) {
    throw new Unsupported(node, `${describe(object.type)} is given several indices`);
  }
  if (isLibrary(object.type) && [first, second].some((key) => key && unwrap(key).type === "SequenceExpression")) {
    throw new Unsupported(node, "indices in parentheses are not compiled");
  }
  const key = operand(builder, first);
  if (!second) return indexedMember(builder, object, [key], node);
  if (rankOf(builder, object) === 2) {
    // A wrong row is noticed before the column's effects.
    if (!isPure(second)) indexedMember(builder, object, [key, { type: INT, code: 0 }], node).check?.();
    return indexedMember(builder, object, [key, operand(builder, second)], node);
  }
  const row = builder.keep(inner, indexedMember(builder, object, [key], inner).read());
  return indexedMember(builder, row, [operand(builder, second)], node);
}

/** Evaluates `source`, and gives each of the pattern's variables or members its part through `write`. */
export function destructure(
  builder: Builder,
  pattern: Node,
  source: Node,
  write: (target: Node, value: Value) => void,
): void {
  const list = unwrap(source);
  const isSwap = pattern.type === "ArrayPattern" && list.type === "ArrayExpression" && !hasSpread(list.elements);
  const value = isSwap
    ? elementsOf(builder, list.elements, list)
    : (callForParts(builder, pattern, list) ?? operand(builder, source));
  const parts = unpack(builder, pattern, value);
  // All parts are read before any is assigned, which would show if the source itself were assigned to.
  const hasMembers = parts.some(([target]) => target.type !== "Identifier");
  const isFlat = isSwap && pattern.elements.every((element) => !element?.type.endsWith("Pattern"));
  if (hasMembers && !isFlat) throw new Unsupported(pattern, "this destructuring into members is not compiled");
  for (const [target, part] of parts) {
    builder.keeping(() => write(target, part));
    // The interpreter must not assign it again.
    if (hasMembers) builder.keep(target, NOTHING);
  }
}

export function isMember(node: Node): node is MemberExpression | OptionalMemberExpression {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

/** It calls nothing and assigns nothing. */
export function isPure(node: Node): boolean {
  return !/^(Assignment|Update|New|(Optional)?Call)Expression$/.test(node.type) && childrenOf(node).every(isPure);
}

export function fieldsOf<T>(builder: Builder, node: ObjectExpression, lower: (value: Node) => T): [string, T][] {
  return node.properties.map((property) => {
    if (property.type !== "ObjectProperty" || property.computed)
      throw new Unsupported(property, "only plain fields are compiled");
    return [nameOfKey(builder, property.key), lower(property.value)];
  });
}

export function hasSpread(nodes: (Node | null)[]): boolean {
  return nodes.some((node) => node?.type === "SpreadElement");
}

/** What is spread is read only after all items, so none after the first `...` may change anything. */
export function itemsOf(builder: Builder, nodes: (Node | null)[]): Item[] {
  return nodes.map((node, at) => {
    if (!node) throw new Unsupported(builder.region.node, "an array has a hole");
    const isSpread = node.type === "SpreadElement";
    const lower = (): Value => operand(builder, isSpread ? node.argument : node);
    return { isSpread, value: hasSpread(nodes.slice(0, at)) ? builder.withoutChanges(node, lower) : lower() };
  });
}

function lowerByType(builder: Builder, node: Node): Value {
  switch (node.type) {
    case "NumericLiteral":
      return numberValue(node.value);
    case "BooleanLiteral":
      return { type: BOOLEAN, code: Number(node.value) };
    case "StringLiteral":
    case "NullLiteral":
      return { type: { kind: "setting", value: "value" in node ? node.value : null }, code: 0 };
    case "ThisExpression":
      return namedPlace(builder, node, "this").read();
    case "Identifier":
      return isUndefined(builder, node) ? NOTHING : placeOf(builder, node).read();
    case "MemberExpression":
    case "OptionalMemberExpression":
      return placeOf(builder, node).read();
    case "UnaryExpression":
      if (node.operator === "!") return builder.value(BOOLEAN, lowerTest(builder, node));
      if (node.operator === "void") return lowerEffect(builder, node.argument);
      return operate(builder, node.operator, [operand(builder, node.argument)], node);
    case "BinaryExpression":
      if (/^[!=]==?$/.test(node.operator) && isUndefined(builder, node.right))
        return compareWithUndefined(builder, node);
      return operate(builder, node.operator, [operand(builder, node.left), operand(builder, node.right)], node);
    case "LogicalExpression":
      return lowerLogical(builder, node);
    case "ConditionalExpression":
      return choose(builder, node, lowerExpression);
    case "SequenceExpression":
      for (const part of node.expressions.slice(0, -1)) builder.keep(unwrap(part), lowerEffect(builder, part));
      return lowerExpression(builder, node.expressions[node.expressions.length - 1]);
    case "AssignmentExpression":
      return lowerAssignment(builder, node);
    case "UpdateExpression": {
      const place = placeOf(builder, node.argument);
      const old = unary(builder, "+", place.read(), node);
      const next = binary(builder, node.operator[0], old, { type: INT, code: 1 }, node);
      place.write(next);
      return node.prefix ? next : old;
    }
    case "ArrayExpression":
      if (hasSpread(node.elements)) return newJoinedArray(builder, itemsOf(builder, node.elements), node);
      return newArray(builder, elementsOf(builder, node.elements, node), node);
    case "ObjectExpression":
      return newObject(
        builder,
        fieldsOf(builder, node, (value) => operand(builder, value)),
        node,
      );
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      return lowerCall(builder, node);
    default:
      throw new Unsupported(node, `${describeSyntax(node)} is not compiled`);
  }
}

function describeSyntax({ type }: Node): string {
  if (/Function|Class/.test(type)) return "making a function";
  return (
    { TemplateLiteral: "text", SpreadElement: "spreading (...)", BigIntLiteral: "a BigInt" }[type as string] ??
    "this kind of expression"
  );
}

function keysOf({ property }: MemberExpression | OptionalMemberExpression): Node[] {
  return property.type === "SequenceExpression" ? property.expressions : [property];
}

function elementsOf(builder: Builder, elements: (Node | null)[], node: Node): Value[] {
  return elements.map((element) => {
    if (!element) throw new Unsupported(node, "the array has a hole");
    return operand(builder, element);
  });
}

function operate(builder: Builder, operator: string, operands: Value[], node: Node): Value {
  const [left, right] = operands;
  if (!operands.some(({ type }) => isLibrary(type))) {
    return right ? binary(builder, operator, left, right, node) : unary(builder, operator, left, node);
  }
  if (operator === "+" && !right && rankOf(builder, left) > 0) return left;
  const offset =
    "left" in node ? builder.region.source.emitter.find(operator, endOf(node.left)) : (node.start as number);
  return applyOperator(builder, operator, operands, node, offset);
}

function lowerAssignment(builder: Builder, node: AssignmentExpression): Value {
  const place = placeOf(builder, node.left);
  const assign = (value: Value): Value => {
    place.write(value);
    return value;
  };
  const operator = node.operator.slice(0, -1);
  if (operator === "") {
    if (!isPure(node.right)) place.check?.();
    return assign(operand(builder, node.right));
  }
  const old = builder.keep(node, place.read(), "old value");
  if (operator === "??") return isNullish(builder, old) ? assign(operand(builder, node.right)) : old;
  if (operator !== "&&" && operator !== "||")
    return assign(operate(builder, operator, [old, operand(builder, node.right)], node));
  const assigning = attempt(builder, () => assign(operand(builder, node.right)));
  const keeping = { code: [], value: old };
  return merge(builder, truthOf(builder, old), operator === "&&" ? [assigning, keeping] : [keeping, assigning], node);
}

function lowerLogical(builder: Builder, { operator, left, right }: LogicalExpression): Value {
  const { value, isMissing } =
    operator === "&&" ? { value: operand(builder, left), isMissing: 0 } : lowerOptional(builder, left);
  // Any value that goes on to the right side will do in place of the left one.
  if (operator !== "&&") builder.keep(unwrap(left), NOTHING);
  const lowerRight = (): Value => lowerExpression(builder, right);
  const test = allOf(not(isMissing), operator === "??" ? Number(!isNullish(builder, value)) : truthOf(builder, value));
  if (operator === "??" && isMissing === 0) return isNullish(builder, value) ? lowerRight() : value;
  const branches = [attempt(builder, lowerRight), { code: [], value }];
  return merge(builder, test, operator === "&&" ? branches : branches.toReversed(), right);
}

/** Where code allows for an element beyond the end of an array, that is no surprise. `value` then means nothing. */
function lowerOptional(builder: Builder, expression: Node): { value: Value; isMissing: Code } {
  const node = unwrap(expression);
  if (!isMember(node)) return { value: lowerExpression(builder, node), isMissing: 0 };
  builder.cost += COSTS.expression;
  return builder.keeping(() => {
    const place = placeOf(builder, node);
    if (!place.isMissing) return { value: place.read(), isMissing: 0 };
    const isMissing = builder.temporary("i32", place.isMissing());
    let value = NOTHING;
    builder.when(not(isMissing), () => {
      value = place.read();
    });
    return { value, isMissing };
  });
}

function compareWithUndefined(builder: Builder, node: BinaryExpression): Value {
  const { value, isMissing } = lowerOptional(builder, node.left);
  const isEqual = anyOf(isMissing, equality(builder, value, NOTHING, node.operator.length === 3, node));
  return builder.value(BOOLEAN, node.operator[0] === "!" ? not(isEqual) : isEqual);
}

function isUndefined({ region }: Builder, node: Node): boolean {
  return node.type === "Identifier" && node.name === "undefined" && !region.source.emitter.scopes.localFor(node);
}

function isNullish({ compilation }: Builder, { type }: Value): boolean {
  return (compilation.valueOf(type) ?? null) === null;
}

function choose(builder: Builder, node: ConditionalExpression, lower: (builder: Builder, node: Node) => Value): Value {
  const test = lowerTest(builder, node.test);
  const branches = [node.consequent, node.alternate].map((part, index) =>
    branch(builder, node.test, index === 0, () => lower(builder, part)),
  );
  return merge(builder, test, branches, node);
}

/** Code that runs only sometimes. Without a value, it always leaves. */
interface Branch {
  code: Code[];
  value?: Value;
}

/** `test` is known to be `outcome` here. With `result`, the value is put there. */
function branch(builder: Builder, test: Node, outcome: boolean, lower: () => Value, result?: Local): Branch {
  return builder.keeping(() => {
    builder.keep(unwrap(test), { type: BOOLEAN, code: Number(outcome) });
    const { code, value } = attempt(builder, lower);
    return { code: value && result ? [...code, ["set", result, value.code]] : code, value };
  });
}

function attempt(builder: Builder, lower: () => Value): Branch {
  let value: Value | undefined;
  try {
    return {
      code: builder.collect(() => {
        value = builder.keeping(lower);
      }),
      value,
    };
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return { code: builder.collect(() => builder.leave(error.cause)) };
  }
}

function merge(builder: Builder, test: Code, branches: Branch[], node: Node): Value {
  const [first, second = first] = branches.flatMap(({ value }): Type[] => (value ? [value.type] : []));
  const type = first ? builder.compilation.join(first, second) : NOTHING.type;
  if (!type) throw new Unsupported(node, `the value is ${describe(first)} or ${describe(second)}`);
  const result = builder.temporary(kindOf(type));
  const [whenTrue, whenFalse] = branches.map(({ code, value }) => [
    ...code,
    ...builder.collect(() => value && builder.emit(["set", result, coerce(builder, value, type, node)])),
  ]);
  builder.emit(["if", test, whenTrue, whenFalse]);
  return { type, code: result };
}
