import { storable } from "../linalg/element-type.ts";
import { type Grid, indexAt } from "../linalg/grid.ts";
import { allocate, checkInterrupt } from "../runtime/host.ts";
import { type Border, borderIndex } from "./border.ts";

/** The source pixels, from `first` on, and their weights in one target pixel. */
export type Taps = (index: number) => { first: number; weights: ArrayLike<number> };

export function centredTaps(weights: ArrayLike<number>, step: number = 1): Taps {
  return (index) => ({ first: index * step - (weights.length >> 1), weights });
}

export function gaussianTaps(sigma: number): Taps {
  const radius = Math.ceil(3 * sigma);
  const bell = allocate(Float64Array, 2 * radius + 1).map((_, i) => Math.exp(-0.5 * ((i - radius) / sigma) ** 2));
  const sum = bell.reduce((a, b) => a + b);
  return centredTaps(bell.map((weight) => weight / sum));
}

export function linearTaps(scale: number): Taps {
  return (index) => {
    const position = (index + 0.5) * scale - 0.5;
    const first = Math.floor(position);
    return { first, weights: [1 - (position - first), position - first] };
  };
}

/** A separable weighted sum: down the columns, then along the row. */
export function resampleInto(source: Grid, target: Grid, alongX: Taps, alongY: Taps, border: Border): Grid {
  const line = allocate(Float64Array, source.cols);
  const columnTaps = Array.from({ length: target.cols }, (_, col) => alongX(col));
  for (let row = 0; row < target.rows; row++) {
    checkInterrupt();
    line.fill(0);
    const rowTaps = alongY(row);
    for (let k = 0; k < rowTaps.weights.length; k++) {
      const y = borderIndex(rowTaps.first + k, source.rows, border);
      if (y < 0) continue;
      for (let x = 0; x < source.cols; x++) line[x] += rowTaps.weights[k] * source.data[indexAt(source, y, x)];
    }
    columnTaps.forEach(({ first, weights }, col) => {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) {
        const x = borderIndex(first + k, source.cols, border);
        if (x >= 0) sum += weights[k] * line[x];
      }
      target.data[indexAt(target, row, col)] = storable(sum, target.type);
    });
  }
  return target;
}
