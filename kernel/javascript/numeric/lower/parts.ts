// In `const [a, b] = f(x)`, a function that returns a literal need not make the array.
import type { ArrayExpression, Function as FunctionNode, Node } from "@babel/types";
import { unwrap } from "../../compiler/ast.ts";
import { CELLS, FIRST_SAVED_REFERENCE, MOST } from "../model/program.ts";
import { nodeKey, type Region } from "../model/region.ts";
import { type Content, INT, isKnown, kindOf, type Type } from "../model/types.ts";
import { type Builder, NOTHING, type Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { coerce } from "./conversions.ts";
import { lowerExpression, operand } from "./expressions.ts";
import { calleeOf, callScript } from "./functions.ts";

/** Undefined where the array has to be made. */
export function callForParts(builder: Builder, pattern: Node, call: Node): Value[] | undefined {
  if (pattern.type !== "ArrayPattern" || call.type !== "CallExpression" || call.callee.type !== "Identifier") return;
  const { compilation } = builder;
  const callee = calleeOf(lowerExpression(builder, call.callee));
  if (!callee) return;
  const { region } = callee;
  if (compilation.knows(mustMakeArray(region)) || !alwaysReturnsList(region, pattern.elements.length)) return;
  builder.keeping(() => {
    const args = call.arguments.map((arg) => operand(builder, arg));
    callScript(builder, { ...callee, isUnpacked: true }, undefined, args, call);
  });
  // The next pass knows from the start.
  if (compilation.knows(mustMakeArray(region))) throw new Unsupported(call, "the function's results differ in type");
  return pattern.elements.map((_, at) =>
    builder.keep(call, take(builder, compilation.typeIn(partOf(builder, region, at)) ?? INT, at), "part"),
  );
}

export function returnParts(builder: Builder, literal: Node): Value {
  const { compilation, region } = builder;
  const values = (unwrap(literal) as ArrayExpression).elements.map((element) => operand(builder, element as Node));
  const parts = values.map((value, at) => {
    const part = partOf(builder, region, at);
    if (isKnown(value.type) || !compilation.widen(part, value.type)) compilation.learn(mustMakeArray(region));
    if (compilation.knows(mustMakeArray(region))) return value;
    const type = compilation.typeIn(part) as Type;
    return builder.value(type, coerce(builder, value, type, literal));
  });
  for (const [at, { type, code }] of parts.entries())
    builder.save(type, code, CELLS.arguments, FIRST_SAVED_REFERENCE, at);
  return NOTHING;
}

function take(builder: Builder, type: Type, at: number): Value {
  const value = builder.value(type, builder.saved(type, CELLS.arguments, FIRST_SAVED_REFERENCE, at));
  if (kindOf(type) === "ref") builder.emit(["table.set", FIRST_SAVED_REFERENCE + at, ["ref.null"]]);
  return value;
}

const mustMakeArray = (region: Region): string => `makes its array ${nodeKey(region, region.node)}`;

function partOf({ compilation }: Builder, region: Region, at: number): Content {
  return compilation.content(`part ${at} of ${nodeKey(region, region.node)}`);
}

function alwaysReturnsList({ node, survey }: Region, length: number): boolean {
  const { body } = node as FunctionNode;
  const isBlock = body.type === "BlockStatement";
  if (isBlock && body.body.at(-1)?.type !== "ReturnStatement") return false;
  return (isBlock ? survey.returns.map(({ argument }) => argument) : [body]).every((result) => {
    const list = result && unwrap(result);
    if (list?.type !== "ArrayExpression") return false;
    const { elements } = list;
    const isPlain = elements.every((element) => element && element.type !== "SpreadElement");
    return isPlain && elements.length === length && length > 0 && length <= MOST.arguments;
  });
}
