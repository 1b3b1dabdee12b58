// Operators on numbers and booleans. Work on ints is guessed to stay within 32 bits and never to give -0.
import type { Node } from "@babel/types";
import { CELLS } from "../model/program.ts";
import { BOOLEAN, INT, isInEngine, isNumeric, NUMBER } from "../model/types.ts";
import { allOf, anyOf, type Code, float, type Local, not, type Operator } from "../wasm/code.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { toFloat, toInt32, truthOf } from "./conversions.ts";

const ON_FLOATS: Record<string, Operator> = { "+": "f64.add", "-": "f64.sub", "*": "f64.mul", "/": "f64.div" };
const ON_INTS: Record<string, Operator> = { "+": "i32.add", "-": "i32.sub", "*": "i32.mul" };
const ON_LONGS: Record<string, Operator> = { "+": "i64.add", "-": "i64.sub", "*": "i64.mul" };
const ON_BITS: Record<string, Operator> = {
  "&": "i32.and",
  "|": "i32.or",
  "^": "i32.xor",
  "<<": "i32.shl",
  ">>": "i32.shr_s",
  ">>>": "i32.shr_u",
};
const COMPARISONS: Record<string, [onInts: Operator, onFloats: Operator]> = {
  "<": ["i32.lt_s", "f64.lt"],
  "<=": ["i32.le_s", "f64.le"],
  ">": ["i32.gt_s", "f64.gt"],
  ">=": ["i32.ge_s", "f64.ge"],
  "==": ["i32.eq", "f64.eq"],
};
const EXACT_BITS = 53;

export function numberValue(number: number): Value {
  if (Object.is(number, number | 0)) return { type: INT, code: number };
  const isWhole = Number.isSafeInteger(number) && number !== 0;
  const whole = isWhole ? { low: number | 0, bits: magnitudeBits(number) } : undefined;
  return { type: NUMBER, code: float(number), whole };
}

export function binary(builder: Builder, operator: string, left: Value, right: Value, node: Node): Value {
  if (/^[!=]==?$/.test(operator)) {
    const areEqual = equality(builder, left, right, operator.length === 3, node);
    return builder.value(BOOLEAN, operator[0] === "!" ? not(areEqual) : areEqual);
  }
  if (operator in COMPARISONS) return builder.value(BOOLEAN, comparison(operator, left, right, node));
  if (operator in ON_BITS) return bitwise(builder, operator, left, right, node);
  if (operator === "%") return remainder(builder, left, right, node);
  if (operator === "**" && left.code === 2 && typeof right.code === "number" && right.code >= 0)
    return numberValue(2 ** right.code);
  if (operator === "**") return power(builder, toFloat(left, node), right, node);
  if (!(operator in ON_FLOATS)) throw new Unsupported(node, `the operator ${operator} is not compiled`);
  const isOnInts = operator !== "/" && isInt(left) && isInt(right) && mayGuess(builder, node);
  if (isOnInts) return onInts(builder, operator, left.code, right.code, node);
  const result = builder.value(NUMBER, [ON_FLOATS[operator], toFloat(left, node), toFloat(right, node)]);
  return { ...result, whole: wholeResult(operator, left, right) };
}

export function unary(builder: Builder, operator: string, operand: Value, node: Node): Value {
  if (operator === "!") return builder.value(BOOLEAN, not(truthOf(builder, operand)));
  if (operator === "~") return builder.value(INT, ["i32.xor", toInt32(builder, operand, node), -1]);
  if (operator === "+")
    return isInt(operand) ? { type: INT, code: operand.code } : { type: NUMBER, code: toFloat(operand, node) };
  if (operator !== "-") throw new Unsupported(node, `the operator ${operator} is not compiled`);
  if (isInt(operand) && typeof operand.code === "number") return numberValue(-operand.code);
  if (!isInt(operand) || !mayGuess(builder, node)) return builder.value(NUMBER, ["f64.neg", toFloat(operand, node)]);
  wrongGuessIf(builder, not(["i32.shl", operand.code, 1]), node);
  return builder.value(INT, ["i32.sub", 0, operand.code]);
}

