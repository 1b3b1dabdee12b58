// I − gain · J, for Newton's iteration in an implicit step. Its factors serve for hundreds of small solves, each too
// short to be worth an arena, so they are copied out and applied here.
import { transposeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { stored } from "../../linalg/arrays/transfer.ts";
import { roomFor, withArena } from "../../linalg/dense/arena.ts";
import { swap } from "../../linalg/dense/blocks.ts";
import { factorLu } from "../../linalg/dense/lu.ts";
import { isFiniteThroughout, type System } from "./system.ts";

/** The LU factors, column after column, for components that are measured in `units`. */
interface Factors {
  readonly gain: number;
  readonly units: Float64Array;
  readonly columns: Float64Array;
  readonly pivots: Int32Array;
}

export class NewtonMatrix {
  private readonly size: number;
  /** Column after column. */
  private readonly jacobian: Float64Array;
  private factors: Factors | undefined;

  /** Takes J by forward differences. */
  constructor(system: System, time: number, y: Float64Array, slope: Float64Array, allowances: Float64Array) {
    const { size } = system;
    this.size = size;
    this.jacobian = allocate(Float64Array, size * size);
    const [moved, there] = [y.slice(), system.zeros()];
    for (let k = 0; k < size; k++) {
      moved[k] += (Math.sqrt(Number.EPSILON) * allowances[k]) / system.tolerance;
      system.slopeAt(time, moved, there);
      for (let i = 0; i < size; i++) this.jacobian[k * size + i] = (there[i] - slope[i]) / (moved[k] - y[k]);
      moved[k] = y[k];
    }
  }

  /** Overwrites the right side with the solution, and tells whether that is finite. */
  solve(gain: number, side: Float64Array, allowances: Float64Array): boolean {
    if (this.factors?.gain !== gain) this.factors = this.factorise(gain, allowances.slice());
    const { size } = this;
    const { units, columns, pivots } = this.factors;
    checkInterrupt();
    for (let i = 0; i < size; i++) side[i] /= units[i];
    for (let k = 0; k < size; k++) swap(side, 1, k, pivots[k]);
    for (let k = 0; k < size; k++) for (let i = k + 1; i < size; i++) side[i] -= columns[k * size + i] * side[k];
    for (let k = size - 1; k >= 0; k--) {
      side[k] /= columns[k * size + k];
      for (let i = 0; i < k; i++) side[i] -= columns[k * size + i] * side[k];
      side[k] *= units[k];
    }
    return isFiniteThroughout(side);
  }

  private factorise(gain: number, units: Float64Array): Factors {
    const { size, jacobian } = this;
    return withArena(roomFor(size, size), (space) => {
      const matrix = space.uncleared(size, size);
      for (let k = 0; k < size; k++) {
        checkInterrupt();
        const column = matrix.offset + k * matrix.colStride;
        for (let i = 0; i < size; i++) space.heap[column + i] = (-gain * jacobian[k * size + i] * units[k]) / units[i];
        space.heap[column + k] += 1;
      }
      const pivots = factorLu(space, matrix);
      return { gain, units, pivots, columns: stored(transposeOf(matrix)).data };
    });
  }
}
