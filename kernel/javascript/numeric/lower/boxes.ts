// The engine's own form of a value, in arrays and fields: a tag in the high word, or a float whose high word is biased.
import type { Node } from "@babel/types";
import {
  FIRST_COUNTED_TAG,
  FLOAT_BIAS,
  IMMUTABILITY,
  OBJECT,
  TAG,
} from "../../../../bindings/quickjs/binary/layout.ts";
import { CELLS, COSTS, MOST, type Program } from "../model/program.ts";
import {
  type Content,
  describe,
  INT,
  isInEngine,
  isKnown,
  isLibrary,
  keyOf,
  NUMBER,
  type Type,
} from "../model/types.ts";
import { anyOf, type Code, type Local, not } from "../wasm/code.ts";
import type { Builder, Value } from "./builder.ts";
import { Refusal, Unsupported } from "./compilation.ts";
import { bitsOf, toGrid, toReference } from "./conversions.ts";

const BIAS: Code = ["i64.const", BigInt(FLOAT_BIAS) << 32n];

export const tagOf = (box: Code): Code => ["i32.wrap", ["i64.shr_u", box, ["i64.const", 32n]]];
const tagged = (tag: number, low: Code): Code => ["i64.or", ["i64.const", BigInt(tag) << 32n], ["i64.extend_u", low]];
/** Whether the tag is one of those from the first up to, but not including, `end`. */
export const isBelow = (tag: Code, end: number): Code => [
  "i32.lt_u",
  ["i32.sub", tag, FIRST_COUNTED_TAG],
  end - FIRST_COUNTED_TAG,
];

export const isCounted = (tag: Code): Code => isBelow(tag, TAG.int);

/** Any other NaN would read as a tag, and could pass for an object. */
export function boxedNumber(number: Code): Code {
  return ["i64.sub", bitsOf(number), BIAS];
}

export function unboxedNumber(box: Code): Code {
  return ["select", ["f64.reinterpret", ["i64.add", box, BIAS]], ["f64.convert_s", ["i32.wrap", box]], tagOf(box)];
}

/** Reads the value at `slot`, and leaves unless it is what `content` is guessed to be. */
export function load(builder: Builder, slot: Code, content: Content, node: Node): Value {
  const { compilation } = builder;
  const guessed = compilation.typeIn(content) ?? INT;
  const type = guessed.kind === "int" && !compilation.mayGuess(content.key) ? NUMBER : guessed;
  const box = builder.temporary("i64", ["i64.load", 0, slot]);
  const tag = builder.temporary("i32", ["i32.load", 4, slot]);
  const low = builder.temporary("i32", ["i32.wrap", box]);
  const more = type.kind === "int" ? { guess: content.key } : { isPassing: true };
  const cause = {
    kind: "surprise",
    node,
    reason: `${builder.textOf(node)} is not ${describe(type)}`,
    ...more,
  } as const;
  if (type.kind === "number") {
    const number = builder.temporary("f64", ["f64.reinterpret", ["i64.add", box, BIAS]]);
    builder.when(isBelow(tag, TAG.float), () => {
      builder.leaveIf(tag, cause);
      builder.emit(["set", number, ["f64.convert_s", low]]);
    });
    return { type, code: number };
  }
  if (isKnown(type)) throw new Unsupported(node, `${builder.textOf(node)} is ${describe(type)}`);
  builder.leaveIf(["i32.ne", tag, type.kind in TAG ? TAG[type.kind as keyof typeof TAG] : TAG.object], cause);
  if (isInEngine(type)) checkShape(builder, low, type, () => builder.leave(cause));
  if (!isLibrary(type)) return { type, code: low };
  const library = { kind: "library", entry: type.entry } as const;
  builder.store("i64", CELLS.arguments, box);
  const object = builder.value(
    library,
    compilation.callHost({ name: "hostOf", type: library }, "references", [], keyOf(library)),
  );
  builder.leaveIfFailed(cause);
  return type.kind === "grid" ? { type, code: toGrid(builder, object, type, node) } : object;
}

