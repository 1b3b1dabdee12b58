// Typed arrays and plain arrays, which lie in the engine's memory.
import type { Node } from "@babel/types";
import { OBJECT, OBJECT_FLAGS, TAG } from "../../../../bindings/quickjs/binary/layout.ts";
import { type ArrayType, describe, INT, isNumeric, NUMBER, type Type } from "../model/types.ts";
import { type Access, type Code, float, type Label, not } from "../wasm/code.ts";
import { unsigned } from "./arithmetic.ts";
import { type Box, boxed, callEngine, initialize, isCounted, load, release, replace } from "./boxes.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { bitsOf, checkIndex, toFloat, toIndex, toInt32 } from "./conversions.ts";
import { makeLiteral } from "./literals.ts";
import type { Place } from "./variables.ts";

const GROWABLE_FLAGS = OBJECT_FLAGS.extensible | OBJECT_FLAGS.dense;
const NINE_STORES = Array.from({ length: 9 }, (_, at) => `a[${at}] = 0`);
/** The engine would grow a list six times for the pixels of a 3×3 window. It keeps the room of one that is emptied. */
const MAKE_FIRST_ROOM = `if (a.length === 0) try { ${NINE_STORES} } finally { a.length = 0; }`;

interface Layout {
  /** The logarithm of an element's bytes. */
  shift: number;
  load: Access;
  store: Access;
}

export const LAYOUTS: Record<string, Layout> = {
  Float64Array: { shift: 3, load: "f64.load", store: "i64.store" },
  Float32Array: { shift: 2, load: "f32.load", store: "f32.store" },
  Int32Array: { shift: 2, load: "i32.load", store: "i32.store" },
  Uint32Array: { shift: 2, load: "i32.load", store: "i32.store" },
  Int16Array: { shift: 1, load: "i32.load16_s", store: "i32.store16" },
  Uint16Array: { shift: 1, load: "i32.load16_u", store: "i32.store16" },
  Int8Array: { shift: 0, load: "i32.load8_s", store: "i32.store8" },
  Uint8Array: { shift: 0, load: "i32.load8_u", store: "i32.store8" },
  Uint8ClampedArray: { shift: 0, load: "i32.load8_u", store: "i32.store8" },
};

export const isArray = ({ kind }: Type): boolean => kind === "array" || kind === "typed";
/** A plain array with holes may be longer. One that the engine keeps as a table has none. */
export const countOf = (array: Value): Code => ["i32.load", OBJECT.elementCount, array.code];

export function readElement(builder: Builder, arrayName: string, address: Code): Value {
  const element: Code = [LAYOUTS[arrayName].load, 0, address];
  if (arrayName === "Float64Array") return builder.value(NUMBER, element);
  if (arrayName === "Float32Array") return builder.value(NUMBER, ["f64.promote", element]);
  const int = builder.value(INT, element);
  return arrayName === "Uint32Array" ? unsigned(builder, int.code) : int;
}

/** `code` is a float for an array of floats, and an int for any other. */
export function writeElement(builder: Builder, arrayName: string, address: Code, code: Code): void {
  const bits = arrayName.startsWith("Float") ? bitsOf(code) : code;
  builder.emit([
    LAYOUTS[arrayName].store,
    0,
    address,
    arrayName === "Float32Array" ? ["f32.demote", ["f64.reinterpret", bits]] : bits,
  ]);
  builder.noteChange();
}

/** Limits a float that has been rounded, and takes NaN for 0. */
export function saturated(whole: Code, min: number, max: number): Code {
  return ["i32.wrap", ["i64.trunc_sat", ["f64.min", ["f64.max", whole, float(min)], float(max)]]];
}

export function elementPlace(builder: Builder, array: Value, key: Value, node: Node): Place {
  const { type } = array;
  const index = toIndex(builder, key, node);
  const addressOf = (shift: number): Code => {
    checkIndex(builder, index, countOf(array), node);
    return slotAt(builder, array, index, shift);
  };
  if (type.kind === "typed") {
    const { name } = type;
    return {
      isMissing: () => ["i32.ge_u", index, countOf(array)],
      read: () => readElement(builder, name, addressOf(LAYOUTS[name].shift)),
      write: (value) => {
        builder.compilation.learn(`writes ${name}`);
        const number = toFloat(value, node);
        const clamped = name === "Uint8ClampedArray" && saturated(["f64.nearest", number], 0, 255);
        const code = name.startsWith("Float") ? number : clamped || toInt32(builder, value, node);
        writeElement(builder, name, addressOf(LAYOUTS[name].shift), code);
      },
    };
  }
  const { element } = type as ArrayType;
  return {
    isMissing: () => {
      // The same guard finds elements on the prototypes.
      builder.compilation.learn("calls the engine");
      checkGrowable(builder, array, node);
      const isMissing = builder.temporary("i32", ["i32.ge_u", index, countOf(array)]);
      builder.when(not(isMissing), () =>
        builder.emit(["set", isMissing, ["i32.eq", ["i32.load", 4, slotAt(builder, array, index, 3)], TAG.undefined]]),
      );
      return isMissing;
    },
    read: () => load(builder, addressOf(3), element, node),
    write: (value) => {
      const box = boxed(builder, value, element, node);
      builder.when(
        ["i32.lt_u", index, countOf(array)],
        () => replace(builder, slotAt(builder, array, index, 3), box, node),
        () => {
          builder.surpriseIf(["i32.ne", index, countOf(array)], node, "an element is set beyond the end of an array");
          appendBoxes(builder, array, [box], node);
        },
      );
    },
  };
}

