import { checkInterrupt } from "../../runtime/host.ts";
import { allocateGrid, type Grid, indexAt } from "../grid.ts";

/** AB in f64. The caller checks the shapes. */
export function product(a: Grid, b: Grid): Grid {
  const c = allocateGrid("f64", a.rows, b.cols);
  for (let i = 0; i < a.rows; i++) {
    checkInterrupt();
    for (let j = 0; j < b.cols; j++) {
      let sum = 0;
      for (let p = 0; p < a.cols; p++) sum += a.data[indexAt(a, i, p)] * b.data[indexAt(b, p, j)];
      c.data[i * b.cols + j] = sum;
    }
  }
  return c;
}
