import type { Node } from "@babel/types";
import { SMALL_GUESS } from "../model/feedback.ts";
import { CELLS, DESCRIPTOR, type Service } from "../model/program.ts";
import { describe, type GridType, isNumeric, keyOf, type Type } from "../model/types.ts";
import { type Code, float, not } from "../wasm/code.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";

/** The value as a type that `Compilation.join` gave for it, or a library object as a grid. */
export function coerce(builder: Builder, value: Value, type: Type, node: Node): Code {
  if (type.kind === "number") return toFloat(value, node);
  if (type.kind === "library") return toReference(builder, value);
  if (type.kind === "small") return toRecord(builder, value, node);
  if (type.kind === "grid" && keyOf(type) !== keyOf(value.type)) return toGrid(builder, value, type, node);
  return value.code;
}

/** Booleans count as 0 and 1, as they do in arithmetic. */
export function toFloat({ type, code }: Value, node: Node): Code {
  if (type.kind === "number") return code;
  if (type.kind !== "int" && type.kind !== "boolean")
    throw new Unsupported(node, `${describe(type)} is used as a number`);
  return typeof code === "number" ? float(code) : ["f64.convert_s", code];
}

/** The language's ToInt32. */
export function toInt32(builder: Builder, value: Value, node: Node): Code {
  if (value.type.kind === "int" || value.type.kind === "boolean") return value.code;
  if (value.whole) return value.whole.low;
  const number = toFloat(value, node);
  const result = builder.temporary("i32", ["i32.wrap", ["i64.trunc_sat", number]]);
  builder.when(["f64.ge", ["f64.abs", number], float(2 ** 63)], () => {
    builder.store("f64", CELLS.arguments, number);
    builder.emit(["set", result, builder.compilation.callHost({ name: "toInt32" }, "integers", [], "toInt32")]);
  });
  return result;
}

/** An index, which the caller compares with the length as an unsigned number. */
export function toIndex(builder: Builder, value: Value, node: Node): Code {
  if (!isNumeric(value.type)) throw new Unsupported(node, `${describe(value.type)} is used as an index`);
  if (value.type.kind === "int") return value.code;
  const index = builder.temporary("i32", ["i32.wrap", ["i64.trunc_sat", value.code]]);
  builder.surpriseIf(["f64.ne", ["f64.convert_s", index], value.code], node, "an index is not a whole number");
  return index;
}

export function checkIndex(builder: Builder, index: Code, count: Code, node: Node): void {
  builder.surpriseIf(["i32.ge_u", index, count], node, "an index is out of range");
}

export function truthOf(builder: Builder, { type, code }: Value): Code {
  if (type.kind === "boolean") return code;
  if (type.kind === "int") return not(not(code));
  // Neither zero nor NaN passes.
  if (type.kind === "number") return ["f64.gt", ["f64.abs", code], float(0)];
  const known = builder.compilation.valueOf(type);
  return Number(known === false || !!known);
}

/** The bits of a float. Those of a NaN are the ones that the interpreter has. No branch is needed on integers. */
export function bitsOf(number: Code): Code {
  return ["select", ["i64.reinterpret", number], ["i64.const", 0x7ff8n << 48n], ["f64.eq", number, number]];
}

/** As `Math.round`: halves go up. */
export function rounded(builder: Builder, number: Code): Code {
  const above = builder.temporary("f64", ["f64.ceil", number]);
  return ["select", ["f64.sub", above, float(1)], above, ["f64.gt", ["f64.sub", above, float(0.5)], number]];
}

export function toReference(builder: Builder, { type, code }: Value): Code {
  if (type.kind !== "grid" && type.kind !== "small") return code;
  const { compilation } = builder;
  const isVector = compilation.live.library.rankOf(type.entry) === 1;
  const service: Service = type.kind === "grid" ? { name: "objectOf" } : { name: "objectOfRecord", isVector };
  builder.store("i32", CELLS.arguments, code);
  return builder.temporary("ref", compilation.callHost(service, "references", [], `${service.name} ${isVector}`));
}

/** A grid's descriptor remembers its record, so a matrix that a loop only reads is copied once. */
export function toRecord(builder: Builder, value: Value, node: Node): Code {
  const { type, code } = value;
  if (type.kind === "small") return code;
  const copy = (): Code => {
    const object = toReference(builder, value);
    builder.emit(["drop", builder.compilation.callHost({ name: "recordOf" }, "references", [object], "recordOf")]);
    return checkedSmall(builder, builder.word(CELLS.result), node);
  };
  if (type.kind !== "grid") return copy();
  const known: Code = ["i32.load", DESCRIPTOR.record, code];
  builder.when(not(known), () => builder.emit(["i32.store", DESCRIPTOR.record, code, copy()]));
  return builder.temporary("i32", known);
}

/** Leaves if `attempt` gives 0. */
export function checkedSmall(builder: Builder, attempt: Code, node: Node): Code {
  const result = builder.temporary("i32", attempt);
  builder.surpriseIf(not(result), node, "a vector or a matrix is not small", { guess: SMALL_GUESS });
  return result;
}

export function toGrid(builder: Builder, value: Value, type: GridType, node: Node): Code {
  const object = toReference(builder, value);
  builder.emit(["drop", builder.compilation.callHost({ name: "describe", type }, "references", [object], keyOf(type))]);
  const reason = `${describe(type)} of ${type.elementType} has changed its type, or many have been made`;
  builder.leaveIfFailed({ kind: "surprise", node, reason });
  return builder.temporary("i32", builder.word(CELLS.result));
}