/** A whole number as an int, unless that has proved wrong. */
export function guessedInt(builder: Builder, whole: Code, node: Node): Value {
  const number = builder.value(NUMBER, whole);
  if (!mayGuess(builder, node)) return number;
  const int = builder.value(INT, ["i32.wrap", ["i64.trunc_sat", number.code]]);
  const bitsIn = (code: Code): Code => ["i64.reinterpret", code];
  wrongGuessIf(builder, ["i64.ne", bitsIn(["f64.convert_s", int.code]), bitsIn(number.code)], node);
  return int;
}

function comparison(operator: string, left: Value, right: Value, node: Node): Code {
  const [onInts, onFloats] = COMPARISONS[operator];
  return isInt(left) && isInt(right)
    ? [onInts, left.code, right.code]
    : [onFloats, toFloat(left, node), toFloat(right, node)];
}

export function equality(builder: Builder, left: Value, right: Value, isStrict: boolean, node: Node): Code {
  const kinds = [left.type.kind, right.type.kind];
  const [a, b] = [left, right].map(({ type }) => builder.compilation.valueOf(type));
  if (!isStrict && [a, b].includes(false) && [a, b].some((known) => typeof known === "string")) {
    throw new Unsupported(node, "comparing text with == is not compiled");
  }
  if (a !== false || b !== false) return Number(isStrict ? a === b : (a ?? null) === (b ?? null));
  if (isInEngine(left.type) && isInEngine(right.type)) return ["i32.eq", left.code, right.code];
  const isMixed = kinds.includes("boolean") && [left.type, right.type].some(isNumeric);
  return isStrict && isMixed ? 0 : comparison("==", left, right, node);
}

/** The engine's own function, since V8's rounds otherwise now and then. */
export function callNative(builder: Builder, builtIn: string, args: Code[]): Code {
  return builder.compilation.callHost(
    { name: "native", builtIn },
    args.length === 1 ? "unary" : "binary",
    args,
    builtIn,
  );
}

export function power(builder: Builder, base: Code, exponent: Value, node: Node): Value {
  const call = callNative(builder, "Math.pow", [base, toFloat(exponent, node)]);
  if (exponent.code !== 2) return builder.value(NUMBER, call);
  const square = builder.temporary("f64", ["f64.mul", base, base]);
  builder.when(not(isClearlyRounded(builder, base, square)), () => builder.emit(["set", square, call]));
  return { type: NUMBER, code: square };
}

/**
 * The engine's `pow` errs by under 0.05 units in the last place before it rounds, so it gives the rounded square unless
 * the true one lies near a tie. Dekker's product gives what the rounding lost.
 */
function isClearlyRounded(builder: Builder, base: Code, square: Code): Code {
  const step = (operator: Operator, a: Code, b: Code): Code => builder.temporary("f64", [operator, a, b]);
  const scaled = step("f64.mul", base, float(2 ** 27 + 1));
  const high = step("f64.sub", scaled, ["f64.sub", scaled, base]);
  const low = step("f64.sub", base, high);
  const leading = step("f64.sub", ["f64.mul", high, high], square);
  const lost = step("f64.add", ["f64.add", leading, ["f64.mul", ["f64.add", high, high], low]], ["f64.mul", low, low]);
  const survivesMore: Code = ["f64.eq", ["f64.add", square, ["f64.mul", lost, float(1.125)]], square];
  return allOf(survivesMore, anyOf(["f64.gt", square, float(1e-250)], ["f64.eq", base, float(0)]));
}

export const isInt = ({ type }: Value): boolean => type.kind === "int" || type.kind === "boolean";
export const mayGuess = (builder: Builder, node: Node): boolean => builder.compilation.mayGuess(builder.keyOf(node));
const magnitudeBits = (number: number): number => Math.ceil(Math.log2(Math.abs(number) + 1));

