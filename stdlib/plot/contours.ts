import { checkInteger, checkNumber } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import { shapeText } from "../core/grid.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { type FieldOptions, placesIn } from "./field.ts";
import { linearTicks } from "./layout/ticks.ts";
import { marchSquares } from "./marching-squares.ts";
import { type Rgb, withoutEnds } from "./scene/color.ts";
import { type ColorScaleOptions, colorScaleOf, refuseColorScale } from "./scene/color-scale.ts";
import type { ContoursLayer, Interval } from "./scene/description.ts";
import { brief, extentOf, valuesOf, valuesOfGrid, widened } from "./scene/values.ts";
import { colorOf, lineWidthOf, type StrokeOptions } from "./series.ts";

const MOST_LEVELS = 100;

/** Which lines of equal value are drawn, and how. Without a `color`, a line's colour tells its value. */
export interface ContourOptions extends StrokeOptions, FieldOptions, ColorScaleOptions {
  /** The values to draw, or about how many round ones. 10 by default, and at most 100. */
  levels?: number | VectorLike;
}

/** With `plain`, the lines have that colour unless the options ask for a colour scale. */
export function contoursLayer(matrix: MatrixLike, options: ContourOptions, plain?: Rgb): ContoursLayer {
  const grid = gridOf(matrix);
  if (grid.rows < 2 || grid.cols < 2) throw new ShapeError(`Contours need at least 2×2 values, not ${shapeText(grid)}`);
  const places = placesIn(grid, options);
  const heights = valuesOfGrid(grid);
  const extent = extentOf([heights]);
  const color = colorOf(options, (options.colormap ?? options.range ?? options.colorLabel) ? undefined : plain);
  if (color) refuseColorScale(options, "the lines have one color");
  const values = levelsOf(options, extent);
  const full = colorScaleOf(typeof options.levels === "object" ? extentOf([values]) : extent, options);
  const table = withoutEnds(full.table, options.colormap);
  const levels = values.map((value) => ({ value, segments: marchSquares(heights, places, value) }));
  const isEmpty = levels.every(({ segments }) => segments.xs.length === 0);
  return {
    kind: "contours",
    ...places,
    levels,
    label: options.label,
    width: lineWidthOf(options),
    color: color ?? table[table.length >> 1],
    scale: color || isEmpty ? undefined : { ...full, table, levels: values },
    note: isEmpty ? `no contours: ${extentInWords(extent)}` : undefined,
  };
}

function levelsOf({ levels = 10, range }: ContourOptions, extent: Interval | undefined): number[] {
  checkInteger("The number of levels", typeof levels === "number" ? levels : levels.length, 1, MOST_LEVELS);
  if (typeof levels === "object") {
    const values = [...valuesOf(levels).sort()];
    for (const value of values) checkNumber("A level", value);
    return values;
  }
  if (!extent) return [];
  const round = linearTicks(widened(range ?? extent), levels).map(({ value }) => value);
  return round.filter((value) => value > extent[0] && value < extent[1]);
}

function extentInWords(extent: Interval | undefined): string {
  if (!extent) return "no value is finite";
  const [low, high] = extent.map(brief);
  return low === high ? `every value is ${low}` : `the values run from ${low} to ${high}`;
}