export function lengthOf(builder: Builder, array: Value, node: Node): Value {
  if (array.type.kind === "typed") {
    builder.compilation.expectBuiltIn(node, `${array.type.name}.prototype`, "length", "TypedArray.length");
    return builder.value(INT, countOf(array));
  }
  const slot = lengthSlot(array);
  builder.surpriseIf(["i32.ne", ["i32.load", 4, slot], TAG.int], node, "an array is too long");
  return builder.value(INT, ["i32.load", 0, slot]);
}

/** For `for…of` and destructuring, which compiled code does by index. */
export function expectIteration(builder: Builder, type: Type, node: Node, kind: "values" | "entries" = "values"): void {
  const { compilation } = builder;
  if (!isArray(type)) throw new Unsupported(node, `going through ${describe(type)} is not compiled here`);
  const [holder, family] = namesOf(type);
  compilation.expectBuiltIn(
    node,
    `${holder}.prototype`,
    kind === "values" ? "[Symbol.iterator]" : kind,
    `${family}.${kind}`,
  );
  compilation.expectBuiltIn(node, "ArrayIterator", "next", "ArrayIterator.next");
  compilation.expectBuiltIn(node, "ArrayIterator", "return", "");
}

export function callArrayMethod(
  builder: Builder,
  array: Value,
  name: string,
  lowerArguments: () => Value[],
  node: Node,
): Value {
  const { type } = array;
  const isPlain = type.kind === "array";
  const unsupported = new Unsupported(node, `this use of ${name} on ${describe(type)} is not compiled`);
  if (name !== "fill" && !(isPlain && ["push", "pop", "shift"].includes(name))) throw unsupported;
  const args = lowerArguments();
  const self = boxed(builder, array, undefined, node);
  if (name === "fill" && args.length === 1 && (isPlain || isNumeric(args[0].type))) {
    expectMethod(builder, array, name, node);
    if (isPlain) checkFillable(builder, array, node);
    callEngine(
      builder,
      "(a, v) => { a.fill(v); }",
      [self, boxed(builder, args[0], isPlain ? type.element : undefined, node)],
      node,
    );
    builder.noteChange();
    return array;
  }
  if (!isPlain || name === "fill") throw unsupported;
  expectMethod(builder, array, name, node);
  checkDense(builder, array, node);
  if (name !== "push") return takeEnd(builder, array, type, name, node);
  append(builder, array, args, node);
  return builder.value(INT, countOf(array));
}

export function expectMethod({ compilation }: Builder, { type }: Value, name: string, node: Node): void {
  const [holder, family] = namesOf(type);
  compilation.expectBuiltIn(node, `${holder}.prototype`, name, `${family}.${name}`);
}

/** `map` and its like ask the array's class what to make. */
export function expectSpecies({ compilation }: Builder, { type }: Value, node: Node): void {
  const [holder, family] = namesOf(type);
  compilation.expectBuiltIn(node, `${holder}.prototype`, "constructor", holder);
  compilation.expectBuiltIn(node, holder, "[Symbol.species]", `${family}.species`);
}

function namesOf(type: Type): [holder: string, family: string] {
  return type.kind === "typed" ? [type.name, "TypedArray"] : ["Array", "Array"];
}

export function checkDense(builder: Builder, array: Value, node: Node): void {
  checkGrowable(builder, array, node);
  builder.surpriseIf(["i32.ne", lengthOf(builder, array, node).code, countOf(array)], node, "an array has holes");
}

export function newArray(builder: Builder, elements: Value[], node: Node): Value {
  const element = builder.compilation.content(`elements ${builder.keyOf(node)}`);
  const boxes = elements.map((value) => boxed(builder, value, element, node));
  return {
    type: { kind: "array", element },
    code: makeLiteral(builder, "array", (parts) => `[${parts}]`, boxes, node),
  };
}

