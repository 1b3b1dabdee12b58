// `solve` and `inv` on records, by the steps of `dense/lu.ts`. Only tame systems are taken: those whose rows the library
// would not rescale, and that are plainly regular. Its rescaling of columns changes no bit of their solutions.
import { WIDEST_ROW_SPREAD } from "../../../../stdlib/linalg/dense/scaling.ts";
import { allOf, anyOf, type Code, float, type Local, local, not, repeat } from "../wasm/code.ts";
import { colsOf, elementOf, failIf, inRows, rowsOf, setElement, sizeOf } from "./records.ts";

/** Nothing overflows or underflows where all elements that are not zero lie between this and its reciprocal. */
const LARGEST_TAME = 1e18;
/** Far enough below the library's limit to allow for its rescaling. */
const TAME_CONDITION = 1e9;

const next = (index: Code): Code => ["i32.add", index, 1];
const magnitude = (value: Code): Code => ["f64.abs", value];

/** Overwrites `a` with its factors and `b` with the solutions, or gives 0. `b` has `width` columns. */
export function solveInPlace(a: Local, b: Local, width: Local): Code[] {
  const n = rowsOf(a);
  const [norm, bound] = [local("f64"), local("f64")];
  const pivotAt = (k: Code): Code => elementOf(a, inRows(k, n, k));
  const checkBound = (k: Code): Code[] => [
    ["set", bound, ["f64.mul", bound, ["f64.div", norm, magnitude(pivotAt(k))]]],
  ];
  return [
    ...[a, b].map(checkTame),
    ...checkRows(a, norm),
    repeat(n, (k) => [...exchangeRows(a, b, width, k), eliminateBelow(a, k)]),
    // No cofactor exceeds the norm to the power n - 1.
    ["set", bound, ["f64.convert_s", n]],
    repeat(n, checkBound),
    failIf(not(["f64.lt", bound, float(TAME_CONDITION)])),
    repeat(width, (col) => [substitute(a, b, width, col, "forward"), substitute(a, b, width, col, "back")]),
    b,
  ];
}

function checkTame(record: Code): Code {
  return repeat(sizeOf(record), (index) => {
    const size = magnitude(elementOf(record, index));
    const isInRange = allOf(["f64.gt", size, float(1 / LARGEST_TAME)], ["f64.lt", size, float(LARGEST_TAME)]);
    return [failIf(not(anyOf(isInRange, ["f64.eq", size, float(0)])))];
  });
}

/** Sets `norm` to the largest sum of a row's magnitudes. */
function checkRows(a: Code, norm: Local): Code[] {
  const [least, most, largest, sum] = Array.from({ length: 4 }, () => local("f64"));
  const measureRow = (row: Code): Code[] => [
    ["set", largest, float(0)],
    ["set", sum, float(0)],
    repeat(rowsOf(a), (col) => {
      const size = magnitude(elementOf(a, inRows(row, rowsOf(a), col)));
      return [
        ["set", largest, ["f64.max", largest, size]],
        ["set", sum, ["f64.add", sum, size]],
      ];
    }),
    ["set", least, ["f64.min", least, largest]],
    ["set", most, ["f64.max", most, largest]],
    ["set", norm, ["f64.max", norm, sum]],
  ];
  return [
    ["set", least, float(Infinity)],
    repeat(rowsOf(a), measureRow),
    failIf(["f64.gt", most, ["f64.mul", least, float(WIDEST_ROW_SPREAD)]]),
  ];
}

/** Brings the first of the largest elements of column `k`, from the diagonal down, onto the diagonal. */
function exchangeRows(a: Code, b: Code, width: Code, k: Code): Code[] {
  const [pivot, held] = [local("i32"), local("f64")];
  const sizeIn = (row: Code): Code => magnitude(elementOf(a, inRows(row, colsOf(a), k)));
  const exchange = (record: Code, cols: Code): Code =>
    repeat(cols, (col) => [
      ["set", held, elementOf(record, inRows(k, cols, col))],
      setElement(record, inRows(k, cols, col), elementOf(record, inRows(pivot, cols, col))),
      setElement(record, inRows(pivot, cols, col), held),
    ]);
  return [
    ["set", pivot, k],
    repeat(rowsOf(a), (row) => [["if", ["f64.gt", sizeIn(row), sizeIn(pivot)], [["set", pivot, row]]]], next(k)),
    exchange(a, colsOf(a)),
    exchange(b, width),
  ];
}

function eliminateBelow(a: Code, k: Code): Code {
  const n = rowsOf(a);
  const at = (row: Code, col: Code): Code => elementOf(a, inRows(row, n, col));
  const reduce = (row: Code, col: Code): Code =>
    setElement(a, inRows(row, n, col), ["f64.sub", at(row, col), ["f64.mul", at(k, col), at(row, k)]]);
  return repeat(
    n,
    (row) => [
      setElement(a, inRows(row, n, k), ["f64.div", at(row, k), at(k, k)]),
      repeat(n, (col) => [reduce(row, col)], next(k)),
    ],
    next(k),
  );
}

/** Back substitution is forward substitution from the far corner. Only it divides, since L has ones on its diagonal. */
function substitute(a: Code, b: Code, width: Code, col: Code, way: "forward" | "back"): Code {
  const n = rowsOf(a);
  const sum = local("f64");
  const placed = (step: Code): Code => (way === "forward" ? step : ["i32.sub", n, next(step)]);
  const factor = (i: Code, j: Code): Code => elementOf(a, inRows(placed(i), n, placed(j)));
  const unknown = (i: Code): Code => inRows(placed(i), width, col);
  return repeat(n, (i) => [
    ["set", sum, elementOf(b, unknown(i))],
    repeat(i, (j) => [["set", sum, ["f64.sub", sum, ["f64.mul", factor(i, j), elementOf(b, unknown(j))]]]]),
    setElement(b, unknown(i), way === "forward" ? sum : ["f64.div", sum, factor(i, i)]),
  ]);
}
