// Random sample consensus with local optimisation (Chum, Matas and Kittler's LO-RANSAC).
import { EstimationError } from "../../core/errors.ts";
import { allocate, checkInterrupt, pollAt, reportProgress } from "../../core/host.ts";
import { Random } from "../../core/random.ts";
import type { RansacOptions } from "./ransac-options.ts";

/** Data and a way to fit it. A fit is a hypothesis, or a string that says why the points are degenerate. */
export interface Problem<Hypothesis extends object> {
  readonly noun: string;
  readonly count: number;
  /** Iterations take turns through these, in ascending order. There is only one, unless a script's model states none. */
  readonly sampleSizes: readonly number[];
  fitSample(indices: Int32Array): Hypothesis | string;
  fitAll(indices: Int32Array): Hypothesis | string;
  squaredErrors(hypothesis: Hypothesis, errors: Float64Array): void;
  /** Where errors are dear: measures single points, so that a few of them can rule a hypothesis out. */
  squaredErrorOf?(hypothesis: Hypothesis): (index: number) => number;
}

export interface Consensus<Hypothesis> {
  hypothesis: Hypothesis;
  inliers: number[];
  errors: Float64Array;
  iterations: number;
}

interface Scored<Hypothesis> {
  hypothesis: Hypothesis;
  cost: number;
  inlierCount: number;
}

const LABEL = "RANSAC";
const ITERATIONS_PER_REPORT = 64;
/** A minimal sample's model is poor far from the sample, so the first refit takes in points this many thresholds off. */
const WIDE_REACH = 2;
/** The chance that the test on a few points throws a good sample away. */
const PRETEST_RISK = 0.02;
const MAX_REFITS = 10;
const INNER_ITERATIONS = 10;
const INNER_SAMPLE_FACTOR = 3;

export class ConsensusSearch<Hypothesis extends object> {
  private readonly problem: Problem<Hypothesis>;
  private readonly options: RansacOptions;
  private readonly random: Random;
  /** The squared errors of the hypothesis that was scored last. */
  private readonly errors: Float64Array;
  private readonly chosen: Int32Array;

  /** In the unit of the problem. */
  private readonly threshold: number;

  /** The problem measures lengths in `unit`. The options and the result do not. */
  constructor(
    problem: Problem<Hypothesis>,
    options: RansacOptions,
    private readonly unit: number = 1,
  ) {
    this.threshold = options.threshold / unit;
    this.problem = problem;
    this.options = options;
    this.random = new Random(options.seed);
    this.errors = allocate(Float64Array, problem.count);
    this.chosen = allocate(Int32Array, problem.count);
  }

  run(): Consensus<Hypothesis> {
    const { problem, options } = this;
    const everyIndex = allocate(Int32Array, problem.count);
    for (let i = 0; i < problem.count; i++) everyIndex[i] = i;
    const samples = problem.sampleSizes.map((size) => everyIndex.subarray(0, size));
    let best: Scored<Hypothesis> | undefined;
    let bestSample: Scored<Hypothesis> | undefined;
    let successfulSize = 0;
    let degeneracy = "";
    let needed = options.maxIterations;
    let iterations = 0;
    for (; iterations < needed; iterations++) {
      if (iterations % ITERATIONS_PER_REPORT === ITERATIONS_PER_REPORT - 1) reportProgress(LABEL, iterations, needed);
      const sample = samples[iterations % samples.length];
      shuffleFront(everyIndex, sample.length, this.random);
      const hypothesis = problem.fitSample(sample);
      if (typeof hypothesis === "string") {
        degeneracy = hypothesis;
        continue;
      }
      if (this.isHopeless(hypothesis, bestSample?.inlierCount ?? 0)) continue;
      const scored = this.score(hypothesis);
      // Comparing with refined models would keep a good sample of a better model from ever being refined.
      if (bestSample && scored.cost >= bestSample.cost) continue;
      bestSample = scored;
      const candidate = options.refine ? this.refit(scored) : scored;
      if (best && candidate.cost >= best.cost) continue;
      if (!best || candidate.inlierCount > best.inlierCount || sample.length < successfulSize)
        successfulSize = sample.length;
      best = candidate;
      needed = this.iterationsNeeded(best.inlierCount, successfulSize);
    }
    if (iterations >= ITERATIONS_PER_REPORT) reportProgress(LABEL, iterations, iterations);
    if (!best) {
      throw new EstimationError(`Cannot estimate ${problem.noun}: every sample was degenerate (${degeneracy})`);
    }
    return this.conclude(options.refine ? this.settle(this.resample(best)) : best, iterations);
  }

  /** Whether so many random points in a row are outliers that a model as good as the best would rarely meet them. */
  private isHopeless(hypothesis: Hypothesis, inliersToBeat: number): boolean {
    const { problem } = this;
    const trials = Math.log(PRETEST_RISK) / Math.log1p(-inliersToBeat / problem.count);
    if (!problem.squaredErrorOf || inliersToBeat === 0 || trials > problem.count / 2) return false;
    const squaredError = problem.squaredErrorOf(hypothesis);
    for (let trial = 0; trial <= trials; trial++) {
      if (squaredError(this.random.below(problem.count)) <= this.threshold ** 2) return false;
    }
    return true;
  }

