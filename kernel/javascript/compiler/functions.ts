// Functions and classes are put together again from their parts, which leaves out TypeScript's many modifiers.
import type { BlockStatement, Class, ClassBody, Function as FunctionNode, Node, StaticBlock } from "@babel/types";
import { endOf, isTypeOnly, startOf, targetsOf } from "./ast.ts";
import type { Emitter } from "./emitter.ts";
import { emitFunctionHook } from "./hot-spots.ts";
import { joined, type Piece } from "./pieces.ts";

export function emitFunction(emitter: Emitter, node: FunctionNode): Piece {
  const parameters = node.params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
  const list = emitter.withoutFrame(() => parameters.map((parameter) => emitter.emit(parameter)));
  // The numeric tier finds a function by its column, which the engine knows only after white space.
  const head: Piece[] = [
    { text: " ", anchor: startOf(node) },
    node.async ? "async " : "",
    nameOfFunction(emitter, node),
    "(",
    joined(list, ", "),
    ") ",
  ];
  if (node.type === "ArrowFunctionExpression") head.push("=> ");
  if (node.body.type === "BlockStatement") return [head, emitBody(emitter, node.body, node)];
  let hook: Piece = "";
  const { piece, temporaries } = emitter.inFrame(() => {
    hook = emitFunctionHook(emitter, node);
    return emitter.emit(node.body);
  });
  const declaration = temporaries.declaration("var");
  return [head, declaration ? [`{ ${declaration} `, hook, "return ", piece, "; }"] : piece];
}

export function emitClass(emitter: Emitter, node: Class): Piece {
  const base = node.superClass ? ["extends ", emitter.emit(node.superClass), " "] : "";
  const members = node.body.body
    .filter((member) => !isTypeOnly(member))
    .map((member) => [emitter.lineOf(member), " ", emitMember(emitter, member)]);
  return ["class ", node.id ? [emitter.emit(node.id), " "] : "", base, "{", members, " }"];
}

function emitMember(emitter: Emitter, member: ClassBody["body"][number]): Piece {
  if (member.type === "StaticBlock") return ["static ", emitBody(emitter, member)];
  const prefix = member.static ? "static " : "";
  if (member.type !== "ClassProperty" && member.type !== "ClassPrivateProperty") return [prefix, emitter.emit(member)];
  const { value } = member;
  return [prefix, emitKey(emitter, member), value ? [" = ", emitter.withoutFrame(() => emitter.emit(value))] : "", ";"];
}

function nameOfFunction(emitter: Emitter, node: FunctionNode): Piece {
  if (node.type === "ArrowFunctionExpression") return "";
  const star = node.generator ? "*" : "";
  if (!("key" in node)) return [`function${star} `, node.id ? emitter.emit(node.id) : ""];
  return [node.kind === "get" || node.kind === "set" ? `${node.kind} ` : star, emitKey(emitter, node)];
}

function emitKey(emitter: Emitter, { key, computed }: { key: Node; computed?: boolean | null }): Piece {
  return computed ? ["[", emitter.emit(key), "]"] : emitter.emit(key);
}

function parameterProperties(node: FunctionNode): string {
  return node.params
    .flatMap((parameter) => (parameter.type === "TSParameterProperty" ? targetsOf(parameter) : []))
    .map(({ name }) => ` this.${name} = ${name};`)
    .join("");
}

function emitBody(emitter: Emitter, body: BlockStatement | StaticBlock, owner?: FunctionNode): Piece {
  // It comes after the call of `super`, if there is one.
  const prologue = owner ? parameterProperties(owner) : "";
  const superCall = prologue ? body.body.find(callsSuper) : undefined;
  const directives = "directives" in body ? body.directives : [];
  const start = directives.length > 0 ? endOf(directives[directives.length - 1]) : emitter.find("{", startOf(body)) + 1;
  const { piece, temporaries } = emitter.inFrame(() => [
    owner ? emitFunctionHook(emitter, owner) : "",
    emitter.splice(start, endOf(body), body.body, (one) => [emitter.emit(one), one === superCall ? prologue : ""]),
  ]);
  const opening = ["{", directives.map((directive) => emitter.emit(directive))];
  return [opening, temporaries.declaration("var"), superCall ? "" : prologue, piece];
}

function callsSuper(statement: Node): boolean {
  if (statement.type !== "ExpressionStatement") return false;
  return statement.expression.type === "CallExpression" && statement.expression.callee.type === "Super";
}
