// Calls of the library go straight to its own code on the host, with the types that the Glue map declares.
import type { Node } from "@babel/types";
import { operatorMethod } from "../../../../bindings/glue/catalog.ts";
import type { ClassEntry, FunctionEntry, Operator } from "../../../../bindings/glue/map.ts";
import type { Signature } from "../../../../bindings/glue/type.ts";
import { startOf } from "../../compiler/ast.ts";
import type { Library } from "../live/library.ts";
import { type Argument, CELLS, COSTS, type LibraryCall, MOST, SHORT_LISTS } from "../model/program.ts";
import { placeAt } from "../model/region.ts";
import { describe, isLibrary, NUMBER, type Type, UNDEFINED } from "../model/types.ts";
import type { Code } from "../wasm/code.ts";
import { newArray } from "./arrays.ts";
import { madeByEngine } from "./boxes.ts";
import { type Builder, NOTHING, type Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { toFloat, toReference } from "./conversions.ts";
import { resultOf, signatureFor } from "./signatures.ts";
import { callOnSmall, makeSmall } from "./small-values.ts";
import type { Place } from "./variables.ts";

/** An argument as it is written. Literals are built on the host, and never in the engine. */
export type Operand = Value | { list: Operand[] } | { fields: [string, Operand][] };

/** The values of one call, on their way to cells and parameters. */
class Passing {
  readonly references: Code[] = [];
  private readonly numbers: Code[] = [];

  constructor(
    private readonly builder: Builder,
    private readonly node: Node,
  ) {}

  argumentFor(operand: Operand): Argument {
    if ("list" in operand) return { kind: "list", items: operand.list.map((item) => this.argumentFor(item)) };
    if ("fields" in operand) {
      return { kind: "fields", fields: operand.fields.map(([name, field]) => [name, this.argumentFor(field)]) };
    }
    const { type, code } = operand;
    if (type.kind === "setting") return { kind: "constant", value: this.builder.compilation.valueOf(type) };
    if (type.kind === "int" && typeof code === "number") return { kind: "constant", value: code };
    if (type.kind === "int" || type.kind === "number" || type.kind === "boolean") {
      const cell = this.numbers.push(toFloat(operand, this.node)) - 1;
      return { kind: type.kind === "boolean" ? "boolean" : "number", cell };
    }
    if (!isLibrary(type)) throw new Unsupported(this.node, `${describe(type)} is passed to the library`);
    const index = this.references.push(toReference(this.builder, operand)) - 1;
    return { kind: "reference", index, type: { kind: "library", entry: type.entry } };
  }

  call(call: Omit<LibraryCall, "name" | "place">, offset: number): Value {
    const { builder, node, numbers, references } = this;
    if (numbers.length > MOST.arguments || references.length > MOST.references) {
      throw new Unsupported(node, "too many values are passed to the library");
    }
    for (const [cell, number] of numbers.entries()) builder.store("f64", CELLS.arguments + 8 * cell, number);
    const service: LibraryCall = { ...call, name: "library", place: placeAt(builder.region, offset) };
    const reference = builder.temporary("ref", builder.compilation.callHost(service, "references", references));
    builder.cost += COSTS.library;
    const type = call.result;
    if (type.kind === "array") return this.afterEffects({ type, code: this.takeList() });
    builder.leaveIfFailed({ kind: "surprise", node, reason: "the library threw an error" });
    if (type.kind === "library") return this.afterEffects({ type, code: reference });
    if (type.kind === "undefined") return this.afterEffects(NOTHING);
    const result: Code = type.kind === "number" ? builder.float(CELLS.result) : builder.word(CELLS.result);
    return this.afterEffects(builder.value(type, result));
  }

  private takeList(): Code {
    const { builder, node } = this;
    const array = madeByEngine(builder);
    const length = builder.temporary("i32", builder.word(CELLS.result + 4));
    const numberAt = (at: number): Value => builder.value(NUMBER, builder.float(CELLS.arguments + 8 * at));
    for (const count of SHORT_LISTS) {
      const make = (): Value =>
        newArray(
          builder,
          Array.from({ length: count }, (_, at) => numberAt(at)),
          node,
        );
      builder.when(["i32.eq", length, count], () => builder.emit(["set", array, make().code]));
    }
    return array;
  }

  /** The map does not say which methods change their object. */
  private afterEffects(value: Value): Value {
    this.builder.noteChange();
    return value;
  }
}

/** A function, a constructor, or a static method of `owner`. */
export function callFunction(
  builder: Builder,
  entry: FunctionEntry,
  owner: ClassEntry | undefined,
  operands: Operand[],
  node: Node,
): Value {
  const result = resultFor(builder, entry, owner, operands, node);
  const small = !owner && makeSmall(builder, operands, result, node);
  if (small) return small;
  const passing = new Passing(builder, node);
  const args = operands.map((operand) => passing.argumentFor(operand));
  return passing.call(
    { call: entry.call, self: { kind: "constant", value: owner?.host }, args, result },
    startOf(node),
  );
}

export function callMethod(
  builder: Builder,
  receiver: Value,
  name: string,
  operands: Operand[],
  node: Node,
  offset: number = startOf(node),
): Value {
  const { entry, classes: selfClasses } = memberOf(builder, receiver, name, node);
  if (entry.kind !== "function") throw new Unsupported(node, `${name} is not a method`);
  const result = resultFor(builder, entry, entryOf(receiver), operands, node);
  const viaHost = (): Value => {
    const passing = new Passing(builder, node);
    const [self, ...args] = [receiver, ...operands].map((operand) => passing.argumentFor(operand));
    return passing.call({ call: entry.call, self, selfClasses, args, result }, offset);
  };
  return callOnSmall(builder, name, [receiver, ...operands], result, node, viaHost) ?? viaHost();
}

export function propertyPlace(builder: Builder, receiver: Value, name: string, node: Node): Place {
  const { entry, classes: selfClasses } = memberOf(builder, receiver, name, node);
  if (entry.kind !== "property") throw new Unsupported(node, `the method ${name} is not called`);
  const access = (call: LibraryCall["call"], result: Type, operands: Value[]): Value => {
    const passing = new Passing(builder, node);
    const [self, ...args] = [receiver, ...operands].map((operand) => passing.argumentFor(operand));
    return passing.call({ call, self, selfClasses, args, result }, startOf(node));
  };
  return {
    read: () => {
      const result = resultOf(builder, entry.type, entryOf(receiver), node);
      const viaHost = (): Value => access((self) => entry.get(self), result, []);
      return callOnSmall(builder, name, [receiver], result, node, viaHost) ?? viaHost();
    },
    write: (value) => {
      const { set } = entry;
      const isNumber = entry.type.kind === "number" && (value.type.kind === "int" || value.type.kind === "number");
      if (!set || !isNumber) throw new Unsupported(node, `${name} cannot be given ${describe(value.type)}`);
      access((self, [number]) => set(self, number), UNDEFINED, [value]);
    },
  };
}

/** As the interpreter chooses: the left operand's method if it takes the right one, or else the reflected method. */
export function applyOperator(
  builder: Builder,
  operator: string,
  operands: Value[],
  node: Node,
  offset: number,
): Value {
  const [left, right] = operands;
  const candidates: [Value, Value[], string][] = right
    ? [
        [left, [right], operator],
        [right, [left], `reflected ${operator}`],
      ]
    : [[left, [], `unary ${operator}`]];
  for (const [receiver, args, tag] of candidates) {
    const name = isLibrary(receiver.type) && operatorMethod(receiver.type.entry, tag as Operator);
    if (!name || builder.compilation.live.library.isRemapped(entryOf(receiver), tag as Operator)) continue;
    const { entry } = memberOf(builder, receiver, name, node);
    const fits = entry.kind === "function" && signatureOf(builder, entry, args, node);
    if (fits) return callMethod(builder, receiver, name, args, node, offset);
  }
  throw new Unsupported(
    node,
    `${operator} is not compiled for ${operands.map(({ type }) => describe(type)).join(" and ")}`,
  );
}

export const entryOf = ({ type }: Value): ClassEntry => (type as { entry: ClassEntry }).entry;

function memberOf(
  builder: Builder,
  receiver: Value,
  name: string,
  node: Node,
): NonNullable<ReturnType<Library["memberOf"]>> {
  const member = builder.compilation.live.library.memberOf(entryOf(receiver), name);
  if (!member) throw new Unsupported(node, `${describe(receiver.type)} has no ${name} of the library's`);
  builder.compilation.expectMember(node, name);
  return member;
}

/** It emits no code. */
function signatureOf(builder: Builder, entry: FunctionEntry, operands: Operand[], node: Node): Signature | undefined {
  const probe = new Passing(builder, node);
  let written: Argument[] = [];
  builder.collect(() => {
    written = operands.map((operand) => probe.argumentFor(operand));
  });
  return signatureFor(builder, entry, written);
}

function resultFor(
  builder: Builder,
  entry: FunctionEntry,
  owner: ClassEntry | undefined,
  operands: Operand[],
  node: Node,
): Type {
  const signature = signatureOf(builder, entry, operands, node);
  if (!signature) throw new Unsupported(node, "the library's function is not compiled for these arguments");
  return resultOf(builder, signature.returns, owner, node);
}
