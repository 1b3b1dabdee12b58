import { imageSimd } from "../../compute/generated/image.ts";
import type { Size } from "../../core/rectangle.ts";
import type { Warp } from "../../image/filters/warp.ts";
import { foldOf, LENS_PARAMETERS, type Lens } from "./lens.ts";

/** Rays beyond the fold stay blank, or they would show the middle of the picture once more. */
export function undistortion(lens: Lens, { width, height }: Size): Warp {
  const fold = foldOf(lens);
  const parameters = LENS_PARAMETERS.map((name) => lens[name]);
  const locate: Warp["locate"] = (start, count, xs, ys) =>
    imageSimd.run(2 * count * Float64Array.BYTES_PER_ELEMENT, (workspace) => {
      const lensAt = workspace.claimCopy("f64", parameters);
      // The kernel may write one place too many.
      const [us, vs] = [workspace.claimArray(Float64Array, count + 1), workspace.claimArray(Float64Array, count + 1)];
      for (let done = 0; done < count; ) {
        const [row, col] = [Math.floor((start + done) / width), (start + done) % width];
        const length = Math.min(count - done, width - col);
        const skipped = done * Float64Array.BYTES_PER_ELEMENT;
        workspace.kernels.distortRow(lensAt, fold, row, col, length, us.byteOffset + skipped, vs.byteOffset + skipped);
        done += length;
      }
      xs.set(us.subarray(0, count));
      ys.set(vs.subarray(0, count));
    });
  return { width, height, locate };
}
