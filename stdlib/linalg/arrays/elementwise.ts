import type { ElementType } from "../../core/element-type.ts";
import { allocateUncleared, type Grid, sizeOf } from "../../core/grid.ts";
import { apartFrom } from "./copy.ts";
import { evaluateInto, isDirect } from "./expression.ts";
import { writeResults } from "./integer-loss.ts";
import { readRun, withRunBuffer } from "./runs.ts";
import { isSmall, smallCombination } from "./small.ts";

/** A grid of the right shape, or one number that stands for every element. */
export type Operand = Grid | number;

/** Changes the first `count` elements of `x`. */
export type UnaryLoop = (x: Float64Array, count: number) => void;
/** Combines the first `count` elements of `x` and `y`, into `x`. */
export interface BinaryLoop {
  (x: Float64Array, y: Float64Array, count: number): void;
  /** If the kernels have this loop too: the code of their operation, and the loop without them. */
  twin?: { operation: number; plain: BinaryLoop };
}

export function transform(source: Grid, loop: UnaryLoop, type: ElementType): Grid {
  return transformInto(allocateUncleared(type, source.rows, source.cols), source, loop);
}

/** `target` is new, or is `source` itself. */
function transformInto(target: Grid, source: Grid, loop: UnaryLoop): Grid {
  writeResults(target, (values, count, start) => {
    readRun(source, start, count, values);
    loop(values, count);
  });
  return target;
}

export function combine(left: Grid, right: Operand, loop: BinaryLoop, type: ElementType): Grid {
  return combineInto(allocateUncleared(type, left.rows, left.cols), left, right, loop);
}

/** As `combine`, for a value that goes to the caller. A small one may share `data` with others. */
export function combinedResult(left: Grid, right: Operand, loop: BinaryLoop, type: ElementType): Grid {
  const areSmall = type === "f64" && isSmall(left) && (typeof right === "number" || isSmall(right));
  return areSmall ? smallCombination(left, right, loop) : combine(left, right, loop, type);
}

/** `target` is new, or is `left` itself. `right` may overlap it. */
export function combineInto(target: Grid, left: Grid, right: Operand, loop: BinaryLoop): Grid {
  const stable = typeof right === "number" ? right : apartFrom(target, right);
  const expression = { loop, left, right: stable };
  if (isDirect(target, target) && isDirect(target, expression)) return evaluateInto(target, expression);
  withRunBuffer(sizeOf(target), (others) => {
    writeResults(target, (values, count, start) => {
      readRun(left, start, count, values);
      if (typeof stable !== "number") readRun(stable, start, count, others);
      else if (start === 0) others.fill(stable, 0, count);
      loop(values, others, count);
    });
  });
  return target;
}
