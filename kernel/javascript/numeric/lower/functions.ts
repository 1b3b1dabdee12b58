// A script's function is compiled once for each list of argument types.
import type { Function as FunctionNode, Identifier, Node } from "@babel/types";
import { startOf, targetsOf, unwrap } from "../../compiler/ast.ts";
import { CELLS, COSTS, FUEL, POLLS } from "../model/program.ts";
import { nodeKey, type Region, regionAt } from "../model/region.ts";
import { describe, isLibrary, keyOf, kindOf, type Path } from "../model/types.ts";
import { type Code, type Local, type WasmFunction, zeroOf } from "../wasm/code.ts";
import { Builder, NOTHING, type Value } from "./builder.ts";
import type { Callback } from "./callbacks.ts";
import { Refusal, type Specialization, Unsupported } from "./compilation.ts";
import { coerce } from "./conversions.ts";
import { lowerExpression, operand } from "./expressions.ts";
import { returnParts } from "./parts.ts";
import { unpack } from "./patterns.ts";
import { lowerStatement } from "./statements.ts";
import { addVariable, localOf, localPlace, namedPlace, originOf } from "./variables.ts";

const MOST_SPECIALIZATIONS = 100;
/** Beyond this the interpreter takes over, so that it is the one to say when recursion is too deep. */
const DEEPEST_RECURSION = 2000;

interface Parameter {
  node: Node;
  name: string;
  value: Value;
  isConstant?: boolean;
}

interface Callee {
  region: Region;
  /** Leads to a function that has its outer variables. */
  path: Path;
  captured?: Parameter[];
  /** The array that it returns is not made, and its parts come in the argument cells. */
  isUnpacked?: boolean;
}

/** Undefined unless the value is a function of the script's. */
export function calleeOf({ type }: Value): Callee | undefined {
  if (type.kind !== "fixed" || typeof type.identity === "string" || !("node" in type.identity)) return undefined;
  return { region: type.identity, path: type.path };
}

export function callScript(
  builder: Builder,
  callee: Callee,
  self: Value | undefined,
  args: Value[],
  node: Node,
): Value {
  const { result, changesState } = call(builder, callee, self, args, node);
  builder.hasEffects = true;
  builder.changesState ||= changesState;
  builder.leaveIfFailed({ kind: "callee", call: node });
  return result;
}

/**
 * Evaluates the argument that is an array method's callback. The function that this gives is for when all arguments
 * have been evaluated. An arrow that is written in place is never made: it takes the locals that it uses as parameters.
 */
export function callbackOf(builder: Builder, argument: Node): () => Callback {
  const node = unwrap(argument);
  const calling =
    (callee: Callee): Callback =>
    (args) => {
      const { result, changesState } = call(builder, callee, undefined, args, node);
      if (changesState) throw new Unsupported(node, "a callback that may change something is not compiled");
      builder.leaveIfFailed({ kind: "callback" });
      return result;
    };
  if (node.type === "ArrowFunctionExpression") {
    const region = regionAt(builder.region.source, startOf(node)) as Region;
    return () => calling({ region, path: builder.owner, captured: localsUsedBy(builder, region) });
  }
  const callee = calleeOf(operand(builder, node));
  if (!callee) throw new Unsupported(node, `${builder.textOf(node)} as a callback is not compiled`);
  return () => calling(callee);
}

function localsUsedBy(builder: Builder, { node, survey }: Region): Parameter[] {
  const own = [...(node as FunctionNode).params, ...survey.hoisted].flatMap(targetsOf).map(({ name }) => name);
  return [...survey.names, ...(survey.usesThis ? ["this"] : [])]
    .filter((name) => !own.includes(name) && builder.variables.some((variable) => variable.name === name))
    .map((name) => ({ node, name, value: namedPlace(builder, node, name).read(), isConstant: true }));
}

function call(
  builder: Builder,
  { region, path, captured = [], isUnpacked = false }: Callee,
  self: Value | undefined,
  args: Value[],
  node: Node,
): { result: Value; changesState: boolean } {
  const { compilation } = builder;
  const { obstacle } = region.survey;
  if (obstacle) throw new Unsupported(obstacle.node, obstacle.reason, false, region);
  const given = [...bindParameters(builder, region, self, args, node), ...captured];
  const parameters = given.map((parameter) => withCachedElements(builder, region, parameter, node));
  parameters.push(...ownName(region, path, parameters));
  const key = `${path.key} ${nodeKey(region, region.node)} ${isUnpacked}(${parameters.map(({ value }) => keyOf(value.type))})`;
  const callee =
    compilation.pass.specializations.get(key) ??
    specialize(new Builder(compilation, region, path, key, isUnpacked), parameters);
  const type = compilation.typeIn(compilation.content("result", key));
  const { failure } = callee;
  if (!type && failure)
    throw new Unsupported(failure.node, failure.reason, failure.isPassing, failure.region ?? region);
  if (!type) throw new Unsupported(node, "the function never returns");

  const isRecursive = !callee.isFinished;
  // Without any loop, calls of calls can multiply into hours.
  const isLong = callee.cost > FUEL;
  if (isRecursive || isLong) builder.poll(POLLS.call, builder.cost + COSTS.call + callee.cost, { kind: "routine" });
  if (isRecursive) builder.leaveIf(["i32.ge_u", builder.depth, DEEPEST_RECURSION], { kind: "routine" });
  const sharesFuel = isRecursive || callee.usesFuel;
  if (sharesFuel) builder.store("i32", CELLS.fuel, builder.fuel);
  const depth: Code = isRecursive ? ["i32.add", builder.depth, 1] : builder.depth;
  const result = builder.value(type, ["call", callee.wasm, depth, ...parameters.map(({ value }) => value.code)]);
  if (sharesFuel) builder.emit(["set", builder.fuel, builder.word(CELLS.fuel)]);
  builder.usesFuel ||= sharesFuel;
  builder.cost += COSTS.call + (isLong ? 0 : callee.cost);
  return { result, changesState: callee.changesState };
}

