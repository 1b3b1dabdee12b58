// Work on all of an array at once: copies, spreading and searching. None of it changes anything.
import type { Node } from "@babel/types";
import { COSTS, POLLS } from "../model/program.ts";
import { type ArrayType, BOOLEAN, INT, isInEngine, isLibrary, isNumeric, NUMBER } from "../model/types.ts";
import { type Code, float, type Label, not } from "../wasm/code.ts";
import { equality } from "./arithmetic.ts";
import { checkDense, countOf, elementPlace, expectIteration, expectMethod, expectSpecies } from "./arrays.ts";
import { boxed, callEngine } from "./boxes.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { toFloat } from "./conversions.ts";
import { makeLiteral } from "./literals.ts";

/** New arrays of these lengths, which are those of points and states, come from the pools. */
const POOLED_LENGTHS = [2, 3, 4];
/** The engine refuses a call with more than about this many. */
const MOST_SPREAD_ARGUMENTS = 60_000;

/** An item of a list or of a call's arguments, as written. */
export interface Item {
  value: Value;
  isSpread: boolean;
}

/**
 * A loop within one step. Gives the index at which the body stopped it, or -1. It never pauses, since the interpreter
 * would have to begin again.
 */
export function forEachIndex(
  builder: Builder,
  first: number,
  end: Code,
  body: (index: Value, stopIf: (test: Code) => void) => void,
): Code {
  const index = builder.temporary("i32", first);
  const [top, done]: Label[] = [{ name: "top" }, { name: "done" }];
  const outerCost = builder.cost;
  const turn = builder.collect(() => {
    builder.emit([
      "if",
      ["i32.ge_u", index, end],
      [
        ["set", index, -1],
        ["br", done],
      ],
    ]);
    body({ type: INT, code: index }, (test) => builder.emit(["br_if", done, test]));
    builder.poll(POLLS.call, builder.cost - outerCost + COSTS.expression, { kind: "routine" });
    builder.emit(["set", index, ["i32.add", index, 1]], ["br", top]);
  });
  builder.emit(["block", done, [["loop", top, turn]]]);
  return index;
}

export function denseCountOf(builder: Builder, array: Value, node: Node): Code {
  if (array.type.kind === "array") checkDense(builder, array, node);
  // One whose buffer is gone looks empty, but throws.
  else builder.surpriseIf(not(countOf(array)), node, "a typed array is empty");
  return builder.temporary("i32", countOf(array));
}

/** A pool would keep objects alive, so only arrays for numbers come from one. */
export function newZeros(builder: Builder, type: ArrayType, count: Code, node: Node): Code {
  const { compilation } = builder;
  const element = compilation.typeIn(type.element) ?? INT;
  const list = builder.temporary("i32", 0);
  const zero = boxed(builder, { type: INT, code: 0 }, undefined, node);
  for (const length of isInEngine(element) || isLibrary(element) ? [] : POOLED_LENGTHS) {
    const zeros = Array.from({ length }, () => zero);
    builder.when(["i32.eq", count, length], () =>
      builder.emit(["set", list, makeLiteral(builder, "array", (parts) => `[${parts}]`, zeros, node)]),
    );
  }
  expectMethod(builder, { type, code: list }, "fill", node);
  const length = boxed(builder, { type: INT, code: count }, undefined, node);
  builder.when(not(list), () =>
    builder.emit([
      "set",
      list,
      callEngine(builder, "(n) => { const a = []; a.length = n; return a.fill(0); }", [length], node),
    ]),
  );
  return list;
}

export function slice(builder: Builder, array: Value, ends: Value[], node: Node): Value {
  if (ends.length > 2 || !ends.every(({ type }) => isNumeric(type)))
    throw new Unsupported(node, "this use of slice is not compiled");
  expectMethod(builder, array, "slice", node);
  expectSpecies(builder, array, node);
  denseCountOf(builder, array, node);
  const boxes = [array, ...ends].map((value) => boxed(builder, value, undefined, node));
  return { type: array.type, code: callEngine(builder, "(a, from, to) => a.slice(from, to)", boxes, node) };
}

/** `indexOf` or `includes`. */
export function search(builder: Builder, array: Value, name: string, args: Value[], node: Node): Value {
  const [wanted] = args;
  if (args.length !== 1 || !isNumeric(wanted.type))
    throw new Unsupported(node, `${name} is compiled for a number only`);
  expectMethod(builder, array, name, node);
  const number = toFloat(wanted, node);
  if (name === "includes") builder.surpriseIf(["f64.ne", number, number], node, "NaN is looked for");
  const found = forEachIndex(builder, 0, denseCountOf(builder, array, node), (index, stopIf) =>
    stopIf(equality(builder, elementPlace(builder, array, index, node).read(), wanted, true, node)),
  );
  return name === "includes" ? builder.value(BOOLEAN, ["i32.ge_s", found, 0]) : { type: INT, code: found };
}

/** An array literal with `...` in it. Its items have been evaluated without any change in between. */
export function newJoinedArray(builder: Builder, items: Item[], node: Node): Value {
  const { compilation } = builder;
  const element = compilation.content(`elements ${builder.keyOf(node)}`);
  const boxes = items.map(({ value, isSpread }) => {
    if (!isSpread) return boxed(builder, value, element, node);
    expectIteration(builder, value.type, node);
    denseCountOf(builder, value, node);
    const spread = value.type.kind === "array" ? compilation.typeIn(value.type.element) : NUMBER;
    if (spread) compilation.widen(element, spread);
    return boxed(builder, value, undefined, node);
  });
  const list = items.map(({ isSpread }, at) => `${isSpread ? "..." : ""}v${at}`);
  const source = `(${items.map((_, at) => `v${at}`)}) => [${list}]`;
  return { type: { kind: "array", element }, code: callEngine(builder, source, boxes, node) };
}

/** `Math.min` or `Math.max` with `...` among its arguments. */
export function extremeOf(builder: Builder, isMax: boolean, items: Item[], node: Node): Value {
  const best = builder.temporary("f64", float(isMax ? -Infinity : Infinity));
  const offer = (value: Value): void =>
    builder.emit(["set", best, [isMax ? "f64.max" : "f64.min", best, toFloat(value, node)]]);
  for (const { value, isSpread } of items) {
    if (!isSpread) {
      offer(value);
      continue;
    }
    expectIteration(builder, value.type, node);
    const count = denseCountOf(builder, value, node);
    builder.surpriseIf(
      ["i32.gt_u", count, Math.floor(MOST_SPREAD_ARGUMENTS / items.length)],
      node,
      "a list is too long to spread",
    );
    forEachIndex(builder, 0, count, (index) => offer(elementPlace(builder, value, index, node).read()));
  }
  return { type: NUMBER, code: best };
}
