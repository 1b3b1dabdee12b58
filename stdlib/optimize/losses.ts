import { checkChoice, checkPositive } from "../core/checks.ts";
import { allocate, pollAt } from "../core/host.ts";
import type { Vector } from "../linalg/vector.ts";
import { type Column, columnOf, lengthOf, vectorOf } from "./columns.ts";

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

  soften(residuals: Column): Column {
    const { shape, scale } = this;
    const softened = this.sizesOf(residuals);
    for (let i = 0; i < softened.length; i++) {
      pollAt(i);
      softened[i] = Math.sign(residuals[i]) * scale * shape.root(softened[i]);
    }
    return softened;
  }

  /** The slopes of the softened residuals, by the chain rule. */
  softenSlopes(slopes: readonly Column[], residuals: Column): Column[] {
    const { shape } = this;
    const factors = this.sizesOf(residuals);
    for (let i = 0; i < factors.length; i++) {
      pollAt(i);
      const z = factors[i];
      factors[i] = z === 0 ? 1 : (z * shape.weight(z)) / shape.root(z);
    }
    return slopes.map((column) => columnOf(vectorOf(column).mulElements(vectorOf(factors))));
  }

  /** What takes the place of the noise's deviation in standard errors: Huber's estimate, with his correction. */
  deviation(residuals: Vector, parameterCount: number): number {
    const sizes = this.sizesOf(columnOf(residuals));
    const bends = allocate(Float64Array, sizes.length);
    for (let i = 0; i < sizes.length; i++) {
      pollAt(i);
      bends[i] = this.shape.bend(sizes[i]);
      sizes[i] *= this.shape.weight(sizes[i]);
    }
    const influence = lengthOf(sizes) * this.scale;
    const bend = vectorOf(bends).mean();
    if (!(bend > 0)) return NaN;
    const correction = 1 + (parameterCount / residuals.length) * (vectorOf(bends).std() / bend) ** 2;
    return (correction * influence) / Math.sqrt(residuals.length - parameterCount) / bend;
  }

  private sizesOf(residuals: Column): Column {
    return columnOf(vectorOf(residuals).abs().divInPlace(this.scale));
  }
}

/** The noise in the residuals of a fit, or NaN if there is none to spare. */
export function deviationOf(residuals: Vector, parameterCount: number, loss?: Loss): number {
  const spare = residuals.length - parameterCount;
  if (spare <= 0) return NaN;
  return loss ? loss.deviation(residuals, parameterCount) : residuals.norm() / Math.sqrt(spare);
}
