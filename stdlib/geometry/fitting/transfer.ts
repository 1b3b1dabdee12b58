import { pollAt } from "../../core/host.ts";
import { powerOfTwoNear } from "../../linalg/arrays/reductions.ts";
import type { Matrix3 } from "./matrix3.ts";

/** The squared distance from each transformed point of `from` to its partner in `to`. */
export function squaredTransferErrors(m: Matrix3, from: Float64Array, to: Float64Array, errors: Float64Array): void {
  const [a, b, c, d, e, f, g, h, k] = m;
  for (let i = 0; i < errors.length; i++) {
    pollAt(i);
    const x = from[2 * i];
    const y = from[2 * i + 1];
    const scale = 1 / (g * x + h * y + k);
    const dx = (a * x + b * y + c) * scale - to[2 * i];
    const dy = (d * x + e * y + f) * scale - to[2 * i + 1];
    errors[i] = dx * dx + dy * dy;
  }
}

/** The transform between the points themselves, from that between the points over their units. */
export function transferInUnits(m: Matrix3, fromUnit: number, toUnit: number): number[] {
  const ratio = toUnit / fromUnit;
  const factors = [ratio, ratio, toUnit, ratio, ratio, toUnit, 1 / fromUnit, 1 / fromUnit, 1];
  // A homography's entries may share any factor, which must not add to that of the units.
  const common = powerOfTwoNear(Math.hypot(m[6], m[7], m[8]));
  return m.map((entry, i) => (entry / common) * factors[i]);
}
