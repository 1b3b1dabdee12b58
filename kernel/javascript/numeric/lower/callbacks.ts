// Array methods that take a callback become a loop. The callback must change nothing, so that at a surprise the
// interpreter can do the whole call again.
import type { Node } from "@babel/types";
import { type ArrayType, BOOLEAN, describe, INT, isLibrary } from "../model/types.ts";
import { type Code, not } from "../wasm/code.ts";
import { append, constructArray, elementPlace, expectMethod, expectSpecies, newArray } from "./arrays.ts";
import { type Builder, NOTHING, type Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { toIndex, truthOf } from "./conversions.ts";
import { denseCountOf, forEachIndex, newZeros } from "./lists.ts";
import { hiddenPlace } from "./variables.ts";

export type Callback = (args: Value[]) => Value;

interface Call {
  builder: Builder;
  array: Value;
  count: Code;
  callback: Callback;
  /** The arguments after the callback. */
  more: Value[];
  node: Node;
}

const METHODS: Record<string, (call: Call) => Value> = {
  map,
  filter,
  reduce,
  findIndex: (call) => firstWhere(call, true),
  some: (call) => call.builder.value(BOOLEAN, ["i32.ge_s", firstWhere(call, true).code, 0]),
  every: (call) => call.builder.value(BOOLEAN, ["i32.lt_s", firstWhere(call, false).code, 0]),
};

export const takesCallback = (name: string): boolean => Object.hasOwn(METHODS, name);

export function callWithCallback(name: string, call: Omit<Call, "count">): Value {
  const { builder, array, more, node } = call;
  if (more.length > Number(name === "reduce")) throw new Unsupported(node, `this use of ${name} is not compiled`);
  expectMethod(builder, array, name, node);
  return METHODS[name]({ ...call, count: denseCountOf(builder, array, node) });
}

/** `Array.from({ length }, callback)`. */
export function fromLength(builder: Builder, length: Value, callback: Callback, node: Node): Value {
  builder.compilation.expectBuiltIn(node, "Object.prototype", "[Symbol.iterator]", "");
  const count = toIndex(builder, length, node);
  builder.surpriseIf(["i32.lt_s", count, 0], node, "a length is negative");
  return tabulate(builder, count, (index) => callback([NOTHING, index]), node);
}

function map(call: Call): Value {
  const { builder, array, count, node } = call;
  expectSpecies(builder, array, node);
  const resultAt = (index: Value): Value => visit(call, index).result;
  if (array.type.kind !== "typed") return tabulate(builder, count, resultAt, node);
  const list = constructArray(builder, array.type.name, [{ type: INT, code: count }], node) as Value;
  forEachIndex(builder, 0, count, (index) => setAt(builder, list, index, resultAt(index), node));
  return list;
}

function tabulate(builder: Builder, count: Code, resultAt: (index: Value) => Value, node: Node): Value {
  const element = builder.compilation.content(`elements ${builder.keyOf(node)}`);
  const type: ArrayType = { kind: "array", element };
  const list = { type, code: builder.temporary("i32") };
  // The loop comes first here, since what it stores decides how the array is made.
  const loop = builder.collect(() =>
    forEachIndex(builder, 0, count, (index) => setAt(builder, list, index, resultAt(index), node)),
  );
  builder.emit(["set", list.code, newZeros(builder, type, count, node)], ...loop);
  return list;
}

function filter(call: Call): Value {
  const { builder, array, count, node } = call;
  if (array.type.kind === "typed") throw new Unsupported(node, "filter is compiled for plain arrays only");
  expectSpecies(builder, array, node);
  const kept = { type: array.type, code: newArray(builder, [], node).code };
  forEachIndex(builder, 0, count, (index) => {
    const { element, result } = visit(call, index);
    builder.when(verdictOf(builder, result, node), () => builder.unseen(() => append(builder, kept, [element], node)));
  });
  return kept;
}

function reduce({ builder, array, count, callback, more, node }: Call): Value {
  const elementAt = (index: Value): Value => elementPlace(builder, array, index, node).read();
  const total = hiddenPlace(builder, "the total", node);
  total.write(more[0] ?? elementAt({ type: INT, code: 0 }));
  forEachIndex(builder, more[0] ? 0 : 1, count, (index) =>
    total.write(callback([total.read(), elementAt(index), index, array])),
  );
  return total.read();
}

/** The first index at which the callback's verdict is `wanted`, or -1. */
function firstWhere(call: Call, wanted: boolean): Value {
  const { builder, count, node } = call;
  const code = forEachIndex(builder, 0, count, (index, stopIf) => {
    const verdict = verdictOf(builder, visit(call, index).result, node);
    stopIf(wanted ? verdict : not(verdict));
  });
  return { type: INT, code };
}

function visit({ builder, array, callback, node }: Call, index: Value): { element: Value; result: Value } {
  const element = elementPlace(builder, array, index, node).read();
  return { element, result: callback([element, index, array]) };
}

function verdictOf(builder: Builder, result: Value, node: Node): Code {
  if (isLibrary(result.type)) throw new Unsupported(node, `the callback gives ${describe(result.type)}`);
  return truthOf(builder, result);
}

function setAt(builder: Builder, list: Value, index: Value, value: Value, node: Node): void {
  builder.unseen(() => elementPlace(builder, list, index, node).write(value));
}
