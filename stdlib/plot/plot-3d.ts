import { checkNumber } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import type { Point3List } from "../linalg/point-list.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { Figure, type FigureOptions, withFrame } from "./figure.ts";
import { type Colormap, type Rgb, seriesColor } from "./scene/color.ts";
import type { CloudLayer, Space, SpaceLayer, SurfaceLayer } from "./scene/description.ts";
import { columnsOfPoints, indices, valuesOfGrid, valuesOfLine } from "./scene/values.ts";
import { colorOf, diameterOf, type PointOptions, type SeriesOptions } from "./series.ts";

/** How a 3-D plot is seen. z is up, and the projection is parallel. */
export interface ViewOptions extends FigureOptions {
  /** The viewer's direction about the z axis, in radians from the x axis toward y. −π/3 by default. */
  azimuth?: number;
  /** The viewer's angle above the xy plane, in radians from −π/2 to π/2. π/6 by default. */
  elevation?: number;
  /** From 0.01 to 100. At 1, the default, all of the data is in view. */
  zoom?: number;
  /** The name of the x axis. "x" by default. */
  xLabel?: string;
  /** The name of the y axis. "y" by default. */
  yLabel?: string;
  /** The name of the z axis. "z" by default. */
  zLabel?: string;
  /** Makes a unit equally long on all three axes, so that spheres are round. */
  equalAspect?: boolean;
}

/** How points in space are drawn. */
export interface CloudOptions extends PointOptions {
  /** Colours the points by their height, in place of `color`. */
  colormap?: Colormap;
}

/** Where a surface lies, and how it is drawn. */
export interface SurfaceOptions extends SeriesOptions {
  /** The x of each column. By default it counts from 0. */
  x?: VectorLike | MatrixLike;
  /** The y of each row. By default it counts from 0. */
  y?: VectorLike | MatrixLike;
  /** Colours the surface by its height. `viridis` unless there is a `color`. */
  colormap?: Colormap;
}

/** The options of `scatter3d`. */
export interface Scatter3DOptions extends CloudOptions, ViewOptions {}

/** The options of `surface3d`. */
export interface Surface3DOptions extends SurfaceOptions, ViewOptions {}

/**
 * Points and surfaces in space, from `scatter3d` or `surface3d`.
 * @example
 * surface3d([[0, 1], [1, 2]]).scatter([[0.5, 0.5, 2]]).with({ azimuth: 1, elevation: 0.3, zoom: 1.2 })
 */
export class Plot3D extends Figure {
  /** @internal */
  declare readonly description: Space;

  /** @internal */
  constructor(description: Space) {
    super(description);
  }

  /**
   * The plot with more points: a row of x, y and z for each.
   * @example
   * scatter3d([[0, 0, 0], [1, 1, 1]], { label: "before" }).scatter([[0, 1, 0], [1, 0, 1]], { label: "after" })
   */
  scatter(points: Point3List | MatrixLike, options: CloudOptions = {}): Plot3D {
    return this.adding(cloudLayer(points, options, seriesColor(this.description.layers.length)));
  }

  /**
   * The plot with one more surface.
   * @example
   * scatter3d([[0, 0, 1], [1, 1, 2]]).surface([[0, 1], [1, 2]], { color: "silver" })
   */
  surface(heights: MatrixLike, options: SurfaceOptions = {}): Plot3D {
    return this.adding(surfaceLayer(heights, options));
  }

  /**
   * The plot seen another way. Options that are not named stay.
   * @example
   * surface3d([[0, 1], [1, 2]]).with({ elevation: Math.PI / 2 })
   */
  with(options: ViewOptions): Plot3D {
    return this.withView(options);
  }

  /** @internal As `with`, for options that hold those of a series too. */
  withView(options: ViewOptions): Plot3D {
    const space = withFrame(this.description, options);
    const { azimuth = space.azimuth, elevation = space.elevation, zoom = space.zoom } = options;
    const { xLabel = space.labels[0], yLabel = space.labels[1], zLabel = space.labels[2] } = options;
    checkNumber("azimuth", azimuth);
    if (!(Math.abs(elevation) <= Math.PI / 2)) {
      throw new RangeError(`elevation must be from −π/2 to π/2, in radians, not ${elevation}`);
    }
    checkNumber("zoom", zoom, 0.01, 100);
    return new Plot3D({ ...space, azimuth, elevation, zoom, labels: [xLabel, yLabel, zLabel] });
  }

  private adding(layer: SpaceLayer): Plot3D {
    return new Plot3D({ ...this.description, layers: [...this.description.layers, layer] });
  }
}

/**
 * A dot at each point in space. `points` has a row of x, y and z for each, or is an array of points.
 * @example
 * scatter3d(Matrix.random(200, 3, { seed: 1 }), { colormap: "viridis", azimuth: 0.5 })
 */
export function scatter3d(points: Point3List | MatrixLike, options: Scatter3DOptions = {}): Plot3D {
  return viewOf(cloudLayer(points, options, seriesColor(0)), options);
}

/**
 * A shaded surface whose heights are the elements of a matrix: x runs along its rows. NaN leaves a hole.
 * @example
 * surface3d(Matrix.zeros(30, 30).map((_, row, col) => Math.sin(row / 5) * Math.cos(col / 5)), { elevation: 0.7 })
 */
export function surface3d(heights: MatrixLike, options: Surface3DOptions = {}): Plot3D {
  return viewOf(surfaceLayer(heights, options), options);
}

function viewOf(layer: SpaceLayer, options: ViewOptions): Plot3D {
  const camera = { azimuth: -Math.PI / 3, elevation: Math.PI / 6, zoom: 1 };
  const frame = { legend: true, equalAspect: false, labels: ["x", "y", "z"] } as const;
  return new Plot3D({ kind: "space", ...frame, ...camera, layers: [layer] }).withView(options);
}

function cloudLayer(points: Point3List | MatrixLike, options: CloudOptions, fallback: Rgb): CloudLayer {
  const rows =
    "grid" in points ? points : points.map((point) => ("length" in point ? point : [point.x, point.y, point.z]));
  const [xs, ys, zs] = columnsOfPoints(gridOf(rows), 3);
  const paint = paintOf(options, fallback);
  return { kind: "cloud", xs, ys, zs, label: options.label, paint, diameter: diameterOf(options) };
}

function surfaceLayer(heights: MatrixLike, options: SurfaceOptions): SurfaceLayer {
  const grid = gridOf(heights);
  const { rows, cols } = grid;
  if (rows < 2 || cols < 2) throw new ShapeError(`A surface needs at least 2×2 heights, not ${rows}×${cols}`);
  const xs = options.x ? valuesOfLine("x", options.x) : indices(cols);
  const ys = options.y ? valuesOfLine("y", options.y) : indices(rows);
  if (xs.length !== cols) throw new ShapeError(`x has ${xs.length} values, but there are ${cols} columns`);
  if (ys.length !== rows) throw new ShapeError(`y has ${ys.length} values, but there are ${rows} rows`);
  return { kind: "surface", xs, ys, zs: valuesOfGrid(grid), label: options.label, paint: paintOf(options, "viridis") };
}

function paintOf(options: CloudOptions, fallback: Rgb | Colormap): Rgb | Colormap {
  if (options.color !== undefined && options.colormap) throw new RangeError("Give either color or colormap, not both");
  return colorOf(options, options.colormap ?? fallback);
}