  /** Tukey's biweight loss: outliers all cost the same, and among inliers the closer cost less. */
  private score(hypothesis: Hypothesis): Scored<Hypothesis> {
    checkInterrupt();
    const { errors } = this;
    this.problem.squaredErrors(hypothesis, errors);
    const limit = this.threshold ** 2;
    let cost = errors.length;
    let inlierCount = 0;
    for (let i = 0; i < errors.length; i++) {
      if (!(errors[i] <= limit)) continue;
      const closeness = 1 - errors[i] / limit;
      cost -= closeness * closeness * closeness;
      inlierCount++;
    }
    return { hypothesis, cost, inlierCount };
  }

  /** The points within `reach` thresholds of the hypothesis that was scored last. Valid until the next call. */
  private within(reach: number): Int32Array {
    const { errors, chosen } = this;
    const limit = (reach * this.threshold) ** 2;
    let count = 0;
    for (let i = 0; i < errors.length; i++) if (errors[i] <= limit) chosen[count++] = i;
    return chosen.subarray(0, count);
  }

  private fitAndScore(indices: Int32Array): Scored<Hypothesis> | undefined {
    if (indices.length < this.problem.sampleSizes[0]) return undefined;
    const hypothesis = this.problem.fitAll(indices);
    return typeof hypothesis === "string" ? undefined : this.score(hypothesis);
  }

  /** Least squares on the inliers for as long as that helps. `start` must have been scored last. */
  private refit(start: Scored<Hypothesis>): Scored<Hypothesis> {
    let best = start;
    for (let step = 0; step < MAX_REFITS; step++) {
      const next = this.fitAndScore(this.within(step === 0 ? WIDE_REACH : 1));
      if (next && next.cost < best.cost) best = next;
      else if (step > 0) break;
    }
    return best;
  }

  /** Larger samples from the inliers alone, which can leave a compromise between two structures for one of them. */
  private resample(start: Scored<Hypothesis>): Scored<Hypothesis> {
    let best = start;
    const size = INNER_SAMPLE_FACTOR * Math.max(...this.problem.sampleSizes);
    this.score(start.hypothesis);
    const inliers = this.within(1).slice();
    for (let round = 0; round < INNER_ITERATIONS && inliers.length > size; round++) {
      shuffleFront(inliers, size, this.random);
      const drawn = this.fitAndScore(inliers.subarray(0, size));
      const next = drawn && (this.fitAndScore(this.within(1)) ?? drawn);
      if (next && next.cost < best.cost) best = next;
    }
    return best;
  }

  /** Refits until the model is the least-squares fit of its own inliers, unless that loses support. */
  private settle(start: Scored<Hypothesis>): Scored<Hypothesis> {
    let current = this.score(start.hypothesis);
    for (let step = 0; step < MAX_REFITS; step++) {
      const next = this.fitAndScore(this.within(1));
      if (!next || (next.cost > current.cost && next.inlierCount < current.inlierCount)) break;
      const isSettled = next.cost === current.cost;
      current = next;
      if (isSettled) break;
    }
    return current;
  }

  /** How many iterations draw a sample of inliers alone with the wanted confidence. */
  private iterationsNeeded(inlierCount: number, successfulSize: number): number {
    const { count, sampleSizes } = this.problem;
    // Where the size is unknown, a sample one larger than the best so far might do better still.
    const size = sampleSizes.find((other) => other > successfulSize) ?? successfulSize;
    let chance = 1;
    for (let drawn = 0; drawn < size; drawn++) chance *= Math.max(0, inlierCount - drawn) / (count - drawn);
    if (this.problem.squaredErrorOf) chance *= 1 - PRETEST_RISK;
    if (chance === 0) return this.options.maxIterations;
    const iterations = chance === 1 ? 1 : Math.log1p(-this.options.confidence) / Math.log1p(-chance);
    return Math.min(this.options.maxIterations, Math.ceil(iterations) * sampleSizes.length);
  }

  private conclude({ hypothesis }: Scored<Hypothesis>, iterations: number): Consensus<Hypothesis> {
    const { errors, problem, options } = this;
    problem.squaredErrors(hypothesis, errors);
    const inliers: number[] = [];
    for (let i = 0; i < errors.length; i++) {
      pollAt(i);
      errors[i] = Number.isNaN(errors[i]) ? Infinity : this.unit * Math.sqrt(errors[i]);
      if (errors[i] <= options.threshold) inliers.push(i);
    }
    if (inliers.length < problem.sampleSizes[0]) {
      const cause = `no model came within the threshold of ${options.threshold} at even ${problem.sampleSizes[0]} of the points`;
      throw new EstimationError(`Cannot estimate ${problem.noun}: ${cause}`);
    }
    return { hypothesis, inliers, errors, iterations };
  }
}

/** The first `count` steps of the Fisher–Yates shuffle. */
export function shuffleFront(indices: Int32Array, count: number, random: Random): void {
  for (let i = 0; i < count; i++) {
    const other = i + random.below(indices.length - i);
    const kept = indices[i];
    indices[i] = indices[other];
    indices[other] = kept;
  }
}
