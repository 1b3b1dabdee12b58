// The backward differentiation formulas of orders 1 to 5, for stiff systems. As in Shampine and Reichelt, the history
// is a table of differences at equal steps, which is interpolated anew when the step changes.
import { SingularMatrixError } from "../../core/errors.ts";
import type { LuFactorization } from "../../linalg/lu-factorization.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { addTerms, type Stepper, type System } from "./system.ts";

const HIGHEST_ORDER = 5;
/** 1 + 1/2 + … + 1/k. */
const HARMONIC: readonly number[] = [0, 1, 3 / 2, 11 / 6, 25 / 12, 137 / 60];
const NEWTON_STEPS = 4;
/** The share of the allowed error that Newton's iteration may leave. */
const NEWTON_ERROR = 0.03;
/** The explicit pair goes on from its better result and these formulas do not, so they aim lower to match it. */
const SAFETY = 0.7;

export class BackwardDifferences implements Stepper {
  time: number;
  private order: number = 1;
  private equalSteps: number = 0;
  private readonly table: Float64Array[];
  private readonly allowances: Float64Array;
  private readonly slope: Float64Array;
  private jacobian: Matrix | undefined;
  private factors: LuFactorization | undefined;

  constructor(
    private readonly system: System,
    from: Stepper,
    private step: number,
  ) {
    this.time = from.time;
    this.table = Array.from({ length: HIGHEST_ORDER + 3 }, () => system.zeros());
    this.allowances = system.zeros();
    this.slope = system.slopeAt(from.time, from.y, system.zeros());
    this.table[0].set(from.y);
    addTerms(this.table[1], [this.slope], [step]);
  }

  get y(): Float64Array {
    return this.table[0];
  }

  advance(): void {
    const { system } = this;
    let wanted = this.equalSteps > this.order ? this.chooseOrder() : this.step;
    for (let isFresh = false; ; ) {
      this.changeStep(system.limit(wanted));
      isFresh ||= !this.jacobian;
      const correction = this.correct();
      const error = correction ? this.sizeOf(correction) / (this.order + 1) : NaN;
      if (correction && error <= 1) {
        this.accept(correction);
        return;
      }
      if (correction) wanted = this.step * Math.max(0.2, SAFETY * error ** (-1 / (this.order + 1)));
      else if (isFresh) wanted = this.step / 2;
      if (!correction) this.jacobian = undefined;
    }
  }

  at(time: number): Float64Array {
    return addTerms(this.system.zeros(), this.table, newtonWeights((time - this.time) / this.step, this.order));
  }

  /** Solves the formula for the difference between the new point and its prediction, if Newton's iteration settles. */
  private correct(): Float64Array | undefined {
    const { system, table, order, slope } = this;
    const time = system.after(this.time, this.step);
    const gain = this.step / HARMONIC[order];
    const y = addTerms(system.zeros(), table, newtonWeights(1, order));
    const history = addTerms(system.zeros(), table, HARMONIC.slice(0, order + 1), 1 / HARMONIC[order]);
    const correction = system.zeros();
    for (let round = 0, last = NaN; round < NEWTON_STEPS; round++) {
      if (!system.slopeAt(time, y, slope).every(Number.isFinite)) return undefined;
      if (round === 0) {
        for (let i = 0; i < y.length; i++) this.allowances[i] = system.allowance(i, this.y[i], y[i], slope[i]);
      }
      const miss = slope.map((value, i) => gain * value - history[i] - correction[i]);
      const change = this.solve(time, y, gain, miss);
      if (!change) return undefined;
      for (let i = 0; i < y.length; i++) {
        y[i] += change[i];
        correction[i] += change[i];
      }
      const size = this.sizeOf(change);
      const rate = size / last;
      if (size === 0 || (round > 0 && size < NEWTON_ERROR / 30)) return correction;
      if (rate >= 1) return undefined;
      if ((size * rate) / (1 - rate) < NEWTON_ERROR) return correction;
      last = size;
    }
    return undefined;
  }

  /** (I − gain · J)⁻¹ · miss. J and the factors are kept for as long as they serve. */
  private solve(time: number, y: Float64Array, gain: number, miss: Float64Array): number[] | undefined {
    if (!this.jacobian) {
      this.jacobian = this.jacobianAt(time, y);
      this.factors = undefined;
    }
    if (!miss.every(Number.isFinite) || !(this.factors || this.jacobian.mul(gain).isFinite())) return undefined;
    try {
      this.factors ??= Matrix.identity(y.length).addScaled(this.jacobian, -gain).lu();
      return this.factors.solve(miss).toArray();
    } catch (error) {
      if (error instanceof SingularMatrixError) return undefined;
      throw error;
    }
  }

  private jacobianAt(time: number, y: Float64Array): Matrix {
    const { system, slope } = this;
    const jacobian = Matrix.zeros(y.length, y.length);
    const [moved, there] = [y.slice(), system.zeros()];
    for (let k = 0; k < y.length; k++) {
      moved[k] += (Math.sqrt(Number.EPSILON) * this.allowances[k]) / system.tolerance;
      system.slopeAt(time, moved, there);
      for (let i = 0; i < y.length; i++) jacobian.set(i, k, (there[i] - slope[i]) / (moved[k] - y[k]));
      moved[k] = y[k];
    }
    return jacobian;
  }

  private accept(correction: Float64Array): void {
    const { system, table, order } = this;
    for (let i = 0; i < correction.length; i++) {
      table[order + 2][i] = correction[i] - table[order + 1][i];
      table[order + 1][i] = correction[i];
      for (let k = order; k >= 0; k--) table[k][i] += table[k + 1][i];
    }
    this.time = system.after(this.time, this.step);
    this.equalSteps++;
    system.accept(this.time, this.y);
  }

  /** Takes the neighbouring order that allows the longest step, and gives that step. */
  private chooseOrder(): number {
    let best = { order: this.order, growth: 0 };
    for (let order = Math.max(1, this.order - 1); order <= Math.min(HIGHEST_ORDER, this.order + 1); order++) {
      const growth = SAFETY * (this.sizeOf(this.table[order + 1]) / (order + 1)) ** (-1 / (order + 1));
      if (growth > best.growth) best = { order, growth };
    }
    // A small gain is not worth new factors.
    if (best.order === this.order && best.growth > 0.9 && best.growth < 1.2) return this.step;
    this.order = best.order;
    this.equalSteps = 0;
    this.factors = undefined;
    return this.step * Math.min(10, best.growth);
  }

  private changeStep(step: number): void {
    if (step === this.step) return;
    const { system, table, order } = this;
    // The weights that give the polynomial's values at the new steps, and then the differences of those.
    const weights = Array.from({ length: order + 1 }, (_, back) => newtonWeights((-back * step) / this.step, order));
    for (let k = 1; k <= order; k++) {
      for (let row = order; row >= k; row--) weights[row] = weights[row].map((own, j) => weights[row - 1][j] - own);
    }
    table.splice(0, order + 1, ...weights.map((row) => addTerms(system.zeros(), table, row)));
    this.step = step;
    this.equalSteps = 0;
    this.factors = undefined;
  }

  private sizeOf(error: ArrayLike<number>): number {
    return this.allowances.reduce((worst, allowed, i) => Math.max(worst, Math.abs(error[i]) / allowed), 0);
  }
}

/** Newton's backward formula: the weight of each difference in the value `ahead` steps after the newest point. */
function newtonWeights(ahead: number, order: number): number[] {
  const weights = [1];
  for (let k = 1; k <= order; k++) weights.push((weights[k - 1] * (ahead + k - 1)) / k);
  return weights;
}
