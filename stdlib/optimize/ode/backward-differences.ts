// The backward differentiation formulas of orders 1 to 5, for stiff systems. As in Shampine and Reichelt, the history
// is a table of differences at equal steps, which is interpolated anew when the step changes.
import { NewtonMatrix } from "./newton-matrix.ts";
import { addTerms, isFiniteThroughout, type Stepper, type System } from "./system.ts";

const HIGHEST_ORDER = 5;
/** 1 + 1/2 + … + 1/k. */
const HARMONIC: readonly number[] = [0, 1, 3 / 2, 11 / 6, 25 / 12, 137 / 60];
const NEWTON_STEPS = 4;
/** The share of the allowed error that Newton's iteration may leave. */
const NEWTON_ERROR = 0.03;
/** Where a round shrinks the change by less than this, an old Jacobian no longer fits. */
const SLOWEST_RATE = 0.5;
/** The explicit pair goes on from its better result and these formulas do not, so they aim lower to match it. */
const SAFETY = 0.7;

export class BackwardDifferences implements Stepper {
  time: number;
  private order: number = 1;
  private equalSteps: number = 0;
  private readonly table: Float64Array[];
  private readonly allowances: Float64Array;
  private readonly slope: Float64Array;
  /** The new point, its distance from the prediction, the part of the formula that is known, and Newton's change. */
  private readonly work: Record<"y" | "correction" | "history" | "change", Float64Array>;
  private matrix: NewtonMatrix | undefined;

  constructor(
    private readonly system: System,
    from: Stepper,
    private step: number,
  ) {
    this.time = from.time;
    this.table = Array.from({ length: HIGHEST_ORDER + 3 }, () => system.zeros());
    this.allowances = system.zeros();
    this.slope = system.slopeAt(from.time, from.y, system.zeros());
    this.work = { y: system.zeros(), correction: system.zeros(), history: system.zeros(), change: system.zeros() };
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
      isFresh ||= !this.matrix;
      const correction = this.correct(isFresh);
      const error = correction ? this.sizeOf(correction) / (this.order + 1) : NaN;
      if (correction && error <= 1) {
        this.accept(correction);
        return;
      }
      if (correction) wanted = this.step * Math.max(0.2, SAFETY * error ** (-1 / (this.order + 1)));
      else if (isFresh) wanted = this.step / 2;
      if (!correction) this.matrix = undefined;
    }
  }

  at(time: number): Float64Array {
    return addTerms(this.system.zeros(), this.table, newtonWeights((time - this.time) / this.step, this.order));
  }

  /** Solves the formula for the difference between the new point and its prediction, if Newton's iteration settles. */
  private correct(isFresh: boolean): Float64Array | undefined {
    const { system, slope, allowances } = this;
    const { y, correction, history, change } = this.work;
    const time = system.after(this.time, this.step);
    const gain = this.step / HARMONIC[this.order];
    this.predict();
    for (let round = 0, last = NaN; round < NEWTON_STEPS; round++) {
      if (!isFiniteThroughout(system.slopeAt(time, y, slope))) return undefined;
      for (let i = 0; i < y.length; i++) {
        if (round === 0) allowances[i] = system.allowance(i, this.y[i], y[i], slope[i]);
        change[i] = gain * slope[i] - history[i] - correction[i];
      }
      const miss = this.sizeOf(change);
      this.matrix ??= new NewtonMatrix(system, time, y, slope, allowances);
      if (!this.matrix.solve(gain, change, allowances)) return undefined;
      for (let i = 0; i < y.length; i++) {
        y[i] += change[i];
        correction[i] += change[i];
      }
      const size = this.sizeOf(change);
      const rate = size / last;
      // A Jacobian from stiffer times makes every change slight, so that alone shows nothing.
      const isSlight = round > 0 && size < NEWTON_ERROR / 30 && (isFresh || miss < NEWTON_ERROR);
      if (size === 0 || isSlight) return correction;
      if (rate >= 1) return undefined;
      if ((size * rate) / (1 - rate) < NEWTON_ERROR && (isFresh || rate < SLOWEST_RATE)) return correction;
      last = size;
    }
    return undefined;
  }

  private predict(): void {
    const { table, order } = this;
    const { y, correction, history } = this.work;
    for (let i = 0; i < y.length; i++) {
      let change = 0;
      let known = 0;
      for (let k = order; k >= 1; k--) {
        change += table[k][i];
        known += HARMONIC[k] * table[k][i];
      }
      y[i] = table[0][i] + change;
      history[i] = known / HARMONIC[order];
      correction[i] = 0;
    }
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
  }

  private sizeOf(error: Float64Array): number {
    let worst = 0;
    for (let i = 0; i < error.length; i++) worst = Math.max(worst, Math.abs(error[i]) / this.allowances[i]);
    return worst;
  }
}

/** Newton's backward formula: the weight of each difference in the value `ahead` steps after the newest point. */
function newtonWeights(ahead: number, order: number): number[] {
  const weights = [1];
  for (let k = 1; k <= order; k++) weights.push((weights[k - 1] * (ahead + k - 1)) / k);
  return weights;
}
