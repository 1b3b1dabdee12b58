import { checkNumber } from "../core/checks.ts";
import { ShapeError } from "../core/errors.ts";
import type { EuclideanTransform3D } from "../geometry/transforms/euclidean-3d.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import type { Point3Like } from "../linalg/point.ts";
import { type Point3List, packPoint } from "../linalg/point-list.ts";
import type { VectorLike } from "../linalg/vector.ts";
import { dotsOf, type PointOptions } from "./dots.ts";
import { Figure, type FigureOptions, withFrame } from "./figure.ts";
import { type Colormap, colorTable, parseColor, type Rgb, seriesColor } from "./scene/color.ts";
import { colorScalesOf } from "./scene/color-scale.ts";
import type { CloudLayer, Space, SpaceLayer, SurfaceLayer, Triple, WireLayer } from "./scene/description.ts";
import { columnsOfPoints, indices, valuesOfGrid, valuesOfLine } from "./scene/values.ts";
import type { SeriesOptions, StrokeOptions } from "./series.ts";
import { GREATEST_ZOOM, LEAST_ZOOM } from "./stage/moves.ts";
import { counted } from "./summary.ts";
import { axesLayers, type CameraViewOptions, camerasLayer, type FrameOptions, wireLayer } from "./wires.ts";

/** How a 3-D plot is seen. z is up, and the projection is parallel. */
export interface ViewOptions extends FigureOptions {
  /** The viewer's direction about the z axis, in radians from the x axis toward y. −π/3 by default. */
  azimuth?: number;
  /** The viewer's angle above the xy plane, in radians from −π/2 to π/2. π/6 by default. */
  elevation?: number;
  /** From 0.01 to 100. At 1, the default, all of the data is in view. */
  zoom?: number;
  /** The point in the middle of the picture. By default the middle of the data. */
  center?: Point3Like;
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
  /**
   * The colours for the numbers in `color`. Without those, it colours the points by their height, with a colour bar if
   * there is a `range` or a `colorLabel`.
   */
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

/** The options of `plot3d`. */
export interface Plot3DOptions extends StrokeOptions, ViewOptions {}

/** The options of `surface3d`. */
export interface Surface3DOptions extends SurfaceOptions, ViewOptions {}

/**
 * Points, lines and surfaces in space, from `scatter3d`, `plot3d` or `surface3d`. In a notebook the mouse turns it, and
 * in the REPL the arrow keys do.
 * @example
 * surface3d([[0, 1], [1, 2]]).scatter([[0.5, 0.5, 2]]).with({ azimuth: 1, elevation: 0.3, zoom: 1.2 })
 */
export class Plot3D extends Figure {
  /** @internal */
  declare readonly description: Space;

  /** @internal */
  constructor(description: Space) {
    super(description);
    colorScalesOf(description.layers);
  }

  /**
   * The plot with more points: a row of x, y and z for each.
   * @example
   * scatter3d([[0, 0, 0], [1, 1, 1]], { label: "before" }).scatter([[0, 1, 0], [1, 0, 1]], { label: "after" })
   */
  scatter(points: Point3List | MatrixLike, options: CloudOptions = {}): Plot3D {
    return this.adding(cloudLayer(points, options, this.nextColor));
  }

  /**
   * The plot with a line through more points. A point with NaN is a gap.
   * @example
   * scatter3d([[0, 0, 0], [1, 1, 1]]).line([[0, 0, 0], [1, 0, 0], [1, 1, 1]], { color: "red" })
   */
  line(points: Point3List | MatrixLike, options: StrokeOptions = {}): Plot3D {
    return this.adding(lineLayer(points, options, this.nextColor));
  }

  /**
   * The plot with a pyramid for each camera: its tip is the camera's centre, and a gable marks the top of its picture. A
   * pose maps the world to the camera, as those of `Camera` do. It sets `equalAspect`, so that angles are true.
   * @example
   * scatter3d([[0, 0, 0], [1, 1, 0]]).cameras([new EuclideanTransform3D({ translation: [0, 0, 3] })])
   */
  cameras(poses: readonly EuclideanTransform3D[], options: CameraViewOptions = {}): Plot3D {
    const layer = camerasLayer(poses, this.description.layers, options, this.nextColor);
    return this.adding(layer).withView({ equalAspect: true });
  }

