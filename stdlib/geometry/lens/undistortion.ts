import type { Size } from "../../core/rectangle.ts";
import type { Warp } from "../../image/filters/warp.ts";
import { foldOf, type Lens } from "./lens.ts";

/** Rays beyond the fold stay blank, or they would show the middle of the picture once more. */
export function undistortion(lens: Lens, { width, height }: Size): Warp {
  const fold = foldOf(lens);
  const locate: Warp["locate"] = (start, count, xs, ys) => {
    for (let done = 0; done < count; ) {
      const col = (start + done) % width;
      const end = Math.min(count, done + width - col);
      locateAlongRow(
        lens,
        fold,
        Math.floor((start + done) / width),
        col,
        xs.subarray(done, end),
        ys.subarray(done, end),
      );
      done = end;
    }
  };
  return { width, height, locate };
}

/** `Landing.locate`, with all that a row's pixels share taken out of the loop. */
function locateAlongRow(
  lens: Lens,
  fold: number,
  row: number,
  firstCol: number,
  us: Float64Array,
  vs: Float64Array,
): void {
  const { fx, fy, cx, cy, k1, k2, p1, p2, k3 } = lens;
  const y = (row - cy) / fy;
  for (let i = 0; i < us.length; i++) {
    const offset = firstCol + i - cx;
    const x = offset / fx;
    const squared = x * x + y * y;
    const gain = 1 + squared * (k1 + squared * (k2 + squared * k3)) + 2 * (p1 * y + p2 * x);
    us[i] = cx + offset * gain + fx * p2 * squared;
    vs[i] = cy + (row - cy) * gain + fy * p1 * squared;
    if (squared > fold) us[i] = NaN;
  }
}