/** The body of a function, whether it is called or is the hot spot itself. */
export function lowerBody(builder: Builder, node: FunctionNode): void {
  const { body } = node;
  if (body.type !== "BlockStatement") builder.inStep(body, () => lowerReturn(builder, body));
  else if (lowerStatement(builder, body)) builder.inStep(node, () => lowerReturn(builder, undefined));
}

export function lowerReturn(builder: Builder, argument: Node | null | undefined): void {
  const node = argument ?? builder.region.node;
  const lowerArgument = builder.isUnpacked ? returnParts : operand;
  const value = argument ? lowerArgument(builder, argument) : builder.keep(node, NOTHING);
  if (builder.isHotSpot) {
    builder.leave({ kind: "return" });
    return;
  }
  const result = builder.compilation.content("result", builder.key);
  if (!builder.compilation.widen(result, value.type) || !result.type) {
    throw new Unsupported(
      node,
      `the function returns ${describe(result.type ?? value.type)} and ${describe(value.type)}`,
    );
  }
  builder.emit(
    ["set", localOf(builder.result, result.type), coerce(builder, value, result.type, node)],
    ["br", builder.end],
  );
}

/** The caller takes patterns apart, so that the callee cannot leave before it has its variables. */
function bindParameters(
  builder: Builder,
  region: Region,
  self: Value | undefined,
  args: Value[],
  call: Node,
): Parameter[] {
  const node = region.node as FunctionNode;
  const patterns = node.params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
  const parameters = builder.blaming(call, () =>
    patterns.flatMap((pattern, index) => {
      const given = args[index] ?? NOTHING;
      const takesDefault = pattern.type === "AssignmentPattern" && given.type.kind === "undefined";
      const value =
        takesDefault && /^(Numeric|Boolean)Literal$/.test(pattern.right.type)
          ? lowerExpression(builder, pattern.right)
          : given;
      return unpack(builder, pattern, value).map(([target, part]) => ({
        node: target,
        name: (target as Identifier).name,
        value: part,
      }));
    }),
  );
  if (region.survey.usesThis && node.type !== "ArrowFunctionExpression") {
    if (!self) throw new Unsupported(call, "the function uses this, and is called without an object");
    parameters.push({ node, name: "this", value: self });
  }
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length)
    throw new Unsupported(call, "two parameters have one name");
  return parameters;
}

/** As a grid, where the function has proved to use many elements of it. */
function withCachedElements(builder: Builder, region: Region, parameter: Parameter, call: Node): Parameter {
  const { node, name, value } = parameter;
  const type = isLibrary(value.type) && builder.compilation.feedback.get(originOf(region, node, name));
  return type ? { ...parameter, value: { type, code: coerce(builder, value, type, call) } } : parameter;
}

/** In `function name() {}` as an expression, the name is a variable of the function's own. */
function ownName(region: Region, path: Path, parameters: Parameter[]): Parameter[] {
  const { node, survey } = region;
  const id = node.type === "FunctionExpression" && node.id;
  const others = [...parameters, ...survey.hoisted.flatMap(targetsOf)];
  if (!id || !survey.names.has(id.name) || others.some(({ name }) => name === id.name)) return [];
  return [
    { node: id, name: id.name, value: { type: { kind: "fixed", path, identity: region }, code: 0 }, isConstant: true },
  ];
}

function specialize(builder: Builder, parameters: Parameter[]): Specialization {
  const { compilation, region, key } = builder;
  const node = region.node as FunctionNode;
  const { specializations, callees } = compilation.pass;
  if (specializations.size === MOST_SPECIALIZATIONS) throw new Refusal("too many functions are called");
  const locals = parameters.map(({ value }): Local => ({ kind: kindOf(value.type) }));
  const wasm: WasmFunction = { parameters: [builder.depth, ...locals], result: "i32", body: [] };
  const specialization: Specialization = { wasm, isFinished: false, usesFuel: false, changesState: true, cost: 0 };
  specializations.set(key, specialization);
  callees.add(region);

  const traits = { owner: node, isConstant: false, isDeclared: true };
  const body = builder.collect(() => {
    for (const [index, { node: declaration, name, value, isConstant = false }] of parameters.entries()) {
      const variable = addVariable(builder, declaration, {
        ...traits,
        name,
        isConstant,
        isOptional: value.type.kind === "undefined",
      });
      if (!variable.isOptional)
        localPlace(builder, variable, declaration).write({ type: value.type, code: locals[index] });
    }
    for (const target of region.survey.hoisted.flatMap(targetsOf)) {
      const isKnown = builder.variables.some(({ name }) => name === target.name);
      if (!isKnown) addVariable(builder, target, { ...traits, name: target.name, isOptional: true });
    }
    lowerBody(builder, node);
  });
  wasm.result = kindOf(compilation.content("result", key).type ?? NOTHING.type);
  wasm.body = builder.collect(() => {
    if (builder.usesFuel) builder.emit(["set", builder.fuel, builder.word(CELLS.fuel)]);
    builder.emit(["block", builder.end, body]);
    if (builder.usesFuel) builder.store("i32", CELLS.fuel, builder.fuel);
    builder.emit(builder.result.value ?? zeroOf(wasm.result));
  });
  const { usesFuel, changesState, cost, failure } = builder;
  return Object.assign(specialization, { isFinished: true, usesFuel, changesState, cost, failure });
}
