// The explicit Runge–Kutta pair of orders 5 and 4, with its interpolant and Hairer's test for stiffness.
import { addTerms, type Stepper, type System } from "./system.ts";

const TIMES: readonly number[] = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGES: readonly (readonly number[])[] = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR: readonly number[] = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const BULGE: readonly number[] = [
  -12715105075 / 11282082432,
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];
/** Stability ends at a step times rate of 3.3. Accuracy alone keeps well below this, so a faster mode is in the way. */
const STIFF_PRODUCT = 1;
const STIFF_STEPS = 15;
/** With fewer steps to go, a change of method does not pay. */
const FEW_STEPS = 200;
/** A fast mode that is driven keeps steps shorter than stability asks. After this many, a lower product counts too. */
const MANY_STEPS = 2000;
const DRIVEN_PRODUCT = 0.3;

export class DormandPrince implements Stepper {
  time: number = 0;
  y: Float64Array;
  /** The length of the last step. */
  step: number = 0;
  private before: Float64Array;
  private wanted: number;
  private stiffSteps: number = 0;
  private steps: number = 0;
  private readonly slopes: Float64Array[];
  private readonly points: Float64Array[];
  private readonly error: Float64Array;

  constructor(private readonly system: System) {
    this.y = system.start.slice();
    this.before = system.zeros();
    this.error = system.zeros();
    this.slopes = TIMES.map(() => system.zeros());
    this.points = TIMES.map(() => system.zeros());
    const slope = system.slopeAt(0, this.y, this.slopes[6]);
    const bad = slope.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new RangeError(`Element ${bad} of the slope is ${slope[bad]} at the start`);
    this.wanted = this.y.reduce(
      (least, value, i) => Math.min(least, Math.abs(value / slope[i]) / 100 || least),
      system.span / 1e4,
    );
  }

  get isStiff(): boolean {
    return this.stiffSteps >= STIFF_STEPS && this.system.span - this.time > FEW_STEPS * this.step;
  }

  advance(): void {
    const { system, slopes, points } = this;
    slopes[0].set(slopes[6]);
    for (let mostGrowth = 5; ; mostGrowth = 1) {
      this.step = system.limit(this.wanted);
      const error = this.attempt();
      this.wanted = this.step * Math.min(mostGrowth, Math.max(0.2, 0.9 * error ** -0.2 || 0));
      if (error <= 1) break;
    }
    this.before.set(this.y);
    this.y.set(points[6]);
    this.time = system.after(this.time, this.step);
    system.accept(this.time, this.y);
    const threshold = ++this.steps > MANY_STEPS ? DRIVEN_PRODUCT : STIFF_PRODUCT;
    this.stiffSteps = Math.max(0, this.stiffSteps + (this.step * this.fastestRate() > threshold ? 1 : -1));
  }

  at(time: number): Float64Array {
    const { before, slopes, step } = this;
    const left = (this.time - time) / step;
    const done = 1 - left;
    const bulge = addTerms(this.error.fill(0), slopes, BULGE, step);
    return this.y.map((after, i) => {
      const change = after - before[i];
      const early = step * slopes[0][i] - change;
      const late = change - step * slopes[6][i] - early;
      return before[i] + done * (change + left * (early + done * (late + left * bulge[i])));
    });
  }

  /** Gives the largest error as a share of its allowance, or NaN. */
  private attempt(): number {
    const { system, slopes, points, time, step, y } = this;
    for (let stage = 1; stage < STAGES.length; stage++) {
      points[stage].set(y);
      system.slopeAt(time + TIMES[stage] * step, addTerms(points[stage], slopes, STAGES[stage], step), slopes[stage]);
    }
    const error = addTerms(this.error.fill(0), slopes, ERROR, step);
    let worst = 0;
    for (let i = 0; i < y.length; i++) {
      worst = Math.max(worst, Math.abs(error[i]) / system.allowance(i, y[i], points[6][i], slopes[6][i]));
    }
    return worst;
  }

  /** The last two stages are at one time, so they show how strongly the slope depends on y. */
  private fastestRate(): number {
    const { system, slopes, points, y } = this;
    let [rise, run] = [0, 0];
    for (let i = 0; i < y.length; i++) {
      const unit = system.allowance(i, this.before[i], y[i], slopes[6][i]);
      rise += ((slopes[6][i] - slopes[5][i]) / unit) ** 2;
      run += ((points[6][i] - points[5][i]) / unit) ** 2;
    }
    return Math.sqrt(rise / run);
  }
}
