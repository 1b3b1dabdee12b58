// Arithmetic on long, packed floats of one type. A whole expression is computed run by run in that type, so nothing is
// converted, and the results of its inner operations never leave the cache.
import { type RunsKernels, runsSimd } from "../../compute/generated/runs.ts";
import type { Address, Workspace } from "../../compute/workspace.ts";
import { ELEMENT_TRAITS } from "../../core/element-type.ts";
import { type Grid, sizeOf } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { BinaryLoop } from "./elementwise.ts";
import { RUN_BYTES } from "./simd-runs.ts";

export type Expression = Grid | Combination;

interface Combination {
  loop: BinaryLoop;
  left: Expression;
  right: Expression | number;
}

/** Below this size, preparing the steps takes longer than they save. */
const FEWEST_ELEMENTS = 1024;

/** Does its part for `count` elements from `start`. */
type Step = (start: number, count: number) => void;

export function isDirect(model: Grid, expression: Expression | number): boolean {
  if (typeof expression === "number") return true;
  if (!("loop" in expression)) {
    const { type, rows, cols, rowStride, colStride } = expression;
    const isPacked = colStride === 1 && (rows === 1 || rowStride === cols);
    return rows * cols >= FEWEST_ELEMENTS && isPacked && type === model.type && !ELEMENT_TRAITS[type].isInteger;
  }
  return expression.loop.twin !== undefined && isDirect(model, expression.left) && isDirect(model, expression.right);
}

/** Both must be `isDirect`, and of one size. An operand may be the target itself, but must not overlap it otherwise. */
export function evaluateInto(target: Grid, expression: Expression): Grid {
  const { data, offset, type } = target;
  const runLength = RUN_BYTES / data.BYTES_PER_ELEMENT;
  const bytes = runsFor(expression) * RUN_BYTES;
  runsSimd.run(bytes, (workspace) => {
    const result = workspace.claim(bytes);
    const steps = stepsFor(workspace, expression, result, data.BYTES_PER_ELEMENT);
    const run = workspace
      .view(type)
      .subarray(result / data.BYTES_PER_ELEMENT)
      .subarray(0, runLength);
    for (let start = 0; start < sizeOf(target); start += runLength) {
      checkInterrupt();
      const count = Math.min(runLength, sizeOf(target) - start);
      for (const step of steps) step(start, count);
      data.set(count === runLength ? run : run.subarray(0, count), offset + start);
    }
  });
  return target;
}

function runsFor(expression: Expression | number): number {
  if (typeof expression === "number") return 0;
  return "loop" in expression ? Math.max(runsFor(expression.left), 1 + runsFor(expression.right)) : 1;
}

/** The steps that leave the expression's values in the run at `run`. They may use the runs after it. */
function stepsFor(workspace: Workspace<RunsKernels>, expression: Expression, run: Address, size: number): Step[] {
  if (!("loop" in expression)) {
    const { data, offset, type } = expression;
    const heap = workspace.view(type);
    return [(start, count) => heap.set(data.subarray(offset + start, offset + start + count), run / size)];
  }
  const { combine, combineWithNumber } = workspace.kernels;
  const { loop, left, right } = expression;
  const { operation } = loop.twin as { operation: number };
  const first = stepsFor(workspace, left, run, size);
  if (typeof right === "number") return [...first, (_, count) => combineWithNumber(operation, size, run, right, count)];
  const next = right === left ? run : run + RUN_BYTES;
  const second = right === left ? [] : stepsFor(workspace, right, next, size);
  return [...first, ...second, (_, count) => combine(operation, size, run, next, count)];
}
