// In `const [a, b] = f(x)`, a function that returns a literal of numbers need not make the array.
import type { ArrayExpression, Function as FunctionNode, Node } from "@babel/types";
import { unwrap } from "../../compiler/ast.ts";
import { CELLS, MOST } from "../model/program.ts";
import { nodeKey, type Region } from "../model/region.ts";
import { type Content, INT, isNumeric } from "../model/types.ts";
import { type Builder, NOTHING, type Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { coerce } from "./conversions.ts";
import { lowerExpression, operand } from "./expressions.ts";
import { callScript } from "./functions.ts";

/** Undefined where the array has to be made. Nothing may leave after the call, since the interpreter would need it. */
export function callForParts(builder: Builder, pattern: Node, call: Node): Value[] | undefined {
  if (pattern.type !== "ArrayPattern" || pattern.elements.some((element) => element?.type !== "Identifier")) return;
  if (call.type !== "CallExpression" || call.callee.type !== "Identifier") return;
  const { type } = lowerExpression(builder, call.callee);
  if (type.kind !== "fixed" || typeof type.identity === "string" || !("node" in type.identity)) return;
  const region = type.identity;
  if (builder.compilation.knows(mustMakeArray(region)) || !alwaysReturnsList(region, pattern.elements.length)) return;
  const args = call.arguments.map((arg) => operand(builder, arg));
  callScript(builder, { region, path: type.path, isUnpacked: true }, undefined, args, call);
  // The next pass knows from the start.
  if (builder.compilation.knows(mustMakeArray(region))) throw new Unsupported(call, "the function returns objects");
  return pattern.elements.map((_, at) => {
    const part = builder.compilation.typeIn(partOf(builder, region, at)) ?? INT;
    const cell = CELLS.arguments + 8 * at;
    return builder.value(part, part.kind === "int" ? builder.word(cell) : builder.float(cell));
  });
}

export function returnParts(builder: Builder, literal: Node): Value {
  const { compilation, region } = builder;
  const values = (unwrap(literal) as ArrayExpression).elements.map((element) => operand(builder, element as Node));
  if (!values.every(({ type }) => isNumeric(type))) compilation.learn(mustMakeArray(region));
  else {
    for (const [at, value] of values.entries()) {
      const part = partOf(builder, region, at);
      compilation.widen(part, value.type);
      const type = compilation.typeIn(part) ?? INT;
      builder.store(
        type.kind === "int" ? "i32" : "f64",
        CELLS.arguments + 8 * at,
        coerce(builder, value, type, literal),
      );
    }
  }
  return NOTHING;
}

const mustMakeArray = (region: Region): string => `returns objects ${nodeKey(region, region.node)}`;

function partOf({ compilation }: Builder, region: Region, at: number): Content {
  return compilation.content(`part ${at} of ${nodeKey(region, region.node)}`);
}

function alwaysReturnsList({ node, survey }: Region, leastLength: number): boolean {
  const { body } = node as FunctionNode;
  const isBlock = body.type === "BlockStatement";
  if (isBlock && body.body.at(-1)?.type !== "ReturnStatement") return false;
  return (isBlock ? survey.returns.map(({ argument }) => argument) : [body]).every((result) => {
    const list = result && unwrap(result);
    if (list?.type !== "ArrayExpression") return false;
    const { elements } = list;
    const isPlain = elements.every((element) => element && element.type !== "SpreadElement");
    return isPlain && elements.length >= leastLength && elements.length <= MOST.arguments;
  });
}