  /**
   * The plot with the x, y and z axes of each frame in red, green and blue. A pose maps the world to the frame, as for
   * `cameras`. It sets `equalAspect`, so that angles are true.
   * @example
   * scatter3d([[1, 2, 3], [2, 1, 0]]).axes([new EuclideanTransform3D()], { size: 1 })
   */
  axes(poses: readonly EuclideanTransform3D[], options: FrameOptions = {}): Plot3D {
    return this.adding(...axesLayers(poses, this.description.layers, options)).withView({ equalAspect: true });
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
    checkNumber("zoom", zoom, LEAST_ZOOM, GREATEST_ZOOM);
    const center = options.center ? ([...packPoint("center", options.center, 3)] as Triple) : space.center;
    return new Plot3D({ ...space, azimuth, elevation, zoom, center, labels: [xLabel, yLabel, zLabel] });
  }

  private get nextColor(): Rgb {
    return seriesColor(this.description.layers.length);
  }

  private adding(...layers: SpaceLayer[]): Plot3D {
    return new Plot3D({ ...this.description, layers: [...this.description.layers, ...layers] });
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
 * A line through points in space, which are given as for `scatter3d`. A point with NaN is a gap.
 * @example
 * plot3d(Array.from({ length: 200 }, (_, i) => [Math.cos(i / 10), Math.sin(i / 10), i / 200]), { label: "helix" })
 */
export function plot3d(points: Point3List | MatrixLike, options: Plot3DOptions = {}): Plot3D {
  return viewOf(lineLayer(points, options, seriesColor(0)), options);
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

function columnsOf(points: Point3List | MatrixLike): Float64Array[] {
  const rows =
    "grid" in points ? points : points.map((point) => ("length" in point ? point : [point.x, point.y, point.z]));
  return columnsOfPoints(gridOf(rows), 3);
}

function cloudLayer(points: Point3List | MatrixLike, options: CloudOptions, fallback: Rgb): CloudLayer {
  const [xs, ys, zs] = columnsOf(points);
  const { color, colormap, range, colorLabel } = options;
  const cloud = { kind: "cloud", xs, ys, zs } as const;
  if (typeof color === "object" || !(colormap ?? range ?? colorLabel))
    return { ...cloud, ...dotsOf(xs, options, fallback) };
  if (color === undefined && (range ?? colorLabel))
    return { ...cloud, ...dotsOf(xs, { ...options, color: zs }, fallback) };
  return { ...cloud, ...dotsOf(xs, { ...options, colormap: undefined }, fallback), ...paintOf({ color, colormap }) };
}

function lineLayer(points: Point3List | MatrixLike, options: StrokeOptions, fallback: Rgb): WireLayer {
  const columns = columnsOf(points);
  return wireLayer(columns, `line of ${counted(columns[0].length, "point")}`, options, fallback);
}

function surfaceLayer(heights: MatrixLike, options: SurfaceOptions): SurfaceLayer {
  const grid = gridOf(heights);
  const { rows, cols } = grid;
  if (rows < 2 || cols < 2) throw new ShapeError(`A surface needs at least 2×2 heights, not ${rows}×${cols}`);
  const xs = options.x ? valuesOfLine("x", options.x) : indices(cols);
  const ys = options.y ? valuesOfLine("y", options.y) : indices(rows);
  if (xs.length !== cols) throw new ShapeError(`x has ${xs.length} values, but there are ${cols} columns`);
  if (ys.length !== rows) throw new ShapeError(`y has ${ys.length} values, but there are ${rows} rows`);
  return { kind: "surface", xs, ys, zs: valuesOfGrid(grid), label: options.label, ...paintOf(options) };
}

function paintOf({ color, colormap }: SurfaceOptions): { color: Rgb; byHeight?: Colormap } {
  if (color !== undefined && colormap) throw new RangeError("Give either color or colormap, not both");
  if (color !== undefined) return { color: parseColor(color) };
  const byHeight = colormap ?? "viridis";
  return { color: colorTable(byHeight)[128], byHeight };
}
