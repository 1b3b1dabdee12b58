import type { CallExpression, NewExpression, Node, OptionalCallExpression } from "@babel/types";
import { startOf, unwrap } from "../../compiler/ast.ts";
import { describe, isLibrary } from "../model/types.ts";
import { callArrayMethod, constructArray, isArray } from "./arrays.ts";
import type { Builder, Value } from "./builder.ts";
import { callWithCallback, fromLength, takesCallback } from "./callbacks.ts";
import { Unsupported } from "./compilation.ts";
import { fieldsOf, hasSpread, isMember, itemsOf, lowerExpression, operand } from "./expressions.ts";
import { callbackOf, callScript } from "./functions.ts";
import { callFunction, type Operand } from "./library-calls.ts";
import { extremeOf, search, slice } from "./lists.ts";
import { callMath } from "./math.ts";
import { callLibraryMethod, namedMember } from "./members.ts";
import { nameOfKey } from "./patterns.ts";
import { lowerSort } from "./sorting.ts";

type Call = CallExpression | OptionalCallExpression | NewExpression;

export function lowerCall(builder: Builder, node: Call): Value {
  const callee = unwrap(node.callee);
  if (!isMember(callee) || node.type === "NewExpression")
    return callFixed(builder, lowerExpression(builder, callee), undefined, node);
  if (callee.computed) throw new Unsupported(callee, "a method with a computed name is not compiled");
  const object = operand(builder, callee.object);
  const name = nameOfKey(builder, callee.property);
  if (isArray(object.type)) return callOnArray(builder, object, name, node);
  if (!isLibrary(object.type))
    return callFixed(builder, namedMember(builder, object, name, callee).read(), object, node);
  return callLibraryMethod(builder, object, name, operandsOf(builder, node), node, startOf(callee.property));
}

function callOnArray(builder: Builder, array: Value, name: string, node: Call): Value {
  if (name === "sort") return lowerSort(builder, array, node.arguments, node);
  if (takesCallback(name) && node.arguments.length > 0) {
    const makeCallback = callbackOf(builder, node.arguments[0]);
    const more = node.arguments.slice(1).map((arg) => operand(builder, arg));
    return callWithCallback(name, { builder, array, callback: makeCallback(), more, node });
  }
  if (name === "slice") return slice(builder, array, valuesOf(builder, node), node);
  if (name === "indexOf" || name === "includes") return search(builder, array, name, valuesOf(builder, node), node);
  return callArrayMethod(builder, array, name, () => valuesOf(builder, node), node);
}

function callFixed(builder: Builder, { type }: Value, self: Value | undefined, node: Call): Value {
  const name = builder.textOf(node.callee);
  if (type.kind !== "fixed") throw new Unsupported(node, `${name} is ${describe(type)}, not a function`);
  const { identity } = type;
  const isNew = node.type === "NewExpression";
  const { library } = builder.compilation.live;
  let result: Value | undefined;
  const holder = self?.type.kind === "fixed" ? self.type.identity : undefined;
  if (identity === "Array.from" && holder === "Array" && !isNew) return lowerArrayFrom(builder, node);
  if ((identity === "Math.min" || identity === "Math.max") && hasSpread(node.arguments) && !isNew)
    return extremeOf(builder, identity === "Math.max", itemsOf(builder, node.arguments), node);
  if (typeof identity === "string") {
    const args = identity === "" ? [] : valuesOf(builder, node);
    if (isNew || identity === "Array") result = constructArray(builder, identity, args, node);
    else result = callMath(builder, identity, args, node);
  } else if ("node" in identity) {
    if (!isNew)
      result = callScript(builder, { region: identity, path: type.path }, self, valuesOf(builder, node), node);
  } else {
    const callable = library.callableOf(identity, holder, isNew);
    if (callable) result = callFunction(builder, callable.entry, callable.owner, operandsOf(builder, node), node);
  }
  if (!result) throw new Unsupported(node, `${isNew ? "new " : ""}${name} is not compiled`);
  return result;
}

function lowerArrayFrom(builder: Builder, node: Call): Value {
  const [source, callback] = node.arguments.length === 2 ? node.arguments.map(unwrap) : [];
  const fields = source?.type === "ObjectExpression" ? fieldsOf(builder, source, (one) => operand(builder, one)) : [];
  if (fields.length !== 1 || fields[0][0] !== "length")
    throw new Unsupported(node, "Array.from is compiled for { length } and a callback only");
  return fromLength(builder, fields[0][1], callbackOf(builder, callback)(), node);
}

function valuesOf(builder: Builder, { arguments: args }: Call): Value[] {
  return args.map((arg) => operand(builder, arg));
}

function operandsOf(builder: Builder, { arguments: args }: Call): Operand[] {
  const written = (expression: Node): Operand => {
    const node = unwrap(expression);
    if (node.type === "ObjectExpression") return { fields: fieldsOf(builder, node, written) };
    const isList = node.type === "ArrayExpression" && node.elements.every((element) => element !== null);
    return isList ? { list: (node.elements as Node[]).map(written) } : operand(builder, node);
  };
  return args.map(written);
}
