// Plots of a matrix as a field over x and y. Its rows run down, as they are printed, unless they are given a y.

import { finiteRange } from "../image/pixels/convert.ts";
import { copyOf } from "../linalg/arrays/copy.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import { type FlowOptions, flowLayer } from "./arrows.ts";
import { type ContourOptions, contoursLayer } from "./contours.ts";
import { type FieldOptions, givenPlaces } from "./field.ts";
import { type AxesOptions, type Plot, plotOf } from "./plot.ts";
import { seriesColor } from "./scene/color.ts";
import { type ColorScaleOptions, colorScaleOf } from "./scene/color-scale.ts";
import type { Layer } from "./scene/description.ts";
import type { Picture } from "./scene/picture.ts";

/** Square cells would make a matrix that is longer than this a thin strip. */
const LONGEST_WITH_SQUARE_CELLS = 4;

/** The options of `heatmap`. */
export interface HeatmapOptions extends ColorScaleOptions, FieldOptions, AxesOptions {}

/** The options of `contourPlot`. */
export interface ContourPlotOptions extends ContourOptions, AxesOptions {}

/** The options of `flowPlot`. */
export interface FlowPlotOptions extends FlowOptions, FieldOptions, AxesOptions {}

/**
 * A matrix as coloured cells, with a colour bar. x counts columns, and y counts rows from the top. With the options `x`
 * and `y`, the cells are centred on those, and y runs up. NaN is left empty.
 * @example
 * heatmap([[1, -2], [0, 3]], { colormap: "diverging", title: "Residuals" })
 * heatmap([[1, 2, 3], [4, 5, 6]], { x: [0, 0.5, 1], y: [100, 200], colorLabel: "dB" })
 */
export function heatmap(matrix: MatrixLike, options: HeatmapOptions = {}): Plot {
  const grid = copyOf(gridOf(matrix));
  const places = givenPlaces(grid, options);
  const scale = colorScaleOf(finiteRange(grid), options);
  const picture: Picture = {
    width: grid.cols,
    height: grid.rows,
    planes: [grid],
    range: scale.range,
    table: scale.table,
  };
  return fieldPlot({ kind: "picture", picture, left: 0, scale, ...places }, matrix, options);
}

/**
 * The lines along which a matrix has equal values, with a colour bar. Its axes are those of `heatmap`. There is no line
 * next to a NaN.
 * @example
 * contourPlot(Matrix.zeros(30, 40).map((_, row, col) => Math.hypot(row - 15, col - 20)), { levels: [5, 10, 15] })
 */
export function contourPlot(matrix: MatrixLike, options: ContourPlotOptions = {}): Plot {
  return fieldPlot(contoursLayer(matrix, options), matrix, options);
}

/**
 * Arrows for a field of vectors, whose parts along x and y are the elements of `u` and `v`. Its axes are those of
 * `heatmap`. Unequal shapes are a `ShapeError`.
 * @example
 * const zeros = Matrix.zeros(15, 15)
 * flowPlot(zeros.map((_, row) => 7 - row), zeros.map((_, row, col) => col - 7))
 */
export function flowPlot(u: MatrixLike, v: MatrixLike, options: FlowPlotOptions = {}): Plot {
  return fieldPlot(flowLayer(u, v, options, seriesColor(0)), u, options);
}

function fieldPlot(layer: Layer, matrix: MatrixLike, options: FieldOptions & AxesOptions): Plot {
  const { rows, cols } = gridOf(matrix);
  const equalAspect = !options.x && !options.y && Math.max(rows / cols, cols / rows) <= LONGEST_WITH_SQUARE_CELLS;
  return plotOf([layer], options, { equalAspect, yDown: !options.y });
}
