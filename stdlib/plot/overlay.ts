import { checkIndex, checkInteger } from "../core/checks.ts";
import { allocate, checkInterrupt } from "../core/host.ts";
import { traceBorders } from "../geometry/contours/borders.ts";
import type { AnyChannel } from "../image/channel.ts";
import type { EllipseLike } from "../image/drawing/ellipses.ts";
import { type Image, imageOver } from "../image/image.ts";
import { checkSameSize } from "../image/pixels/checks.ts";
import { finiteRange } from "../image/pixels/convert.ts";
import { regionsOfLabels } from "../image/regions/labels.ts";
import { Mask } from "../linalg/mask.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import { type PointLike, xOf, yOf } from "../linalg/point.ts";
import { checkPaired, countOf, type PointList } from "../linalg/point-list.ts";
import { type ArrowOptions, arrowsLayer, type FlowOptions, flowLayer } from "./arrows.ts";
import { dotsLayer, type PointOptions } from "./dots.ts";
import { Figure, type FigureOptions, withFrame } from "./figure.ts";
import { type Colormap, markColor, type Rgb } from "./scene/color.ts";
import { type ColorScaleOptions, colorScaleOf, colorScalesOf, refuseColorScale } from "./scene/color-scale.ts";
import type { Chart, ColorScale, Coordinates, Layer, PictureLayer } from "./scene/description.ts";
import { detached, pictureOf } from "./scene/picture.ts";
import { checkInterval, coordinatesOf, extentOf, widened } from "./scene/values.ts";
import { type LineStyleOptions, lineLayer } from "./series.ts";
import { counted } from "./summary.ts";

const ELLIPSE_SEGMENTS = 72;
const END_DOT = 4;

/** How pictures are shown. */
export interface OverlayOptions extends FigureOptions, ColorScaleOptions {
  /** The values that show as black and white, or as the ends of `colormap`, in all of the pictures. */
  range?: [number, number];
  /** Shows grey pictures in these colours, with a colour bar. Without a `range`, it spans the values of them all. */
  colormap?: Colormap;
}

/** Where marks go when pictures stand side by side. */
export interface PanelOptions {
  /** The index of the picture that the coordinates belong to. 0 by default. */
  panel?: number;
}

/** How points are drawn on a picture. */
export interface OverlayPointOptions extends PointOptions, PanelOptions {}

/** How lines are drawn on a picture. */
export interface OverlayLineOptions extends LineStyleOptions, PanelOptions {}

/** How arrows are drawn on a picture. */
export interface OverlayArrowOptions extends ArrowOptions, PanelOptions {}

/** How a flow is drawn on a picture. */
export interface OverlayFlowOptions extends FlowOptions, PanelOptions {}

/** How matches are drawn. */
export interface OverlayMatchOptions extends LineStyleOptions {
  /** The indices of the pairs to draw, such as an estimate's `inliers`. All by default. */
  indices?: readonly number[];
}

/**
 * Marks over a picture, in its pixel coordinates, from `overlay`. They stay sharp at any size and leave its pixels alone.
 * @example
 * overlay(Channel.zeros(40, 60)).points([[10, 20], [45, 5]], { label: "corners" })
 */
export class Overlay extends Figure {
  /** @internal */
  declare readonly description: Chart;

  /** @internal */
  constructor(description: Chart) {
    super(description);
    colorScalesOf(description.layers);
  }

  /**
   * The overlay with a dot at each point. `null`, as for a lost point, is skipped.
   * @example
   * overlay(Channel.zeros(40, 60)).points([[10, 20], null, vec(45, 5)], { color: "yellow" })
   */
  points(points: PointList | readonly (PointLike | null)[], options: OverlayPointOptions = {}): Overlay {
    const dots = dotsLayer(this.inPanel(coordinatesOf(points), options), options, this.color);
    return this.adding(counted(dots.xs.filter(Number.isFinite).length, "point"), dots);
  }

  /**
   * The overlay with a line through each list of points. To close an outline, repeat its first point.
   * @example
   * overlay(Channel.zeros(40, 60)).lines([[[5, 5], [50, 10], [30, 35], [5, 5]]])
   */
  lines(lines: readonly PointList[], options: OverlayLineOptions = {}): Overlay {
    const points = joined(lines.map(coordinatesOf));
    return this.adding(counted(lines.length, "line"), lineLayer(this.inPanel(points, options), options, this.color));
  }

  /**
   * The overlay with the path of each point through a sequence, and a dot where it is in the last frame. `frames` holds
   * the positions of all the points for each frame, as `LkTracker` gives them; `null` is a lost point.
   * @example
   * overlay(Channel.zeros(40, 60)).tracks([[[5, 5], [9, 30]], [[15, 8], [20, 31]], [[25, 14], null]])
   */
  tracks(frames: readonly (readonly (PointLike | null)[])[], options: OverlayLineOptions = {}): Overlay {
    const count = frames.reduce((most, frame) => Math.max(most, frame.length), 0);
    const paths = generated(count, frames.length, (track, frame) => frames[frame][track] ?? null);
    const line = lineLayer(this.inPanel(paths, options), options, this.color);
    const heads = this.inPanel(coordinatesOf(frames.at(-1) ?? []), options);
    return this.adding(counted(count, "track"), line, dotsLayer(heads, { size: END_DOT }, line.color));
  }

