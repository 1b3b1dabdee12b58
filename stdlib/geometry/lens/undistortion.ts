import type { Size } from "../../core/rectangle.ts";
import type { Warp } from "../../image/filters/warp.ts";
import { foldOf, Landing, type Lens } from "./lens.ts";

/** Rays beyond the fold stay blank, or they would show the middle of the picture once more. */
export function undistortion(lens: Lens, { width, height }: Size): Warp {
  const [landing, fold] = [new Landing(lens), foldOf(lens)];
  const locate: Warp["locate"] = (start, count, xs, ys) => {
    const { fx, fy, cx, cy } = lens;
    for (let i = 0, row = Math.floor(start / width); i < count; row++) {
      const y = (row - cy) / fy;
      for (let col = (start + i) % width; col < width && i < count; col++, i++) {
        const x = (col - cx) / fx;
        landing.locate(x, y);
        xs[i] = x * x + y * y > fold ? NaN : landing.u;
        ys[i] = landing.v;
      }
    }
  };
  return { width, height, locate };
}
