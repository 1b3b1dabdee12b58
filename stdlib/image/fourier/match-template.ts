// Lewis's fast normalised cross-correlation: products by the FFT, and the windows' variances from summed-area tables.
// It goes tile by tile (overlap–save), which keeps the work linear in the pixels and the rounding local.
import { ShapeError } from "../../core/errors.ts";
import { allocateGrid, blockOf, type Grid, indexAt, packedGrid, sizeOf } from "../../core/grid.ts";
import { allocate, checkInterrupt, pollAt } from "../../core/host.ts";
import { copyInto } from "../../linalg/arrays/copy.ts";
import { elementNorm } from "../../linalg/arrays/reductions.ts";
import { checkFinitePixels, checkNotEmpty } from "../pixels/checks.ts";
import { transformInPlace } from "./fourier.ts";

const SMALLEST_TILE = 64;
/** A window with less than this share of its tile's squared deviations is flat, as far as the sums can tell. */
const ROUNDING = 1e-14;

type Plane = Grid<Float64Array>;

/** A tile's values, and the sums of them and of their squares above and left of each corner between pixels. */
interface Tile {
  values: Plane;
  sums: Float64Array;
  squares: Float64Array;
}

export function templateScores(picture: Grid, template: Grid): Grid {
  checkTemplate(picture, template);
  const rows = tileSide(template.rows, picture.rows);
  const cols = tileSide(template.cols, picture.cols);
  const pattern = { real: blankPlane(rows, cols), imag: blankPlane(rows, cols) };
  loadCentred(pattern.real, template);
  const norm = elementNorm(blockOf(pattern.real, 0, 0, template.rows, template.cols));
  if (norm === 0)
    throw new RangeError("The template is flat, so it fits everywhere alike: include some of its surroundings");
  transformInPlace(pattern, "forward", {});

  const scores = allocateGrid("f32", picture.rows - template.rows + 1, picture.cols - template.cols + 1);
  const [stepDown, stepAcross] = [rows - template.rows + 1, cols - template.cols + 1];
  const across = Math.ceil(scores.cols / stepAcross);
  const count = across * Math.ceil(scores.rows / stepDown);
  const partOf = (grid: Grid, index: number, height: number, width: number): Grid => {
    const [top, left] = [Math.floor(index / across) * stepDown, (index % across) * stepAcross];
    return blockOf(grid, top, left, Math.min(height, grid.rows - top), Math.min(width, grid.cols - left));
  };
  // The template is real, so one complex transform serves two tiles.
  const tiles = [blankTile(rows, cols), blankTile(rows, cols)];
  for (let first = 0; first < count; first += 2) {
    const used = tiles.slice(0, count - first);
    for (const tile of tiles) tile.values.data.fill(0);
    for (const [k, tile] of used.entries()) {
      loadCentred(tile.values, partOf(picture, first + k, rows, cols));
      tabulateSums(tile);
    }
    correlate({ real: tiles[0].values, imag: tiles[1].values }, pattern);
    for (const [k, tile] of used.entries())
      normalise(tile, template, norm, partOf(scores, first + k, stepDown, stepAcross));
  }
  return scores;
}

function checkTemplate(picture: Grid, template: Grid): void {
  checkNotEmpty("match", { width: template.cols, height: template.rows });
  if (template.rows > picture.rows || template.cols > picture.cols) {
    const [inner, outer] = [template, picture].map(({ rows, cols }) => `${cols}×${rows}`);
    throw new ShapeError(`The template of ${inner} pixels does not fit in the picture of ${outer}`);
  }
  checkFinitePixels("The picture", picture);
  checkFinitePixels("The template", template);
}

function tileSide(templateSide: number, pictureSide: number): number {
  return 2 ** Math.ceil(Math.log2(Math.min(pictureSide, Math.max(SMALLEST_TILE, 3 * templateSide))));
}

function blankPlane(rows: number, cols: number): Plane {
  return packedGrid("f64", allocate(Float64Array, rows * cols), rows, cols);
}

function blankTile(rows: number, cols: number): Tile {
  const [sums, squares] = [0, 1].map(() => allocate(Float64Array, (rows + 1) * (cols + 1)));
  return { values: blankPlane(rows, cols), sums, squares };
}

/** Copies to the plane's top left corner, with a mean of 0 and a range of 1, so that no unit or offset matters. */
function loadCentred(plane: Plane, source: Grid): void {
  const { data } = plane;
  const { rows, cols } = copyInto(blockOf(plane, 0, 0, source.rows, source.cols), source);
  const origin = data[0];
  let [sum, farthest] = [0, 0];
  for (let y = 0; y < rows; y++) {
    checkInterrupt();
    for (let at = y * plane.cols, end = at + cols; at < end; at++) {
      data[at] -= origin;
      sum += data[at];
      if (Math.abs(data[at]) > farthest) farthest = Math.abs(data[at]);
    }
  }
  if (farthest === 0) return;
  const mean = sum / sizeOf(source);
  for (let y = 0; y < rows; y++) {
    checkInterrupt();
    for (let at = y * plane.cols, end = at + cols; at < end; at++) data[at] = (data[at] - mean) / farthest;
  }
}

function tabulateSums({ values: { data, rows, cols }, sums, squares }: Tile): void {
  for (let y = 0; y < rows; y++) {
    checkInterrupt();
    let sum = 0;
    let square = 0;
    for (let x = 0, above = y * (cols + 1) + 1; x < cols; x++, above++) {
      const value = data[y * cols + x];
      sum += value;
      square += value * value;
      sums[above + cols + 1] = sums[above] + sum;
      squares[above + cols + 1] = squares[above] + square;
    }
  }
}

/** Multiplies the spectrum by the conjugate of the pattern's. */
function correlate(signal: { real: Plane; imag: Plane }, pattern: { real: Plane; imag: Plane }): void {
  transformInPlace(signal, "forward", {});
  const [a, b, c, d] = [signal.real.data, signal.imag.data, pattern.real.data, pattern.imag.data];
  for (let i = 0; i < a.length; i++) {
    pollAt(i);
    const real = a[i] * c[i] + b[i] * d[i];
    b[i] = b[i] * c[i] - a[i] * d[i];
    a[i] = real;
  }
  transformInPlace(signal, "inverse", {});
}

function normalise({ values: products, sums, squares }: Tile, template: Grid, norm: number, scores: Grid): void {
  const stride = products.cols + 1;
  const [right, down, area] = [template.cols, template.rows * stride, sizeOf(template)];
  const floor = ROUNDING * squares[squares.length - 1];
  for (let y = 0; y < scores.rows; y++) {
    checkInterrupt();
    const row = indexAt(scores, y, 0);
    for (let x = 0, at = y * stride; x < scores.cols; x++, at++) {
      const sum = sums[at + down + right] - sums[at + down] - sums[at + right] + sums[at];
      const square = squares[at + down + right] - squares[at + down] - squares[at + right] + squares[at];
      const spread = square - (sum * sum) / area;
      const score = spread > floor ? products.data[y * products.cols + x] / (norm * Math.sqrt(spread)) : 0;
      scores.data[row + x] = Math.min(1, Math.max(-1, score));
    }
  }
}
