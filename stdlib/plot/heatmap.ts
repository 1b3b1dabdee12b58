import { ShapeError } from "../core/errors.ts";
import { finiteRange } from "../image/pixels/convert.ts";
import { copyOf } from "../linalg/arrays/copy.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import { type AxesOptions, type Plot, plotOf } from "./plot.ts";
import type { Colormap } from "./scene/color.ts";
import type { Interval } from "./scene/description.ts";
import type { Picture } from "./scene/picture.ts";
import { checkInterval, widened } from "./scene/values.ts";

/** Square cells would make a matrix that is longer than this a thin strip. */
const LONGEST_WITH_SQUARE_CELLS = 4;

/** The options of `heatmap`. */
export interface HeatmapOptions extends AxesOptions {
  /** `viridis` by default. */
  colormap?: Colormap;
  /** The values of the first and the last colour. By default those of the data, made symmetric for `diverging`. */
  range?: [number, number];
}

/**
 * A matrix as coloured cells, with a colour bar. x counts columns, and y counts rows from the top. NaN is left empty.
 * @example
 * heatmap([[1, -2], [0, 3]], { colormap: "diverging", title: "Residuals" })
 */
export function heatmap(matrix: MatrixLike, options: HeatmapOptions = {}): Plot {
  const { colormap = "viridis", range } = options;
  checkInterval("range", range);
  const grid = copyOf(gridOf(matrix));
  const { rows, cols } = grid;
  if (rows === 0 || cols === 0) throw new ShapeError(`A ${rows}×${cols} matrix has nothing to draw`);
  const [low, high] = range ?? finiteRange(grid) ?? [0, 1];
  const reach = Math.max(-low, high);
  const extent: Interval = colormap === "diverging" && !range ? [-reach, reach] : [low, high];
  const picture: Picture = { width: cols, height: rows, planes: [grid], range: widened(extent), colormap };
  const equalAspect = options.equalAspect ?? Math.max(rows / cols, cols / rows) <= LONGEST_WITH_SQUARE_CELLS;
  return plotOf([{ kind: "picture", picture, left: 0 }], { ...options, equalAspect });
}
