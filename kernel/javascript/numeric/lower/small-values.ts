// The calls of the library that compiled code does by itself, as long as the vectors and matrices in them prove small.
import type { Node } from "@babel/types";
import { SMALLEST_SAFE_SQUARES } from "../../../../stdlib/linalg/arrays/reductions.ts";
import { SMALL_GUESS } from "../model/feedback.ts";
import { CELLS, COSTS } from "../model/program.ts";
import { isLibrary, isNumeric, kindOf, NUMBER, type Type } from "../model/types.ts";
import { allOf, type Code, float, not } from "../wasm/code.ts";
import type { Builder, Value } from "./builder.ts";
import { checkedSmall, coerce, toFloat, toRecord } from "./conversions.ts";
import type { Operand } from "./library-calls.ts";
import { rowsOf, setElement } from "./records.ts";
import type { Arithmetic } from "./small-kernels.ts";

/** Gives a record, or for a call that gives a number, 1. */
type Lowering = (builder: Builder, operands: Code[], shapes: string) => Code;

const elementWise =
  (operator: Arithmetic, order?: "reversed"): Lowering =>
  ({ compilation }, operands, shapes) => {
    const sides = [...shapes].map((shape) => (shape === "n" ? "f64" : "i32"));
    const { kernels } = compilation;
    return order
      ? kernels.combine(operator, sides.toReversed(), operands.toReversed())
      : kernels.combine(operator, sides, operands);
  };

const scaled =
  (factor: number): Lowering =>
  (builder, [record], shapes) =>
    elementWise("f64.mul")(builder, [record, float(factor)], `${shapes}n`);

const dot: Lowering = ({ compilation }, operands) => compilation.kernels.dot(operands);
const product: Lowering = ({ compilation }, operands, shapes) => compilation.kernels.product(shapes === "mv", operands);
const transpose: Lowering = ({ compilation }, operands) => compilation.kernels.transpose(operands);
const ALIKE = "vv mm vn mn";

/** A method's names, the operands that it is compiled for (vector, matrix or number, the receiver first), and how. */
const METHODS: [names: string, shapes: string, lower: Lowering][] = [
  ["add", ALIKE, elementWise("f64.add")],
  ["sub", ALIKE, elementWise("f64.sub")],
  ["subFrom", ALIKE, elementWise("f64.sub", "reversed")],
  ["div", ALIKE, elementWise("f64.div")],
  ["divInto", ALIKE, elementWise("f64.div", "reversed")],
  ["mulElements", ALIKE, elementWise("f64.mul")],
  ["mul premul", "vn mn", elementWise("f64.mul")],
  ["mul", "mm mv vm", product],
  ["mul dot", "vv", dot],
  ["cross", "vv", ({ compilation }, operands) => compilation.kernels.cross(operands)],
  ["neg", "v m", scaled(-1)],
  ["transpose T", "m", transpose],
];

/** Undefined where the library has to be called. `viaHost` does that. */
export function callOnSmall(
  builder: Builder,
  name: string,
  operands: Operand[],
  result: Type,
  node: Node,
  viaHost: () => Value,
): Value | undefined {
  if (!builder.compilation.mayGuess(SMALL_GUESS)) return undefined;
  const values = operands as Value[];
  const shapes = operands.map((operand) => shapeOf(builder, operand)).join("");
  if ((name === "norm" || name === "normalize") && shapes === "v" && values[0].type.kind === "small")
    return fromNorm(builder, values[0], result, node, viaHost);
  const isSystem = name === "inv" ? shapes === "m" : name === "solve" && (shapes === "mv" || shapes === "mm");
  if (isSystem && isLibrary(result) && values[0].type.kind !== "library")
    return solve(builder, values, { kind: "small", entry: result.entry }, node, viaHost);
  const method = METHODS.find((row) => row[0].split(" ").includes(name) && row[1].split(" ").includes(shapes));
  // The cross product of two dimensions is a number.
  if (!method || (method[2] === dot) === isLibrary(result)) return undefined;
  const codes = values.map((value) => (isLibrary(value.type) ? toRecord(builder, value, node) : toFloat(value, node)));
  builder.cost += COSTS.library;
  const made = checkedSmall(builder, method[2](builder, codes, shapes), node);
  return isLibrary(result) ? { type: { kind: "small", entry: result.entry }, code: made } : resultCell(builder);
}