/** No shape changes while compiled code runs, so the host looks only at one that differs from the last. */
function checkShape(builder: Builder, object: Code, type: Program["shapes"][number], leave: () => void): void {
  const { compilation } = builder;
  const { shapes } = compilation.pass;
  const isSame = (known: Type): boolean =>
    type.kind === "array" ? known.kind === "array" : keyOf(known) === keyOf(type);
  const index = shapes.some(isSame) ? shapes.findIndex(isSame) : shapes.push(type) - 1;
  if (index === MOST.shapes) throw new Refusal("too many kinds of object are used");
  const isOther = anyOf(
    ["i32.ne", ["i32.load", OBJECT.shape, object], builder.word(CELLS.shapes + 4 * index)],
    ["i32.ne", ["i32.load16_u", OBJECT.classId, object], compilation.live.classIdOf(type)],
  );
  builder.when(isOther, () =>
    builder.when(not(compilation.callHost({ name: "fits" }, "integers", [index, object], "fits")), leave),
  );
  if (type.kind !== "typed" || !compilation.knows(`writes ${type.name}`)) return;
  const buffer = IMMUTABILITY.path.reduce((at, offset): Code => ["i32.load", offset, at], object);
  builder.when(["i32.load8_u", IMMUTABILITY.flag, buffer], leave);
}

/** A value in the engine's form. An object's count has not been raised yet. */
export interface Box {
  code: Code;
  object?: Code;
}

/** `content` learns that such a value is stored in it. */
export function boxed(builder: Builder, value: Value, content: Content | undefined, node: Node): Box {
  const { type, code } = value;
  if (isKnown(type)) throw new Unsupported(node, `storing ${describe(type)} is not compiled`);
  if (content && type.kind !== "undefined") builder.compilation.widen(content, type);
  if (type.kind === "number") return { code: boxedNumber(code) };
  if (!isInEngine(type) && !isLibrary(type)) return { code: tagged(TAG[type.kind], code) };
  let object = code;
  if (isLibrary(type)) {
    const reference = toReference(builder, value);
    builder.emit(["drop", builder.compilation.callHost({ name: "guestOf" }, "references", [reference], "guestOf")]);
    object = madeByEngine(builder);
  }
  return { code: tagged(TAG.object, object), object };
}

/** Writes to a slot that holds nothing yet. */
export function initialize(builder: Builder, slot: Code, { code, object }: Box): void {
  if (object !== undefined) builder.emit(["i32.store", 0, object, ["i32.add", ["i32.load", 0, object], 1]]);
  builder.emit(["i64.store", 0, slot, code]);
  builder.noteChange();
}

export function replace(builder: Builder, slot: Code, box: Box, node: Node): void {
  if (box.object !== undefined) release(builder, slot);
  else builder.surpriseIf(isCounted(["i32.load", 4, slot]), node, "a number takes the place of an object or text");
  initialize(builder, slot, box);
}

/** Gives up the slot's hold on its value. Locals may still point to that, so it is freed when the run is over. */
export function release(builder: Builder, slot: Code): void {
  builder.when(isCounted(["i32.load", 4, slot]), () => {
    const count = builder.temporary("i32", builder.word(CELLS.heldCount));
    builder.leaveIf(["i32.eq", count, MOST.held], { kind: "routine" });
    builder.emit(["i64.store", builder.address(CELLS.held), ["i32.shl", count, 3], ["i64.load", 0, slot]]);
    builder.store("i32", CELLS.heldCount, ["i32.add", count, 1]);
  });
}

/** Has the engine run `source`, a function of ours that runs no code of a script's. Gives the object that it returns. */
export function callEngine(builder: Builder, source: string, args: Box[], node: Node): Code {
  if (args.length > MOST.arguments) throw new Unsupported(node, "the list is too long");
  for (const [index, { code }] of args.entries()) builder.store("i64", CELLS.arguments + 8 * index, code);
  const service = { name: "engine", source, argumentCount: args.length } as const;
  builder.emit(["drop", builder.compilation.callHost(service, "integers", [], `${args.length} ${source}`)]);
  return madeByEngine(builder);
}

export function madeByEngine(builder: Builder): Local {
  builder.cost += COSTS.engine;
  builder.compilation.learn("calls the engine");
  builder.leaveIfFailed({ kind: "routine" });
  return builder.temporary("i32", builder.word(CELLS.result));
}
