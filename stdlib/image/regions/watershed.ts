// Meyer's flooding from markers, without lines between the basins.
import { checkChoice } from "../../core/checks.ts";
import { ShapeError } from "../../core/errors.ts";
import { type Grid, indexAt, packedGrid, shapeText } from "../../core/grid.ts";
import { allocate, checkInterrupt, pollAt } from "../../core/host.ts";
import type { Mask } from "../../linalg/mask.ts";
import { Matrix, type MatrixLike } from "../../linalg/matrix.ts";
import { gridOf, matchingGrid } from "../../linalg/operands.ts";
import { dimensionOf } from "../../linalg/point.ts";
import { type PointList, packPoints } from "../../linalg/point-list.ts";
import { pixelPoint } from "../pixels/checks.ts";
import { markAsLabels, runsOfLabels } from "./labels.ts";
import { PixelQueue } from "./pixel-queue.ts";
import { paintRuns, runsOfMask } from "./runs.ts";

/** Options of `watershed`. */
export type WatershedOptions = {
  /** Pixels that are false, zero or NaN here stay 0, and markers on them are left out. */
  mask?: MatrixLike | Mask;
  /** With 4, the default, the flood passes through the sides of pixels; with 8 through corners too. */
  connectivity?: 4 | 8;
};

const LARGEST_LABEL = 2 ** 31 - 1;
/** A pixel that waits for the flood. Those outside the mask are 0 from the start. */
const DRY = -1;
// The neighbours: first through sides, then through corners.
const STEP_X: readonly number[] = [0, -1, 1, 0, -1, 1, -1, 1];
const STEP_Y: readonly number[] = [-1, 0, 0, 1, -1, -1, 1, 1];

export function flooded(relief: Grid, markers: PointList | MatrixLike, options: WatershedOptions): Grid {
  const { mask, connectivity = 4 } = options;
  checkChoice("connectivity", connectivity, [4, 8]);
  const { rows, cols } = relief;
  const labels = packedGrid("i32", allocate(Int32Array, rows * cols), rows, cols);
  if (mask) paintRuns(labels, runsOfMask(matchingGrid("mask", relief, mask)), () => DRY);
  else labels.data.fill(DRY);
  if (arePoints(markers, relief)) markPoints(labels, markers);
  else markLabels(labels, gridOf(markers));
  flood(relief, labels.data, connectivity);
  clearUnreached(labels.data);
  return markAsLabels(labels);
}

/** Rows of two numbers are points, unless they have the picture's own shape. */
function arePoints(markers: PointList | MatrixLike, { rows, cols }: Grid): markers is PointList {
  const isMatrix = markers instanceof Matrix;
  if (!isMatrix && (markers.length === 0 || "x" in markers[0])) return true;
  const given = isMatrix ? markers : { rows: markers.length, cols: dimensionOf(markers[0]) };
  if (given.rows === rows && given.cols === cols) return false;
  if (given.cols === 2) return true;
  const wanted = `points (x, y), or labels in the picture's shape, ${shapeText({ rows, cols })}`;
  throw new ShapeError(`The markers must be ${wanted}, not ${shapeText(given)}`);
}

function markPoints({ data, rows, cols }: Grid<Int32Array>, markers: PointList): void {
  const points = packPoints("markers", markers);
  for (let i = 0; 2 * i < points.length; i++) {
    pollAt(i);
    const [x, y] = pixelPoint([Math.round(points[2 * i]), Math.round(points[2 * i + 1])], {
      width: cols,
      height: rows,
    });
    const at = y * cols + x;
    if (data[at] > 0) throw new RangeError(`markers[${data[at] - 1}] and markers[${i}] are both at (${x}, ${y})`);
    if (data[at] === DRY) data[at] = i + 1;
  }
}

function markLabels({ data, cols }: Grid<Int32Array>, markers: Grid): void {
  const { runs, values } = runsOfLabels("The picture of markers", markers, LARGEST_LABEL);
  for (let run = 0; run < values.length; run++) {
    checkInterrupt();
    const row = runs[3 * run] * cols;
    for (let x = runs[3 * run + 1]; x <= runs[3 * run + 2]; x++) if (data[row + x] === DRY) data[row + x] = values[run];
  }
}

function flood(relief: Grid, labels: Int32Array, neighbours: number): void {
  const { data, rows, cols } = relief;
  const queue = new PixelQueue(labels.length);
  const enqueue = (x: number, y: number): void => {
    const height = data[indexAt(relief, y, x)];
    if (Number.isNaN(height)) throw new RangeError(`The picture is NaN at (${x}, ${y}): leave it out with a mask`);
    queue.push(y * cols + x, height);
  };
  for (let at = 0; at < labels.length; at++) {
    pollAt(at);
    if (labels[at] > 0) enqueue(at % cols, Math.floor(at / cols));
  }
  for (let step = 0; !queue.isEmpty; step++) {
    pollAt(step);
    const at = queue.pop();
    const row = (at / cols) | 0;
    for (let k = 0; k < neighbours; k++) {
      const x = at - row * cols + STEP_X[k];
      const y = row + STEP_Y[k];
      if (x < 0 || y < 0 || x >= cols || y >= rows || labels[y * cols + x] !== DRY) continue;
      labels[y * cols + x] = labels[at];
      enqueue(x, y);
    }
  }
}

function clearUnreached(labels: Int32Array): void {
  for (let at = 0; at < labels.length; at++) {
    pollAt(at);
    if (labels[at] === DRY) labels[at] = 0;
  }
}