/** `vec(…)` or `mat([[…], …])` of numbers. Undefined for anything else. */
export function makeSmall(builder: Builder, operands: Operand[], result: Type, node: Node): Value | undefined {
  const { compilation } = builder;
  if (!isLibrary(result) || !compilation.live.library.mayBeSmall(result) || !compilation.mayGuess(SMALL_GUESS))
    return undefined;
  const listIn = (operand: Operand | undefined): Operand[] => (operand && "list" in operand ? operand.list : []);
  const isVector = compilation.live.library.rankOf(result.entry) === 1;
  const rows = isVector ? [operands] : listIn(operands[0]).map(listIn);
  const elements = rows.flat();
  const isWhole = elements.length > 0 && rows.every(({ length }) => length === rows[0].length);
  if (!isWhole || elements.some((element) => shapeOf(builder, element) !== "n")) return undefined;
  builder.cost += COSTS.library;
  const record = checkedSmall(builder, compilation.kernels.allocate(rows.length, rows[0].length), node);
  builder.emit(...elements.map((element, index) => setElement(record, index, toFloat(element as Value, node))));
  return { type: { kind: "small", entry: result.entry }, code: record };
}

function shapeOf({ compilation }: Builder, operand: Operand): "n" | "v" | "m" | "?" {
  if (!("type" in operand)) return "?";
  const { type } = operand;
  if (isNumeric(type)) return "n";
  const { library } = compilation.live;
  if (!isLibrary(type) || !library.mayBeSmall(type)) return "?";
  return library.rankOf(type.entry) === 1 ? "v" : "m";
}

function resultCell(builder: Builder): Value {
  return builder.value(NUMBER, builder.float(CELLS.result));
}

/** Without a right side, it inverts. The library has the systems that are not tame, and the errors. */
function solve(builder: Builder, values: Value[], type: Type, node: Node, viaHost: () => Value): Value {
  const { kernels } = builder.compilation;
  const [a, given] = values.map((value) => toRecord(builder, value, node));
  const b = given ?? checkedSmall(builder, kernels.identity(rowsOf(a)), node);
  const isVector = given !== undefined && shapeOf(builder, values[1]) === "v";
  builder.cost += COSTS.library;
  const solution = builder.temporary("i32", kernels.solve(isVector, [a, b]));
  builder.when(not(solution), () => builder.emit(["set", solution, coerce(builder, viaHost(), type, node)]));
  return { type, code: solution };
}

/** The norm, or the vector divided by it. The library rescales where the squares overflow or underflow. */
function fromNorm(builder: Builder, vector: Value, result: Type, node: Node, viaHost: () => Value): Value {
  builder.cost += COSTS.library;
  checkedSmall(builder, dot(builder, [vector.code, vector.code], "vv"), node);
  const squares = resultCell(builder).code;
  const norm: Code = ["f64.sqrt", squares];
  const type = isLibrary(result) ? vector.type : NUMBER;
  const answer = builder.temporary(kindOf(type));
  const divided = (): Code => checkedSmall(builder, elementWise("f64.div")(builder, [vector.code, norm], "vn"), node);
  builder.when(
    allOf(["f64.gt", squares, float(SMALLEST_SAFE_SQUARES)], ["f64.lt", squares, float(Infinity)]),
    () => builder.emit(["set", answer, type === NUMBER ? norm : divided()]),
    () => builder.emit(["set", answer, coerce(builder, viaHost(), type, node)]),
  );
  return { type, code: answer };
}