  /**
   * The overlay with a line from each point of `from`, in the first picture, to its partner in `to`, in the second
   * picture if there is one. Unequal lengths are a `ShapeError`.
   * @example
   * const view = Channel.zeros(40, 60)
   * overlay([view, view]).matches([[5, 5], [9, 30]], [[15, 8], [20, 31]])
   */
  matches(from: PointList, to: PointList, options: OverlayMatchOptions = {}): Overlay {
    checkPaired(from, to);
    const ends = [coordinatesOf(from), this.inPanel(coordinatesOf(to), { panel: Math.min(1, this.panels.length - 1) })];
    const { indices, lineWidth = 1 } = options;
    for (const index of indices ?? []) checkIndex("Match", index, countOf(from));
    const count = indices?.length ?? countOf(from);
    const pairs = generated(count, 2, (pair, end) => {
      const index = indices?.[pair] ?? pair;
      return [ends[end].xs[index], ends[end].ys[index]];
    });
    const line = lineLayer(pairs, { ...options, lineWidth }, this.color);
    return this.adding(counted(count, "match", "matches"), line, dotsLayer(pairs, { size: END_DOT }, line.color));
  }

  /**
   * The overlay with an arrow from each point of `from` to its partner in `to`. `null`, as for a lost point, is skipped.
   * @example
   * overlay(Channel.zeros(40, 60)).arrows([[5, 5], [9, 30]], [[8, 6], null], { scale: 5 })
   */
  arrows(
    from: PointList | readonly (PointLike | null)[],
    to: PointList | readonly (PointLike | null)[],
    options: OverlayArrowOptions = {},
  ): Overlay {
    const [tails, tips] = [from, to].map((points) => this.inPanel(coordinatesOf(points), options));
    return this.adding(counted(tails.xs.length, "arrow"), arrowsLayer(tails, tips, options, this.color));
  }

  /**
   * The overlay with arrows for a dense flow: `u` and `v` have the picture's size, and hold each pixel's motion along x
   * and y.
   * @example
   * overlay(Channel.zeros(40, 60)).flow(Matrix.ones(40, 60), Matrix.zeros(40, 60), { step: 10 })
   */
  flow(u: MatrixLike, v: MatrixLike, options: OverlayFlowOptions = {}): Overlay {
    const arrows = flowLayer(u, v, options, this.color);
    for (const ends of [arrows.from, arrows.to]) this.inPanel(ends, options);
    const { rows, cols } = gridOf(u);
    checkSameSize("overlay", this.panels[options.panel ?? 0].picture, { width: cols, height: rows });
    return this.adding(counted(arrows.from.xs.length, "arrow"), arrows);
  }

  /**
   * The overlay with the outline of each ellipse.
   * @example
   * overlay(Channel.zeros(40, 60)).ellipses([{ center: [30, 20], a: 20, b: 10, angle: 0.5 }])
   */
  ellipses(ellipses: readonly EllipseLike[], options: OverlayLineOptions = {}): Overlay {
    const outlines = generated(ellipses.length, ELLIPSE_SEGMENTS + 1, (index, step) => {
      const { center, a, b, angle = 0 } = ellipses[index];
      const turn = (2 * Math.PI * step) / ELLIPSE_SEGMENTS;
      const [u, v, cos, sin] = [a * Math.cos(turn), b * Math.sin(turn), Math.cos(angle), Math.sin(angle)];
      return [xOf(center) + u * cos - v * sin, yOf(center) + u * sin + v * cos];
    });
    return this.adding(
      counted(ellipses.length, "ellipse"),
      lineLayer(this.inPanel(outlines, options), options, this.color),
    );
  }

  /**
   * The overlay with a line through the border pixels of each region of a label image or mask, holes included.
   * @example
   * const scene = Channel.zeros(40, 60).drawCircle([30, 20], 12, { fill: true })
   * overlay(scene).outlines(scene.threshold(0.5).label())
   */
  outlines(labels: MatrixLike | Mask, options: OverlayLineOptions = {}): Overlay {
    const grid = gridOf(labels);
    const borders = regionsOfLabels(grid).regions.flatMap(traceBorders);
    const points = this.inPanel(closedLines(borders), options);
    checkSameSize("overlay", this.panels[options.panel ?? 0].picture, { width: grid.cols, height: grid.rows });
    return this.adding(counted(borders.length, "outline"), lineLayer(points, options, this.color));
  }

