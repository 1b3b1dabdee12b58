import type { Address } from "../../compute/workspace.ts";
import { ELEMENT_TRAITS, type ElementType } from "../../core/element-type.ts";
import { allocateGrid, type Grid } from "../../core/grid.ts";
import { advise } from "../../core/host.ts";
import type { MatrixLike } from "../../linalg/matrix.ts";
import { isVectorLike } from "../../linalg/operands.ts";
import type { VectorLike } from "../../linalg/vector.ts";
import { Kernel1D } from "../kernels/kernel-1d.ts";
import { Kernel2D } from "../kernels/kernel-2d.ts";
import { checkFitsF32 } from "../pixels/brightness-unit.ts";
import type { BorderOptions } from "../rows/border.ts";
import { filterInto, pairing, type RowFilter } from "../rows/row-stream.ts";
import { stencilAlong } from "../rows/stencil.ts";
import { correlation, filterOfPasses, filterOfStencil } from "./correlate.ts";

/** A kernel, or its weights alone, which are then centred. */
export type KernelLike = Kernel1D | Kernel2D | VectorLike | MatrixLike;

/** Options of convolution and correlation. */
export type ConvolveOptions = BorderOptions & {
  /** Where a `Kernel1D` runs: along the rows (`"x"`, the default), down the columns, or one after the other. */
  axis?: "x" | "y" | "both";
};

/** Options of `gradients`. */
export type GradientOptions = BorderOptions & {
  /** `"sobel"`, the default, and `"scharr"` smooth across the slope; `"central"` is the bare central difference. */
  kernel?: "sobel" | "scharr" | "central";
};

/** Weights may come from single precision. */
const CANCELLATION = 1e-6;

const SMOOTHING: Readonly<Record<string, readonly number[]>> = {
  sobel: [1 / 4, 2 / 4, 1 / 4],
  scharr: [3 / 16, 10 / 16, 3 / 16],
  central: [1],
};

export function kernelOf(kernel: KernelLike): Kernel1D | Kernel2D {
  if (kernel instanceof Kernel1D || kernel instanceof Kernel2D) return kernel;
  return isVectorLike(kernel) ? new Kernel1D(kernel) : new Kernel2D(kernel);
}

export function correlating(kernel: Kernel1D | Kernel2D, { axis, border = "mirror" }: ConvolveOptions = {}): RowFilter {
  if (!(kernel instanceof Kernel1D)) {
    if (axis) throw new TypeError("The option axis is for a Kernel1D: a Kernel2D has both axes");
    return correlation(filterOfStencil(kernel.stencil, kernel.norm), border);
  }
  const axes = axis === "both" ? (["x", "y"] as const) : [axis ?? "x"];
  const passes = axes.map((along) => stencilAlong(along, kernel.stencil.weights, kernel.first));
  return correlation(filterOfPasses(passes, kernel.norm), border);
}

/** The factor by which the kernel changes a flat picture. It is exactly 0 where the weights cancel but for rounding. */
export function gainOf(kernel: Kernel1D | Kernel2D, { axis }: ConvolveOptions = {}): number {
  const { weights } = kernel.stencil;
  const sum = weights.reduce((total, weight) => total + weight, 0);
  const size = weights.reduce((total, weight) => total + Math.abs(weight), 0);
  return Math.abs(sum) <= CANCELLATION * size ? 0 : (sum / kernel.norm) ** (axis === "both" ? 2 : 1);
}

/**
 * For kernels of differences, which give as much below zero as above: tells the script when an unsigned type loses
 * that half. A kernel that sharpens clips a little, as it is meant to, and needs no such watch.
 */
export function watchingSigns(filter: RowFilter, type: ElementType): RowFilter {
  if (ELEMENT_TRAITS[type].min < 0) return filter;
  let isClipped = false;
  return (source) => {
    const result = filter(source);
    function read(row: number, target: Address): void {
      result.read(row, target);
      if (isClipped) return;
      isClipped = result.memory.valuesAt(target, result.width).some((value) => value < -0.5);
      if (!isClipped) return;
      advise(
        "The negative results of this kernel were clipped to 0, because they keep the picture's unsigned type. " +
          'Filter channel.convert("f32") or image.convert("f32")',
      );
    }
    return { ...result, read };
  };
}

/** The kernel along x, then along y. */
export function smoothing(kernel: Kernel1D, { border }: BorderOptions = {}): RowFilter {
  return correlating(kernel, { axis: "both", border });
}

/** The slope along one axis, as floats. */
export function slopeOf(source: Grid, axis: "x" | "y", options: GradientOptions): Grid {
  checkFitsF32(source);
  return filterInto(source, allocateGrid("f32", source.rows, source.cols), differentiating(axis, options));
}

/** The length of the gradient, as floats. */
export function steepnessOf(source: Grid, options: GradientOptions): Grid {
  checkFitsF32(source);
  const lengths = pairing(
    differentiating("x", options),
    differentiating("y", options),
    ({ kernels, valueBytes }, dx, dy, bytes) => kernels.hypot(valueBytes, dx, dy, bytes),
  );
  return filterInto(source, allocateGrid("f32", source.rows, source.cols), lengths);
}

function differentiating(axis: "x" | "y", { kernel = "sobel", border = "mirror" }: GradientOptions): RowFilter {
  const passes = [
    stencilAlong(axis, Float64Array.of(-0.5, 0, 0.5)),
    stencilAlong(axis === "x" ? "y" : "x", Float64Array.from(SMOOTHING[kernel])),
  ];
  return correlation({ passes, divisor: 1 }, border);
}
