// `sort` in numeric order, as a median filter does it for each pixel.
import type { Node } from "@babel/types";
import { OBJECT, TAG } from "../../../../bindings/quickjs/binary/layout.ts";
import { unwrap } from "../../compiler/ast.ts";
import { anyOf, type Code, type Label, local, not, repeat, type WasmFunction } from "../wasm/code.ts";
import { checkDense, countOf, expectMethod } from "./arrays.ts";
import { boxed, callEngine, isBelow, tagOf, unboxedNumber } from "./boxes.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";

const LONGEST_BY_INSERTION = 64;
const COMPARATORS = { none: "", ascending: "(x, y) => x - y", descending: "(x, y) => y - x" };
const OUTCOMES = { notNumbers: 0, sorted: 1, leftToEngine: 2 };

export function lowerSort(builder: Builder, array: Value, args: Node[], node: Node): Value {
  const order = args.length === 0 ? "none" : args.length === 1 && orderOf(unwrap(args[0]));
  const isPlain = array.type.kind === "array";
  if (!order || (isPlain && order === "none")) {
    throw new Unsupported(node, "sort is compiled with (a, b) => a - b or b - a only");
  }
  expectMethod(builder, array, "sort", node);
  const byEngine = (): void => {
    callEngine(builder, `(a) => { a.sort(${COMPARATORS[order]}); }`, [boxed(builder, array, undefined, node)], node);
  };
  if (isPlain) {
    checkDense(builder, array, node);
    const kernel = insertionSort(order === "ascending" ? "f64.gt" : "f64.lt");
    const outcome = builder.temporary("i32", [
      "call",
      kernel,
      ["i32.load", OBJECT.elements, array.code],
      countOf(array),
    ]);
    builder.surpriseIf(["i32.eq", outcome, OUTCOMES.notNumbers], node, "what is sorted is not all numbers");
    builder.when(["i32.eq", outcome, OUTCOMES.leftToEngine], byEngine);
  } else byEngine();
  builder.noteChange();
  return array;
}

function orderOf(comparator: Node): "ascending" | "descending" | undefined {
  if (comparator.type !== "ArrowFunctionExpression" || comparator.async) return undefined;
  const body = unwrap(comparator.body);
  if (body.type !== "BinaryExpression" || body.operator !== "-") return undefined;
  const namesOf = (nodes: Node[]): string[] => nodes.flatMap((one) => (one.type === "Identifier" ? [one.name] : []));
  const [parameters, terms] = [namesOf(comparator.params), namesOf([body.left, body.right])];
  if (comparator.params.length !== 2 || parameters.length !== 2) return undefined;
  if (`${terms}` === `${parameters}`) return "ascending";
  return `${terms}` === `${parameters.toReversed()}` ? "descending" : undefined;
}

/** It is stable, as the engine's sort is. With a NaN the order depends on the algorithm, so the engine has to do it. */
function insertionSort(comesLater: "f64.gt" | "f64.lt"): WasmFunction {
  const [elements, count, slot, hasNaN] = Array.from({ length: 4 }, () => local("i32"));
  const [box, before] = [local("i64"), local("i64")];
  const take = (index: Code): Code[] => [
    ["set", slot, ["i32.add", elements, ["i32.shl", index, 3]]],
    ["set", box, ["i64.load", 0, slot]],
  ];
  const scan = (index: Code): Code[] => [
    ...take(index),
    ["if", tagOf(box), [["if", isBelow(tagOf(box), TAG.float), [["return", OUTCOMES.notNumbers]]]]],
    ["set", hasNaN, anyOf(hasNaN, ["f64.ne", unboxedNumber(box), unboxedNumber(box)])],
  ];
  const [placed, further]: Label[] = [{ name: "placed" }, { name: "further" }];
  const moveUp: Code[] = [
    ["br_if", placed, ["i32.eq", slot, elements]],
    ["set", before, ["i64.load", 0, ["i32.sub", slot, 8]]],
    ["br_if", placed, not([comesLater, unboxedNumber(before), unboxedNumber(box)])],
    ["i64.store", 0, slot, before],
    ["set", slot, ["i32.sub", slot, 8]],
    ["br", further],
  ];
  const body: Code[] = [
    repeat(count, scan),
    ["if", anyOf(hasNaN, ["i32.gt_u", count, LONGEST_BY_INSERTION]), [["return", OUTCOMES.leftToEngine]]],
    repeat(count, (index) => [
      ...take(index),
      ["block", placed, [["loop", further, moveUp]]],
      ["i64.store", 0, slot, box],
    ]),
    OUTCOMES.sorted,
  ];
  return { parameters: [elements, count], result: "i32", body };
}
