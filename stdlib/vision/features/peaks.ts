// The local maxima of a corner or blob measure, found in bands of rows so that the working space stays small.

import { type VisionKernels, visionSimd } from "../../compute/generated/vision.ts";
import { checkInterrupt } from "../../core/host.ts";
import { copyMirrored, type Picture } from "../inputs/picture.ts";
import type { PeakList } from "./peak-list.ts";

const BAND_PIXELS = 32_768;

/** Addresses of planes with rows `stride` bytes apart. Each may be read one `margin` of rows beyond its ends. */
export interface Band {
  kernels: VisionKernels;
  pixels: number;
  response: number;
  scratch: number[];
  weights: number;
  stride: number;
  bytes: number;
}

export interface Measure {
  /** How many pixels away the response still depends on. */
  reach: number;
  /** Smoothing weights for `respond`, from the centre outward. */
  weights: readonly number[];
  scratchPlanes: number;
  /** Responses up to this are rounding noise. */
  floor: number;
  respond(band: Band): void;
}

/** Adds each peak at least `border` pixels from the edges to the list for its pixel. */
export function findPeaks(
  picture: Picture,
  measure: Measure,
  border: number,
  listAt: (col: number, row: number) => PeakList,
): void {
  const { width, height } = picture;
  if (Math.min(width, height) <= 2 * border) return;
  const margin = measure.reach + 1;
  const rowLength = width + 2 * margin;
  const bandRows = Math.min(height, Math.max(4 * margin, Math.ceil(BAND_PIXELS / rowLength)));
  const guard = (margin + 1) * rowLength;
  const planeLength = (bandRows + 2 * margin) * rowLength + 2 * guard;

  visionSimd.run(4 * ((2 + measure.scratchPlanes) * planeLength + width), (workspace) => {
    const takePlane = (): Float32Array => workspace.claimArray(Float32Array, planeLength).fill(0).subarray(guard);
    const [pixels, response] = [takePlane(), takePlane()];
    const scratch = Array.from({ length: measure.scratchPlanes }, () => takePlane().byteOffset);
    const columns = workspace.claimArray(Int32Array, width);
    const weights = workspace.claimCopy("f32", measure.weights);
    const { kernels } = workspace;
    const stride = 4 * rowLength;
    const planes = { pixels: pixels.byteOffset, response: response.byteOffset, scratch, weights };

    for (let top = border; top < height - border; top += bandRows) {
      checkInterrupt();
      const rows = Math.min(bandRows, height - border - top);
      copyMirrored(picture, top - margin, rows + 2 * margin, margin, pixels);
      measure.respond({ kernels, ...planes, stride, bytes: (rows + 2 * margin) * stride });
      for (let row = 0; row < rows; row++) {
        const start = (row + margin) * rowLength + margin + border;
        const address = response.byteOffset + 4 * start;
        const count = kernels.findRowPeaks(address, stride, width - 2 * border, measure.floor, columns.byteOffset);
        for (let i = 0; i < count; i++) {
          const col = border + columns[i];
          addFitted(response, start + columns[i], rowLength, col, top + row, listAt(col, top + row));
        }
      }
    }
  });
}

/** Places a peak by one Newton step on its 3×3 pixels; on a ridge, where that goes too far, by one along each axis. */
function addFitted(response: Float32Array, at: number, below: number, col: number, row: number, peaks: PeakList): void {
  const strength = response[at];
  const dx = (response[at + 1] - response[at - 1]) / 2;
  const dy = (response[at + below] - response[at - below]) / 2;
  const xx = response[at + 1] + response[at - 1] - 2 * strength;
  const yy = response[at + below] + response[at - below] - 2 * strength;
  const xy =
    (response[at + below + 1] + response[at - below - 1] - response[at + below - 1] - response[at - below + 1]) / 4;
  const determinant = xx * yy - xy * xy;
  const shiftX = (xy * dy - yy * dx) / determinant;
  const shiftY = (xy * dx - xx * dy) / determinant;
  const isSound = determinant > 0 && Math.abs(shiftX) < 1 && Math.abs(shiftY) < 1;
  peaks.add(strength, col, row, isSound ? shiftX : -dx / xx, isSound ? shiftY : -dy / yy);
}
