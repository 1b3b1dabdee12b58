// Arithmetic on the records of small values, as Wasm functions. Each takes the library's own steps in the library's
// order, so it gives the same bits. It gives 0 where the shapes do not suit it, and the library is then asked instead.
import { MOST_SMALL_ELEMENTS } from "../../../../stdlib/linalg/arrays/small.ts";
import { CELLS, RECORD } from "../model/program.ts";
import { anyOf, type Code, float, type Kind, type Local, local, not, repeat } from "../wasm/code.ts";
import type { Compilation } from "./compilation.ts";
import { addressOf, colsOf, elementOf, failIf, inRows, rowsOf, setElement, sizeOf } from "./records.ts";
import { solveInPlace } from "./small-solver.ts";

/** An operand of element-wise work is a record, or one number for all elements. */
type Side = "i32" | "f64";
export type Arithmetic = "f64.add" | "f64.sub" | "f64.mul" | "f64.div";

/** Each method gives a call, and writes its kernel if this pass has none yet. */
export class SmallKernels {
  constructor(private readonly compilation: Compilation) {}

  /** Makes sure that the record has its object's elements. */
  freshen(record: Code): Code {
    const refresh = this.compilation.callHost({ name: "refresh" }, "integers", [record], "refresh");
    return ["if", ["i32.load", RECORD.isStale, record], [["drop", refresh]]];
  }

  /** A record whose elements are yet to be set. */
  allocate(...shape: [rows: Code, cols: Code]): Code {
    return this.call("allocate", ["i32", "i32"], shape, (rows, cols) => {
      const [record, size] = [local("i32"), local("i32")];
      const { cells } = this.compilation.live;
      const makeRoom = this.compilation.callHost({ name: "makeRoom" }, "integers", [], "makeRoom");
      const isFull: Code = ["i32.ge_u", record, ["i32.load", cells + CELLS.recordsEnd, 0]];
      return [
        ["set", size, ["i32.mul", rows, cols]],
        failIf(["i32.gt_u", size, MOST_SMALL_ELEMENTS]),
        ["set", record, ["i32.load", cells + CELLS.nextRecord, 0]],
        ["if", isFull, [["set", record, makeRoom], failIf(not(record))]],
        ["i32.store", cells + CELLS.nextRecord, 0, ["i32.add", addressOf(record, size), RECORD.elements]],
        ["i32.store", RECORD.rows, record, rows],
        ["i32.store", RECORD.cols, record, cols],
        ["i32.store", RECORD.object, record, 0],
        ["i32.store", RECORD.isStale, record, 0],
        record,
      ];
    });
  }

  combine(operator: Arithmetic, sides: Side[], operands: Code[]): Code {
    return this.call(`${operator} ${sides}`, sides, operands, (...parameters) => {
      const records = parameters.filter(({ kind }) => kind === "i32");
      const [first, last = first] = records;
      const termsAt = (index: Code): Code[] =>
        parameters.map((side) => (side.kind === "i32" ? elementOf(side, index) : side));
      return [
        failIf(anyOf(["i32.ne", rowsOf(first), rowsOf(last)], ["i32.ne", colsOf(first), colsOf(last)])),
        ...this.making(records, rowsOf(first), colsOf(first), (result) => [
          repeat(sizeOf(first), (index) => [setElement(result, index, [operator, ...termsAt(index)])]),
        ]),
      ];
    });
  }

  /** A vector is stored as a row. With `isColumn`, the right one stands for a column, and so does the result. */
  product(isColumn: boolean, operands: Code[]): Code {
    return this.call(`product ${isColumn}`, ["i32", "i32"], operands, (a, b) => {
      const [depth, width, sum] = [local("i32"), local("i32"), local("f64")];
      const setSum = (row: Code, col: Code): Code =>
        repeat(depth, (p) => {
          const term: Code = ["f64.mul", elementOf(a, inRows(row, depth, p)), elementOf(b, inRows(p, width, col))];
          return [["set", sum, ["f64.add", sum, term]]];
        });
      const fillRow = (result: Code, row: Code): Code =>
        repeat(width, (col) => [
          ["set", sum, float(0)],
          setSum(row, col),
          setElement(result, inRows(row, width, col), sum),
        ]);
      return [
        ["set", depth, colsOf(a)],
        ["set", width, isColumn ? 1 : colsOf(b)],
        failIf(["i32.ne", depth, isColumn ? colsOf(b) : rowsOf(b)]),
        ...this.making([a, b], isColumn ? 1 : rowsOf(a), isColumn ? rowsOf(a) : width, (result) => [
          repeat(rowsOf(a), (row) => [fillRow(result, row)]),
        ]),
      ];
    });
  }

