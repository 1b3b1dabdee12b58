import { checkChoice, checkPositive } from "../core/checks.ts";
import { readRun, writeRuns } from "../linalg/arrays/runs.ts";
import { Vector } from "../linalg/vector.ts";

/** A loss ρ of a residual z that is measured in the loss's scale. Near zero, ρ = z². */
interface Shape {
  /** √ρ, for z ≥ 0. */
  root(z: number): number;
  /** ρ′ / 2z, and ρ″ / 2. */
  weight(z: number): number;
  bend(z: number): number;
}

const SHAPES: Record<"huber" | "cauchy", Shape> = {
  huber: {
    root: (z: number): number => (z <= 1 ? z : Math.sqrt(2 * z - 1)),
    weight: (z: number): number => (z <= 1 ? 1 : 1 / z),
    bend: (z: number): number => Number(z <= 1),
  },
  cauchy: {
    root: (z: number): number => (z < 1e-8 ? z : Math.sqrt(z > 1e8 ? 2 * Math.log(z) : Math.log1p(z * z))),
    weight: (z: number): number => 1 / (1 + z * z),
    bend: (z: number): number => (2 / (1 + z * z) - 1) / (1 + z * z),
  },
};

/** A robust loss, as a change of the residuals after which plain least squares minimises it. */
export class Loss {
  /** Whether it has one minimum for a model that is linear in its parameters. */
  readonly isConvex: boolean;
  private readonly shape: Shape;

  constructor(
    name: "huber" | "cauchy",
    private readonly scale: number = 1,
  ) {
    checkChoice("loss", name, ["huber", "cauchy"]);
    checkPositive("lossScale", scale);
    this.shape = SHAPES[name];
    this.isConvex = name === "huber";
  }

  soften(residuals: Vector): Vector {
    const { shape, scale } = this;
    return mapped(residuals, (residual) => Math.sign(residual) * scale * shape.root(Math.abs(residual) / scale));
  }

  /** The derivative of `soften` at each residual. */
  slopes(residuals: Vector): Vector {
    return mapped(this.sizesOf(residuals), (z) => (z === 0 ? 1 : (z * this.shape.weight(z)) / this.shape.root(z)));
  }

  /** What takes the place of the noise's deviation in standard errors: Huber's estimate, with his correction. */
  deviation(residuals: Vector, parameterCount: number): number {
    const sizes = this.sizesOf(residuals);
    const influence = mapped(sizes, (z) => z * this.shape.weight(z)).norm() * this.scale;
    const bends = mapped(sizes, (z) => this.shape.bend(z));
    const bend = bends.mean();
    if (!(bend > 0)) return NaN;
    const correction = 1 + (parameterCount / residuals.length) * (bends.std() / bend) ** 2;
    return (correction * influence) / Math.sqrt(residuals.length - parameterCount) / bend;
  }

  private sizesOf(residuals: Vector): Vector {
    return residuals.abs().div(this.scale);
  }
}

/** `Vector.map` without the arguments and batches that a script's callback needs. */
function mapped(vector: Vector, fn: (value: number) => number): Vector {
  const result = Vector.zeros(vector.length);
  writeRuns(result.grid, (values, count, first) => {
    readRun(vector.grid, first, count, values);
    for (let i = 0; i < count; i++) values[i] = fn(values[i]);
  });
  return result;
}

/** The noise in the residuals of a fit, or NaN if there is none to spare. */
export function deviationOf(residuals: Vector, parameterCount: number, loss?: Loss): number {
  const spare = residuals.length - parameterCount;
  if (spare <= 0) return NaN;
  return loss ? loss.deviation(residuals, parameterCount) : residuals.norm() / Math.sqrt(spare);
}
