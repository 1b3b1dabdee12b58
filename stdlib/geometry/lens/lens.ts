// The pinhole camera with Brown and Conrady's distortion, in OpenCV's form. A ray is the point (x, y) at depth 1.
import { allocate, pollAt } from "../../core/host.ts";

export const LENS_PARAMETERS = ["fx", "fy", "cx", "cy", "k1", "k2", "p1", "p2", "k3"] as const;

export type Lens = Readonly<Record<(typeof LENS_PARAMETERS)[number], number>>;

/** Where a ray lands, and the slopes of that by the ray's x and y. */
export class Landing {
  u: number = 0;
  v: number = 0;
  uByX: number = 0;
  uByY: number = 0;
  vByX: number = 0;
  vByY: number = 0;

  constructor(readonly lens: Lens) {}

  /** Sets `u` and `v` alone. */
  locate(x: number, y: number): this {
    const { fx, fy, cx, cy, k1, k2, p1, p2, k3 } = this.lens;
    const squared = x * x + y * y;
    const radial = 1 + squared * (k1 + squared * (k2 + squared * k3));
    this.u = cx + fx * (x * radial + 2 * p1 * x * y + p2 * (squared + 2 * x * x));
    this.v = cy + fy * (y * radial + 2 * p2 * x * y + p1 * (squared + 2 * y * y));
    return this;
  }

  locateWithSlopes(x: number, y: number): this {
    const { fx, fy, k1, k2, p1, p2, k3 } = this.lens;
    const squared = x * x + y * y;
    const radial = 1 + squared * (k1 + squared * (k2 + squared * k3));
    const bySquared = k1 + squared * (2 * k2 + 3 * squared * k3);
    const across = 2 * (x * y * bySquared + p1 * x + p2 * y);
    this.uByX = fx * (radial + 2 * x * x * bySquared + 2 * p1 * y + 6 * p2 * x);
    this.vByY = fy * (radial + 2 * y * y * bySquared + 2 * p2 * x + 6 * p1 * y);
    this.uByY = fx * across;
    this.vByX = fy * across;
    return this.locate(x, y);
  }
}

const NEWTON = { mostSteps: 50, tolerance: 1e-13 };
/** Squared radii from 0.01 to 100, which is 84° from the axis. */
const FOLD_SEARCH = { first: 0.01, factor: 1.01, last: 100 };

export function lensOf(values: readonly number[]): Lens {
  const [fx, fy, cx, cy, k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0] = values;
  return { fx, fy, cx, cy, k1, k2, p1, p2, k3 };
}

/** The squared radius at which the polynomial turns back, so that rays further out land among nearer ones. */
export function foldOf({ k1, k2, k3 }: Lens): number {
  for (let squared = FOLD_SEARCH.first; squared < FOLD_SEARCH.last; squared *= FOLD_SEARCH.factor) {
    if (1 + squared * (3 * k1 + squared * (5 * k2 + 7 * squared * k3)) <= 0) return squared;
  }
  return Infinity;
}

/** The rays of packed pixels, by Newton's method. A pixel that no ray inside the fold reaches gives NaN. */
export function raysOf(lens: Lens, pixels: Float64Array): Float64Array {
  const rays = allocate(Float64Array, pixels.length).fill(NaN);
  const [landing, fold] = [new Landing(lens), foldOf(lens)];
  for (let i = 0; i < pixels.length; i += 2) {
    pollAt(i);
    let [x, y] = [0, 0];
    for (let step = 0; step < NEWTON.mostSteps; step++) {
      const { u, v, uByX, uByY, vByX, vByY } = landing.locateWithSlopes(x, y);
      const determinant = uByX * vByY - uByY * vByX;
      const dx = (vByY * (pixels[i] - u) - uByY * (pixels[i + 1] - v)) / determinant;
      const dy = (uByX * (pixels[i + 1] - v) - vByX * (pixels[i] - u)) / determinant;
      if (dx * dx + dy * dy <= NEWTON.tolerance ** 2 * (1 + x * x + y * y)) {
        [rays[i], rays[i + 1]] = [x + dx, y + dy];
        break;
      }
      let share = 1;
      while (share > NEWTON.tolerance && (x + share * dx) ** 2 + (y + share * dy) ** 2 > fold) share /= 2;
      x += share * dx;
      y += share * dy;
    }
  }
  return rays;
}
