import { type Grid, transposeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { powerOfTwoNear } from "../arrays/reductions.ts";
import { allocateBlock, type Block, stored } from "../arrays/transfer.ts";
import { swap } from "../dense/blocks.ts";
import { estimateNorm } from "../dense/norm-estimate.ts";
import { checkCondition, checkRightSides, notFinite } from "./checks.ts";

const ROWS_BETWEEN_POLLS = 16;

/** A square matrix that is zero outside `lower` diagonals below the main one and `upper` above. */
export class Band {
  /** Row after row, each from `lower` places before its diagonal element. */
  readonly data: Float64Array;

  constructor(
    readonly size: number,
    readonly lower: number,
    readonly upper: number,
  ) {
    this.data = allocate(Float64Array, size * (lower + upper + 1));
  }

  holds(row: number, col: number): boolean {
    return row - col <= this.lower && col - row <= this.upper;
  }

  indexOf(row: number, col: number): number {
    return row * (this.lower + this.upper) + this.lower + col;
  }

  /** Visits each row, with its first column in the band and the column after its last. */
  forEachRow(visit: (row: number, first: number, end: number) => void): void {
    for (let row = 0; row < this.size; row++) {
      if (row % ROWS_BETWEEN_POLLS === 0) checkInterrupt();
      visit(row, Math.max(0, row - this.lower), Math.min(this.size, row + this.upper + 1));
    }
  }
}

/** Overwrites or replaces each column of a copy of `b`. */
function mapColumns(b: Grid, change: (column: Float64Array) => Float64Array): Block {
  const columns = stored(transposeOf(b));
  for (let start = 0; start < columns.data.length; start += b.rows) {
    columns.data.set(change(columns.data.subarray(start, start + b.rows)), start);
  }
  return b.cols === 1 ? transposeOf(columns) : stored(transposeOf(columns));
}

export function bandProduct(a: Band, b: Grid): Block {
  const result = allocateBlock(1, a.size).data;
  return mapColumns(b, (x) => {
    a.forEachRow((row, first, end) => {
      const origin = a.indexOf(row, 0);
      let sum = 0;
      for (let col = first; col < end; col++) sum += a.data[origin + col] * x[col];
      result[row] = sum;
    });
    return result;
  });
}

export function bandSolve(a: Band, b: Grid, transpose: boolean): Block {
  checkRightSides({ rows: a.size, cols: a.size }, b);
  const lu = new BandLu(a);
  checkCondition(lu.condition());
  return mapColumns(b, (x) => lu.solve(x, transpose));
}

/** Gaussian elimination with partial pivoting, of the equilibrated matrix. Row exchanges widen U by `lower`. */
class BandLu {
  private readonly factors: Band;
  private readonly pivots: Int32Array;
  private readonly rowUnits: Float64Array;
  private readonly colUnits: Float64Array;
  private readonly norm: number;

  constructor(a: Band) {
    this.factors = new Band(a.size, a.lower, a.upper + a.lower);
    this.pivots = allocate(Int32Array, a.size);
    this.rowUnits = allocate(Float64Array, a.size);
    this.colUnits = allocate(Float64Array, a.size);
    this.norm = this.loadScaled(a);
    this.eliminate();
  }

  condition(): number {
    const x = allocate(Float64Array, this.factors.size);
    const inverseNorm = estimateNorm(x, (transpose) => this.substitute(x, transpose));
    return inverseNorm === Infinity ? Infinity : this.norm * inverseNorm;
  }

  solve(x: Float64Array, transpose: boolean): Float64Array {
    const [before, after] = transpose ? [this.colUnits, this.rowUnits] : [this.rowUnits, this.colUnits];
    for (let i = 0; i < x.length; i++) x[i] /= before[i];
    this.substitute(x, transpose);
    for (let i = 0; i < x.length; i++) x[i] /= after[i];
    return x;
  }

  /** Gives the 1-norm of the scaled matrix. */
  private loadScaled(a: Band): number {
    const { factors, rowUnits, colUnits } = this;
    a.forEachRow((row, first, end) => {
      let largest = 0;
      for (let col = first; col < end; col++) {
        const value = a.data[a.indexOf(row, col)];
        if (!Number.isFinite(value)) throw notFinite("The matrix", value, row, col);
        largest = Math.max(largest, Math.abs(value));
      }
      rowUnits[row] = powerOfTwoNear(largest);
      for (let col = first; col < end; col++) {
        colUnits[col] = Math.max(colUnits[col], Math.abs(a.data[a.indexOf(row, col)]) / rowUnits[row]);
      }
    });
    a.forEachRow((col) => {
      colUnits[col] = powerOfTwoNear(colUnits[col]);
    });
    const sums = allocate(Float64Array, a.size);
    a.forEachRow((row, first, end) => {
      for (let col = first; col < end; col++) {
        const value = a.data[a.indexOf(row, col)] / rowUnits[row] / colUnits[col];
        factors.data[factors.indexOf(row, col)] = value;
        sums[col] += Math.abs(value);
      }
    });
    return sums.reduce((most, sum) => Math.max(most, sum), 0);
  }

  /** The multipliers of step k stay in column k, where later exchanges do not move them. */
  private eliminate(): void {
    const { factors: a, pivots } = this;
    const { data } = a;
    a.forEachRow((k, _, end) => {
      const last = Math.min(a.size - 1, k + a.lower);
      let pivot = k;
      for (let row = k + 1; row <= last; row++) {
        if (Math.abs(data[a.indexOf(row, k)]) > Math.abs(data[a.indexOf(pivot, k)])) pivot = row;
      }
      pivots[k] = pivot;
      const top = a.indexOf(k, 0);
      if (pivot !== k) swap(data, end - k, top + k, a.indexOf(pivot, k));
      if (a.lower > ROWS_BETWEEN_POLLS) checkInterrupt();
      for (let row = k + 1; row <= last && data[top + k] !== 0; row++) {
        const origin = a.indexOf(row, 0);
        const multiplier = data[origin + k] / data[top + k];
        data[origin + k] = multiplier;
        for (let col = k + 1; col < end; col++) data[origin + col] -= multiplier * data[top + col];
      }
    });
  }

  private substitute(x: Float64Array, transpose: boolean): void {
    const { factors: a, pivots } = this;
    const { data, size, lower, upper } = a;
    a.forEachRow((k, _, end) => {
      if (transpose) {
        x[k] /= data[a.indexOf(k, k)];
        for (let col = k + 1; col < end; col++) x[col] -= data[a.indexOf(k, col)] * x[k];
      } else {
        swap(x, 1, k, pivots[k]);
        for (let row = k + 1; row < size && row <= k + lower; row++) x[row] -= data[a.indexOf(row, k)] * x[k];
      }
    });
    a.forEachRow((fromEnd) => {
      const k = size - 1 - fromEnd;
      if (transpose) {
        for (let row = k + 1; row < size && row <= k + lower; row++) x[k] -= data[a.indexOf(row, k)] * x[row];
        swap(x, 1, k, pivots[k]);
      } else {
        for (let col = k + 1; col < size && col <= k + upper; col++) x[k] -= data[a.indexOf(k, col)] * x[col];
        x[k] /= data[a.indexOf(k, k)];
      }
    });
  }
}