  /**
   * The overlay with other options. Those that are not named stay.
   * @example
   * overlay(Channel.zeros(40, 60)).with({ title: "Night", width: 300 })
   */
  with(options: FigureOptions): Overlay {
    return new Overlay(withFrame(this.description, options));
  }

  private get color(): Rgb {
    return markColor(this.description.marks?.length ?? 0);
  }

  private get panels(): PictureLayer[] {
    return this.description.layers.filter((layer) => layer.kind === "picture");
  }

  private inPanel(points: Coordinates, { panel = 0 }: PanelOptions): Coordinates {
    checkIndex("Panel", panel, this.panels.length);
    const { left } = this.panels[panel];
    for (let i = 0; i < points.xs.length; i++) points.xs[i] += left;
    return points;
  }

  private adding(words: string, ...added: Layer[]): Overlay {
    const { layers, marks = [] } = this.description;
    return new Overlay({ ...this.description, layers: [...layers, ...added], marks: [...marks, words] });
  }
}

/**
 * A picture, or up to 64 side by side, ready for marks such as `points`, `lines` and `arrows`.
 * @example
 * const night = Channel.zeros(40, 60)
 * overlay([night, night.add(0.5)], { title: "Before and after" }).points([[10, 20]], { panel: 1 })
 * overlay(night.add(3), { range: [0, 10], colormap: "magma", colorLabel: "depth (m)" })
 */
export function overlay(
  pictures: Image | AnyChannel | Mask | readonly (Image | AnyChannel | Mask)[],
  options: OverlayOptions = {},
): Overlay {
  const sources = "length" in pictures ? pictures : [pictures];
  checkInteger("The number of pictures", sources.length, 1, 64);
  return new Overlay(withFrame(chartOfPictures(sources, options), options));
}

export function chartOfPictures(given: readonly (Image | AnyChannel | Mask)[], options: OverlayOptions): Chart {
  const sources = given.map((one) => (one instanceof Mask ? imageOver(one) : one));
  checkInterval("range", options.range);
  const scale = scaleFor(sources, options);
  const gap = Math.ceil(Math.max(...sources.map((source) => source.width)) / 40);
  let next = 0;
  const layers = sources.map((source, panel): PictureLayer => {
    const left = next;
    next += source.width + gap;
    const picture = {
      ...detached(pictureOf(source, scale?.range ?? (options.range && widened(options.range)))),
      table: scale?.table,
    };
    const note = picture.note && sources.length > 1 ? `panel ${panel}: ${picture.note}` : picture.note;
    return { kind: "picture", picture, left, scale, note };
  });
  return { kind: "chart", x: {}, y: {}, yDown: true, showAxes: false, legend: true, equalAspect: true, layers };
}

function scaleFor(sources: readonly (Image | AnyChannel)[], options: OverlayOptions): ColorScale | undefined {
  if (!options.colormap) {
    refuseColorScale({ colorLabel: options.colorLabel }, "there is no colour bar without a colormap");
    return undefined;
  }
  const ranges = sources.map((source) => {
    const { planes } = pictureOf(source, [0, 1]);
    if (planes.length > 1) throw new RangeError("colormap is for grey pictures, but this one has colours");
    return finiteRange(planes[0]) ?? [];
  });
  return colorScaleOf(extentOf(ranges), options);
}

/** `count` lines of `length` points, with a gap after each. */
function generated(
  count: number,
  length: number,
  pointAt: (line: number, step: number) => PointLike | null,
): Coordinates {
  const [xs, ys] = [0, 1].map(() => allocate(Float64Array, count * (length + 1)));
  for (let line = 0, at = 0; line < count; line++) {
    checkInterrupt();
    for (let step = 0; step <= length; step++, at++) {
      const point = step < length ? pointAt(line, step) : null;
      xs[at] = point ? xOf(point) : Number.NaN;
      ys[at] = point ? yOf(point) : Number.NaN;
    }
  }
  return { xs, ys };
}

/** The lines one after another, with a gap after each. */
function joined(lines: Coordinates[]): Coordinates {
  const length = lines.reduce((sum, line) => sum + line.xs.length + 1, 0);
  const [xs, ys] = [0, 1].map(() => allocate(Float64Array, length).fill(Number.NaN));
  let at = 0;
  for (const line of lines) {
    xs.set(line.xs, at);
    ys.set(line.ys, at);
    at += line.xs.length + 1;
  }
  return { xs, ys };
}

/** Chains of packed points, each back to its start, with a gap after each. */
function closedLines(chains: Int32Array[]): Coordinates {
  const length = chains.reduce((sum, chain) => sum + chain.length / 2 + 2, 0);
  const [xs, ys] = [0, 1].map(() => allocate(Float64Array, length).fill(Number.NaN));
  let at = 0;
  for (const chain of chains) {
    checkInterrupt();
    for (let i = 0; i <= chain.length; i += 2, at++) {
      xs[at] = chain[i % chain.length];
      ys[at] = chain[(i + 1) % chain.length];
    }
    at++;
  }
  return { xs, ys };
}