/** `new Float64Array(n)` or `new Array(n)`. Undefined for any other constructor. */
export function constructArray(builder: Builder, name: string, args: Value[], node: Node): Value | undefined {
  if (!(name === "Array" || name in LAYOUTS) || args.length !== 1 || !isNumeric(args[0].type)) return undefined;
  const { compilation } = builder;
  const type: Box = {
    code: ["i64.const", (BigInt(TAG.object) << 32n) + BigInt(compilation.live.builtIns.addressOf(name))],
  };
  const code = callEngine(builder, "(C, n) => new C(n)", [type, boxed(builder, args[0], undefined, node)], node);
  if (name !== "Array") return { type: { kind: "typed", name }, code };
  return { type: { kind: "array", element: compilation.content(`elements ${builder.keyOf(node)}`) }, code };
}

const lengthSlot = (array: Value): Code => ["i32.load", OBJECT.fields, array.code];

function slotAt(builder: Builder, array: Value, index: Code, shift: number): Code {
  return builder.temporary("i32", ["i32.add", ["i32.load", OBJECT.elements, array.code], ["i32.shl", index, shift]]);
}

function checkGrowable(builder: Builder, array: Value, node: Node): void {
  const flags: Code = ["i32.and", ["i32.load8_u", OBJECT.flags, array.code], GROWABLE_FLAGS];
  builder.surpriseIf(["i32.ne", flags, GROWABLE_FLAGS], node, "an array has gaps, or cannot grow");
}

/** The engine would free the objects that it overwrites, while locals may still point to them. */
function checkFillable(builder: Builder, array: Value, node: Node): void {
  checkGrowable(builder, array, node);
  const index = builder.temporary("i32", 0);
  const top: Label = { name: "scan" };
  const scan = builder.collect(() =>
    builder.when(["i32.lt_u", index, countOf(array)], () => {
      const tag: Code = ["i32.load", 4, slotAt(builder, array, index, 3)];
      builder.surpriseIf(isCounted(tag), node, "an array of objects or text is filled");
      builder.emit(["set", index, ["i32.add", index, 1]], ["br", top]);
    }),
  );
  builder.emit(["loop", top, scan]);
}

export function append(builder: Builder, array: Value, values: Value[], node: Node): void {
  const { element } = array.type as ArrayType;
  appendBoxes(
    builder,
    array,
    values.map((value) => boxed(builder, value, element, node)),
    node,
  );
}

/** Adds after the last element. Where there is no room, the engine does it. */
function appendBoxes(builder: Builder, array: Value, boxes: Box[], node: Node): void {
  builder.compilation.learn("calls the engine");
  checkGrowable(builder, array, node);
  const count = builder.temporary("i32", countOf(array));
  const grown = builder.temporary("i32", ["i32.add", count, boxes.length]);
  const { cost } = builder;
  const length = lengthOf(builder, array, node).code;
  builder.when(
    ["i32.gt_u", grown, ["i32.load", OBJECT.capacity, array.code]],
    () => {
      const stores = boxes.map((_, at) => `a[i + ${at}] = v${at}`);
      const source = `(a, i, ${boxes.map((_, at) => `v${at}`)}) => { ${MAKE_FIRST_ROOM} ${stores}; }`;
      const head = [array, { type: INT, code: count }].map((value) => boxed(builder, value, undefined, node));
      callEngine(builder, source, [...head, ...boxes], node);
    },
    () => {
      for (const [at, box] of boxes.entries())
        initialize(builder, slotAt(builder, array, ["i32.add", count, at], 3), box);
      builder.emit(["i32.store", OBJECT.elementCount, array.code, grown]);
      builder.when(["i32.gt_u", grown, length], () => builder.emit(["i32.store", 0, lengthSlot(array), grown]));
    },
  );
  builder.noteChange();
  builder.cost = cost;
}

/** `pop` or `shift`. */
function takeEnd(builder: Builder, array: Value, { element }: ArrayType, name: string, node: Node): Value {
  builder.surpriseIf(not(countOf(array)), node, "an array is empty");
  const last = builder.temporary("i32", ["i32.sub", countOf(array), 1]);
  const slot = slotAt(builder, array, name === "pop" ? last : 0, 3);
  const value = load(builder, slot, element, node);
  release(builder, slot);
  if (name === "shift") builder.emit(["memory.copy", slot, ["i32.add", slot, 8], ["i32.shl", last, 3]]);
  builder.emit(["i32.store", OBJECT.elementCount, array.code, last], ["i32.store", 0, lengthSlot(array), last]);
  // Moving a long queue takes as long as many turns.
  if (name === "shift") builder.emit(["set", builder.fuel, ["i32.sub", builder.fuel, last]]);
  builder.usesFuel ||= name === "shift";
  builder.noteChange();
  return value;
}