  transpose(operands: Code[]): Code {
    return this.call("transpose", ["i32"], operands, (a) =>
      this.making([a], colsOf(a), rowsOf(a), (result) => [
        repeat(rowsOf(a), (row) => [
          repeat(colsOf(a), (col) => [
            setElement(result, inRows(col, rowsOf(a), row), elementOf(a, inRows(row, colsOf(a), col))),
          ]),
        ]),
      ]),
    );
  }

  cross(operands: Code[]): Code {
    return this.call("cross", ["i32", "i32"], operands, (a, b) => {
      const term = (i: number, j: number): Code => ["f64.mul", elementOf(a, i % 3), elementOf(b, j % 3)];
      return [
        failIf(anyOf(["i32.ne", colsOf(a), 3], ["i32.ne", colsOf(b), 3])),
        ...this.making([a, b], 1, 3, (result) =>
          [0, 1, 2].map((i) => setElement(result, i, ["f64.sub", term(i + 1, i + 2), term(i + 2, i + 1)])),
        ),
      ];
    });
  }

  /** Compensated, as the library's `Sum`. It gives 1, and leaves the sum in the result's cell. */
  dot(operands: Code[]): Code {
    return this.call("dot", ["i32", "i32"], operands, (a, b) => {
      const [total, correction, term, next, added] = Array.from({ length: 5 }, () => local("f64"));
      const lost: Code = ["f64.add", ["f64.sub", total, ["f64.sub", next, added]], ["f64.sub", term, added]];
      const isFiniteSum: Code = ["f64.lt", ["f64.abs", total], float(Infinity)];
      return [
        failIf(["i32.ne", colsOf(a), colsOf(b)]),
        this.freshen(a),
        this.freshen(b),
        repeat(colsOf(a), (index) => [
          ["set", term, ["f64.mul", elementOf(a, index), elementOf(b, index)]],
          ["set", next, ["f64.add", total, term]],
          ["set", added, ["f64.sub", next, total]],
          ["set", correction, ["f64.add", correction, lost]],
          ["set", total, next],
        ]),
        [
          "f64.store",
          this.compilation.live.cells + CELLS.result,
          0,
          ["select", ["f64.add", total, correction], total, isFiniteSum],
        ],
        1,
      ];
    });
  }

  /** A vector on the right stands for a column. */
  solve(isVector: boolean, operands: Code[]): Code {
    const solved = (a: Local, b: Local): Code[] => {
      const [factors, solution, width] = [local("i32"), local("i32"), local("i32")];
      const copyOf = (record: Code): Code => this.combine("f64.mul", ["i32", "f64"], [record, float(1)]);
      return [
        failIf(anyOf(["i32.ne", rowsOf(a), colsOf(a)], ["i32.ne", rowsOf(a), isVector ? colsOf(b) : rowsOf(b)])),
        ["set", factors, copyOf(a)],
        ["set", solution, copyOf(b)],
        failIf(anyOf(not(factors), not(solution))),
        ["set", width, isVector ? 1 : colsOf(b)],
        ...solveInPlace(factors, solution, width),
      ];
    };
    return this.call(`solve ${isVector}`, ["i32", "i32"], operands, solved);
  }

  identity(size: Code): Code {
    return this.call("identity", ["i32"], [size], (n) =>
      this.making([], n, n, (result) => [
        repeat(sizeOf(result), (index) => [setElement(result, index, float(0))]),
        repeat(n, (k) => [setElement(result, inRows(k, n, k), float(1))]),
      ]),
    );
  }

  /** The end of a kernel that gives a new record. */
  private making(sources: Local[], rows: Code, cols: Code, fill: (result: Local) => Code[]): Code[] {
    const result = local("i32");
    return [
      ...sources.map((source) => this.freshen(source)),
      ["set", result, this.allocate(rows, cols)],
      failIf(not(result)),
      ...fill(result),
      result,
    ];
  }

  private call(name: string, kinds: Kind[], args: Code[], write: (...parameters: Local[]) => Code[]): Code {
    const parameters = kinds.map(local);
    const { kernels } = this.compilation.pass;
    const kernel = kernels.get(name) ?? { parameters, result: "i32", body: write(...parameters) };
    kernels.set(name, kernel);
    return ["call", kernel, ...args];
  }
}