export function wrongGuessIf(builder: Builder, test: Code, node: Node): void {
  builder.surpriseIf(test, node, "a result is not a 32-bit integer", { guess: builder.keyOf(node) });
}

function onInts(builder: Builder, operator: string, left: Code, right: Code, node: Node): Value {
  const exact = builder.temporary("i64", [ON_LONGS[operator], ["i64.extend_s", left], ["i64.extend_s", right]]);
  const result = builder.value(INT, ["i32.wrap", exact]);
  wrongGuessIf(builder, ["i64.ne", ["i64.extend_s", result.code], exact], node);
  const isPositive = (code: Code): boolean => typeof code === "number" && code > 0;
  if (operator === "*" && !isPositive(left) && !isPositive(right)) {
    builder.when(not(result.code), () => wrongGuessIf(builder, ["i32.lt_s", anyOf(left, right), 0], node));
  }
  return result;
}

/** Lets a hash such as `(h * 31 + x) | 0` be done on ints, although its parts overflow. */
function wholeResult(operator: string, left: Value, right: Value): Value["whole"] {
  const [a, b] = [left, right].map((value) =>
    isInt(value)
      ? { low: value.code, bits: typeof value.code === "number" ? magnitudeBits(value.code) : 32 }
      : value.whole,
  );
  if (!a || !b || operator === "/") return undefined;
  const bits = operator === "*" ? a.bits + b.bits : Math.max(a.bits, b.bits) + 1;
  return bits <= EXACT_BITS ? { low: [ON_INTS[operator], a.low, b.low], bits } : undefined;
}

function bitwise(builder: Builder, operator: string, left: Value, right: Value, node: Node): Value {
  const bits = builder.value(INT, [ON_BITS[operator], toInt32(builder, left, node), toInt32(builder, right, node)]);
  const losesSign = typeof right.code === "number" && (right.code & 31) !== 0;
  return operator !== ">>>" || losesSign ? bits : unsigned(builder, bits.code);
}

export function unsigned(builder: Builder, low: Code): Value {
  return { ...builder.value(NUMBER, ["f64.convert_u", low]), whole: { low, bits: 32 } };
}

function remainder(builder: Builder, left: Value, right: Value, node: Node): Value {
  if (isInt(left) && isInt(right) && mayGuess(builder, node)) {
    wrongGuessIf(builder, anyOf(["i32.lt_s", left.code, 0], ["i32.le_s", right.code, 0]), node);
    return builder.value(INT, ["i32.rem_u", left.code, right.code]);
  }
  const [dividend, divisor] = [left, right].map((value) => builder.temporary("f64", toFloat(value, node)));
  const quotient: Code = ["f64.trunc", ["f64.div", dividend, divisor]];
  const byDivision: Code = ["f64.copysign", ["f64.sub", dividend, ["f64.mul", quotient, divisor]], dividend];
  // Dividing loses nothing where the divisor is a power of two, or where both are whole and not too large.
  const constant = constantOf(right) ?? 0;
  if (constant >= 1 && constant === 2 ** Math.round(Math.log2(constant)) && constant < Infinity)
    return builder.value(NUMBER, byDivision);
  const isWhole = (x: Code): Code => allOf(["f64.eq", ["f64.trunc", x], x], ["f64.lt", ["f64.abs", x], float(2 ** 52)]);
  const result = builder.value(NUMBER, byDivision);
  builder.when(not(allOf(isWhole(dividend), isWhole(divisor))), () => {
    // A remainder is always exact, so the host's is the engine's.
    builder.store("f64", CELLS.arguments, dividend);
    builder.store("f64", CELLS.arguments + 8, divisor);
    builder.emit(["drop", builder.compilation.callHost({ name: "remainder" }, "integers", [], "remainder")]);
    builder.emit(["set", result.code as Local, builder.float(CELLS.result)]);
  });
  return result;
}

function constantOf({ code }: Value): number | undefined {
  if (typeof code === "number") return code;
  return "kind" in code || code[0] !== "f64.const" ? undefined : code[1];
}
