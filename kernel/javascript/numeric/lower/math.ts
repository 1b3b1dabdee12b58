// `Math`, and the few other built-in functions of numbers.
import type { Node } from "@babel/types";
import { CELLS, MOST } from "../model/program.ts";
import { BOOLEAN, INT, isNumeric, NUMBER } from "../model/types.ts";
import { allOf, type Code, float } from "../wasm/code.ts";
import { callNative, guessedInt, isInt, mayGuess, power, unary, wrongGuessIf } from "./arithmetic.ts";
import { boxedNumber, unboxedNumber } from "./boxes.ts";
import type { Builder, Value } from "./builder.ts";
import { rounded, toFloat, toInt32 } from "./conversions.ts";

type Lowering = (builder: Builder, args: Value[], node: Node) => Value;

const NATIVE =
  "acos acosh asin asinh atan atanh cbrt cos cosh exp expm1 f16round log log10 log1p log2 sin sinh tan tanh";

const onFloat =
  (lower: (builder: Builder, x: Code) => Code): Lowering =>
  (builder, [x], node) =>
    builder.value(NUMBER, lower(builder, toFloat(x, node)));

const rounding =
  (lower: (builder: Builder, x: Code) => Code): Lowering =>
  (builder, [x], node) =>
    isInt(x) ? { type: INT, code: x.code } : guessedInt(builder, lower(builder, toFloat(x, node)), node);

/** `Number.isNaN` and its like convert nothing, so they are false for a boolean. */
const test =
  (lower: (x: Code) => Code, converts: boolean): Lowering =>
  (builder, [x], node) => {
    const number = toFloat(x, node);
    return builder.value(BOOLEAN, converts || isNumeric(x.type) ? lower(number) : 0);
  };

const notANumber = (x: Code): Code => ["f64.ne", x, x];
const finite = (x: Code): Code => ["f64.lt", ["f64.abs", x], float(Infinity)];

/** By name: how many arguments each needs, and how it is compiled. */
const FUNCTIONS: Record<string, [count: number, lower: Lowering]> = {
  ...Object.fromEntries(
    NATIVE.split(" ").map((name) => [
      `Math.${name}`,
      [1, onFloat((builder, x) => callNative(builder, `Math.${name}`, [x]))],
    ]),
  ),
  "Math.sqrt": [1, onFloat((_, x) => ["f64.sqrt", x])],
  "Math.fround": [1, onFloat((_, x) => ["f64.promote", ["f32.demote", x]])],
  "Math.sign": [
    1,
    onFloat((_, x) => ["select", ["f64.copysign", float(1), x], x, ["f64.gt", ["f64.abs", x], float(0)]]),
  ],
  "Math.floor": [1, rounding((_, x) => ["f64.floor", x])],
  "Math.ceil": [1, rounding((_, x) => ["f64.ceil", x])],
  "Math.trunc": [1, rounding((_, x) => ["f64.trunc", x])],
  "Math.round": [1, rounding(rounded)],
  "Math.abs": [1, magnitude],
  "Math.min": [1, extreme("i32.lt_s", "f64.min")],
  "Math.max": [1, extreme("i32.gt_s", "f64.max")],
  "Math.pow": [2, (builder, [x, y], node) => power(builder, toFloat(x, node), y, node)],
  "Math.atan2": [
    2,
    (builder, [y, x], node) =>
      builder.value(NUMBER, callNative(builder, "Math.atan2", [toFloat(y, node), toFloat(x, node)])),
  ],
  "Math.imul": [
    2,
    (builder, [a, b], node) => builder.value(INT, ["i32.mul", toInt32(builder, a, node), toInt32(builder, b, node)]),
  ],
  "Math.clz32": [1, (builder, [x], node) => builder.value(INT, ["i32.clz", toInt32(builder, x, node)])],
  "Math.hypot": [0, generic("Math.hypot")],
  "Math.random": [0, generic("Math.random")],
  Number: [1, (builder, [x], node) => unary(builder, "+", x, node)],
  isNaN: [1, test(notANumber, true)],
  isFinite: [1, test(finite, true)],
  "Number.isNaN": [1, test(notANumber, false)],
  "Number.isFinite": [1, test(finite, false)],
  "Number.isInteger": [1, test((x) => allOf(finite(x), ["f64.eq", ["f64.trunc", x], x]), false)],
};

/** Undefined where there is no such function, or it lacks arguments. */
export function callMath(builder: Builder, name: string, args: Value[], node: Node): Value | undefined {
  if (!Object.hasOwn(FUNCTIONS, name)) return undefined;
  const [count, lower] = FUNCTIONS[name];
  return args.length >= count && args.length <= MOST.arguments ? lower(builder, args, node) : undefined;
}

function magnitude(builder: Builder, [x]: Value[], node: Node): Value {
  if (!isInt(x) || !mayGuess(builder, node)) return builder.value(NUMBER, ["f64.abs", toFloat(x, node)]);
  const result = builder.value(INT, ["select", ["i32.sub", 0, x.code], x.code, ["i32.lt_s", x.code, 0]]);
  wrongGuessIf(builder, ["i32.lt_s", result.code, 0], node);
  return result;
}

function extreme(beats: "i32.lt_s" | "i32.gt_s", onFloats: "f64.min" | "f64.max"): Lowering {
  return (builder, args, node) => {
    if (!args.every(isInt)) {
      const numbers = args.map((arg) => toFloat(arg, node));
      return builder.value(
        NUMBER,
        numbers.reduce((best, next) => [onFloats, best, next]),
      );
    }
    const ints = args.map(({ code }) => code);
    return { type: INT, code: ints.reduce((a, b) => builder.temporary("i32", ["select", a, b, [beats, a, b]])) };
  };
}

/** A C function that takes the engine's own values. */
function generic(builtIn: string): Lowering {
  return (builder, args, node) => {
    const { compilation } = builder;
    for (const [index, arg] of args.entries()) {
      builder.store("i64", CELLS.arguments + 8 * index, boxedNumber(toFloat(arg, node)));
    }
    const list = [
      compilation.live.engine.context,
      ["i64.const", 0n] as const,
      args.length,
      builder.address(CELLS.arguments),
    ];
    const result = builder.temporary(
      "i64",
      compilation.callHost({ name: "native", builtIn }, "generic", list, builtIn),
    );
    // `Math.random` has moved on.
    builder.noteChange();
    return builder.value(NUMBER, unboxedNumber(result));
  };
}
