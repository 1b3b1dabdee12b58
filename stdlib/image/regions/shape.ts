// Measures of one region's shape, from its runs. They follow the definitions of scikit-image's `regionprops`.
import { type Grid, indexAt } from "../../core/grid.ts";
import { allocate, checkInterrupt, pollAt } from "../../core/host.ts";
import type { Runs } from "./runs.ts";

/** The ellipse that has the region's centre and second moments. */
interface Moments {
  area: number;
  x: number;
  y: number;
  majorAxis: number;
  minorAxis: number;
  orientation: number;
  eccentricity: number;
}

export function momentsOf(runs: Runs): Moments {
  let [area, sumX, sumY] = [0, 0, 0];
  for (let i = 0; i < runs.length; i += 3) {
    const length = runs[i + 2] - runs[i + 1] + 1;
    area += length;
    sumX += (length * (runs[i + 1] + runs[i + 2])) / 2;
    sumY += length * runs[i];
  }
  const [x, y] = [sumX / area, sumY / area];
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < runs.length; i += 3) {
    const length = runs[i + 2] - runs[i + 1] + 1;
    const dx = (runs[i + 1] + runs[i + 2]) / 2 - x;
    const dy = runs[i] - y;
    xx += length * (dx * dx + (length * length - 1) / 12);
    xy += length * dx * dy;
    yy += length * dy * dy;
  }
  // Rounding must not decide between ±π/2 for an upright region, nor give a round one a direction.
  const denoised = (moment: number): number => (Math.abs(moment) > 1e-12 * (xx + yy) ? moment : 0);
  const [stretch, shear] = [denoised(xx - yy), denoised(2 * xy)];
  const gap = Math.hypot(stretch, shear);
  const [major, minor] = [(xx + yy + gap) / 2, denoised((xx + yy - gap) / 2)];
  return {
    area,
    x,
    y,
    majorAxis: 4 * Math.sqrt(major / area),
    minorAxis: 4 * Math.sqrt(minor / area),
    orientation: Math.atan2(shear, stretch) / 2,
    eccentricity: major === 0 ? 0 : Math.sqrt(1 - minor / major),
  };
}

/** The length that a border pixel stands for, by how many others it meets at its sides (row) and corners (column). */
const BORDER_LENGTHS: readonly (readonly number[])[] = [
  [0, 0, Math.SQRT2, 0, 0],
  [0, (1 + Math.SQRT2) / 2, (1 + Math.SQRT2) / 2, Math.SQRT2, 0],
  [1, 1, 1, 0, 0],
  [1, 1, 1, 0, 0],
  [0, 0, 0, 0, 0],
];

/** Gives a function for the perimeter of each region of a label image, by the estimate of Benkrid and Crookes. */
export function perimetersIn(labels: Grid): (runs: Runs, label: number) => number {
  const { data, rows, cols, rowStride, colStride } = labels;
  const isBorder = (x: number, y: number, label: number): boolean => {
    if (x < 0 || y < 0 || x >= cols || y >= rows) return false;
    const at = indexAt(labels, y, x);
    if (data[at] !== label) return false;
    if (x === 0 || y === 0 || x === cols - 1 || y === rows - 1) return true;
    return (
      data[at - colStride] !== label ||
      data[at + colStride] !== label ||
      data[at - rowStride] !== label ||
      data[at + rowStride] !== label
    );
  };
  const lengthAt = (x: number, y: number, label: number): number => {
    let sides = 0;
    let corners = 0;
    for (let step = -1; step <= 1; step += 2) {
      sides += Number(isBorder(x + step, y, label)) + Number(isBorder(x, y + step, label));
      corners += Number(isBorder(x + step, y - 1, label)) + Number(isBorder(x + step, y + 1, label));
    }
    return BORDER_LENGTHS[sides][corners];
  };
  return (runs, label) => {
    let perimeter = 0;
    for (let i = 0; i < runs.length; i += 3) {
      checkInterrupt();
      const y = runs[i];
      for (let x = runs[i + 1]; x <= runs[i + 2]; x++) if (isBorder(x, y, label)) perimeter += lengthAt(x, y, label);
    }
    return perimeter;
  };
}

/**
 * Gives a function for the number of pixels whose centres lie in a region's convex hull, which is spanned by the
 * middles of its pixels' sides. No region has more than `rows` rows.
 */
export function convexAreas(rows: number): (runs: Runs) => number {
  // One side of the hull, in half pixels, by Andrew's monotone chain.
  const [xs, ys] = [0, 1].map(() => allocate(Int32Array, 3 * rows));
  let count = 0;
  const extend = (x: number, y: number): void => {
    if (count > 0 && ys[count - 1] === y && xs[count - 1] >= x) return;
    for (; count > 1; count--) {
      const [baseX, baseY] = [xs[count - 2], ys[count - 2]];
      if ((xs[count - 1] - baseX) * (y - baseY) > (x - baseX) * (ys[count - 1] - baseY)) break;
    }
    xs[count] = x;
    ys[count++] = y;
  };
  /** The sum over the rows of the last pixel inside the right side, or with -1 of that of the mirrored region. */
  const sumOfEnds = (runs: Runs, sign: 1 | -1): number => {
    count = 0;
    for (let i = 0; i < runs.length; i += 3) {
      pollAt(i);
      const y = runs[i];
      if (runs[i + 3 * sign] === y) continue;
      const x = sign > 0 ? runs[i + 2] : -runs[i + 1];
      extend(2 * x, 2 * y - 1);
      extend(2 * x + 1, 2 * y);
      extend(2 * x, 2 * y + 1);
    }
    let sum = 0;
    for (let y = 2 * runs[0], k = 0; y < ys[count - 1]; y += 2) {
      while (ys[k + 1] < y) k++;
      const height = ys[k + 1] - ys[k];
      sum += Math.floor((xs[k] * height + (xs[k + 1] - xs[k]) * (y - ys[k])) / (2 * height));
    }
    return sum;
  };
  return (runs) => sumOfEnds(runs, 1) + sumOfEnds(runs, -1) + runs[runs.length - 3] - runs[0] + 1;
}
