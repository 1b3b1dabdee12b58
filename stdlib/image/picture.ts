import type { ElementType } from "../core/element-type.ts";
import type { Grid } from "../core/grid.ts";
import type { Rect, Size } from "../core/rectangle.ts";
import type { Mask } from "../linalg/mask.ts";
import type { MatrixLike } from "../linalg/matrix.ts";
import { gridOf } from "../linalg/operands.ts";
import type { PointLike } from "../linalg/point.ts";
import type { PointList } from "../linalg/point-list.ts";
import type { EllipseLike } from "./drawing/ellipses.ts";
import { drawEllipse } from "./drawing/ellipses.ts";
import { drawPath, drawRect } from "./drawing/lines.ts";
import type { Pen, PenOptions, ShapeOptions } from "./drawing/pen.ts";
import {
  type ConvolveOptions,
  correlating,
  gainOf,
  type KernelLike,
  kernelOf,
  smoothing,
  watchingSigns,
} from "./filters/linear.ts";
import { medianInto } from "./filters/median.ts";
import { type MorphologyOptions, morphology } from "./filters/morphology.ts";
import { doubling, halfOf, halving, pyramidOf } from "./filters/pyramid.ts";
import { type ResizeOptions, resizing } from "./filters/resize.ts";
import { type RemapOptions, type Warp, warpByMaps, warpInto } from "./filters/warp.ts";
import { Kernel1D } from "./kernels/kernel-1d.ts";
import type { AlphaOptions } from "./pixels/alpha.ts";
import type { BorderOptions } from "./rows/border.ts";
import { filterInto, type RowFilter } from "./rows/row-stream.ts";

/** `Options`, and those about alpha if the picture has any. */
type With<Options, Alpha> = [Alpha] extends [never] ? Options : Options & Alpha;

/**
 * The filters and the drawing of channels and images, written once. It is not exported, so each class shows these
 * members as its own. A channel's `Alpha` is `never`, which takes those options away.
 */
export abstract class Picture<Alpha extends AlphaOptions> {
  abstract readonly width: number;
  abstract readonly height: number;
  abstract readonly type: ElementType;

  /**
   * True convolution: the result at p is the sum of k(i) · pixel(p - i), divided by the kernel's norm. Integer types
   * round and saturate, so convert to floats first where the result can be negative.
   * @example
   * Channel.random(16, 16).convolve(new Kernel1D([1, 2, 1], { norm: 4 }), { axis: "y" })
   * Image.create(16, 16, { color: "orange" }).convolve(Kernel2D.box(5), { border: "replicate" })
   */
  convolve(kernel: KernelLike, options?: With<ConvolveOptions, Alpha>): this {
    return this.correlate(kernelOf(kernel).mirror(), options);
  }

  /**
   * As `convolve`, with pixel(p + i): the kernel lies on the picture as it is written, as in `cv2.filter2D`.
   * @example
   * Channel.random(16, 16).correlate(new Kernel1D([-1, 0, 1]))
   * Image.create(16, 16, { color: "orange" }).correlate(new Kernel1D([-1, 0, 1]))
   */
  correlate(kernel: KernelLike, options?: With<ConvolveOptions, Alpha>): this {
    const weights = kernelOf(kernel);
    const filter = correlating(weights, options);
    const gain = gainOf(weights, options);
    // Weights that do not add up to more than zero give no mean that alpha could weigh.
    return gain > 0 ? this.mixed(filter, options, this, gain) : this.filtered(watchingSigns(filter, this.type));
  }

  /**
   * Smooths with a Gaussian of standard deviation `sigma`, cut off at 3 sigma.
   * @example
   * Channel.random(16, 16).gaussianBlur(2)
   * Image.create(16, 16, { color: "orange" }).gaussianBlur(2)
   */
  gaussianBlur(sigma: number, options?: With<BorderOptions, Alpha>): this {
    return this.mixed(smoothing(Kernel1D.gaussian(sigma), options), options);
  }

  /**
   * The mean of the `size` × `size` pixels around each pixel.
   * @example
   * Channel.random(16, 16).boxBlur(5)
   * Image.create(16, 16, { color: "orange" }).boxBlur(5)
   */
  boxBlur(size: number, options?: With<BorderOptions, Alpha>): this {
    return this.mixed(smoothing(Kernel1D.box(size), options), options);
  }

  /**
   * The median of the `size` × `size` pixels around each pixel. The size is odd, and at most 255.
   * @example
   * Channel.random(16, 16).medianBlur(3)
   * Image.create(16, 16, { color: "orange" }).medianBlur(3)
   */
  medianBlur(size: number, options: BorderOptions = {}): this {
    return this.mapPlanes((source, target) => medianInto(source, target, size, options));
  }

  /**
   * The least value in each pixel's neighbourhood, which is given by an odd size or by a centred mask.
   * @example
   * Channel.random(16, 16).erode(5, { shape: "disk" })
   * Image.create(16, 16, { color: "orange" }).erode(5, { shape: "disk" })
   */
  erode(neighborhood: number | MatrixLike | Mask = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["erode"], neighborhood, options));
  }

  /**
   * The greatest value in each pixel's neighbourhood: each bright pixel grows into the shape of the mask.
   * @example
   * Channel.random(16, 16).dilate([[1, 1, 1]])
   * Image.create(16, 16, { color: "orange" }).dilate([[1, 1, 1]])
   */
  dilate(neighborhood: number | MatrixLike | Mask = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["dilate"], neighborhood, options));
  }

  /**
   * Erodes, then dilates: removes bright details that the neighbourhood does not fit in.
   * @example
   * Channel.random(16, 16).open(3)
   * Image.create(16, 16, { color: "orange" }).open(3)
   */
  open(neighborhood: number | MatrixLike | Mask = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["erode", "dilate"], neighborhood, options));
  }

  /**
   * Dilates, then erodes: fills dark gaps that the neighbourhood does not fit in.
   * @example
   * Channel.random(16, 16).close(3)
   * Image.create(16, 16, { color: "orange" }).close(3)
   */
  close(neighborhood: number | MatrixLike | Mask = 3, options: MorphologyOptions = {}): this {
    return this.filtered(morphology(["dilate", "erode"], neighborhood, options));
  }

  /**
   * Resamples to another size. The outer edges of the old and the new picture coincide, as in OpenCV.
   * @example
   * Channel.random(16, 16).resize(40, 30, { interpolation: "cubic" })
   * Image.create(16, 16, { color: "orange" }).resize(40, 30, { interpolation: "cubic" })
   */
  resize(width: number, height: number, options?: With<ResizeOptions, Alpha>): this {
    const size = { width, height };
    const filter = resizing(this, size, options);
    return options?.interpolation === "nearest"
      ? this.filtered(filter, size)
      : this.mixed(filter, options as Alpha, size);
  }

  /**
   * A picture of the maps' shape, whose pixel (row, col) is this one's at (x[row, col], y[row, col]), as in `cv2.remap`.
   * A place that is NaN gives 0.
   * @example
   * Channel.from([[0, 1]]).remap([[1, 0.25]], [[0, 0]])
   * Image.create(2, 1, { color: "orange" }).remap([[1, 0.25]], [[0, 0]])
   */
  remap(x: MatrixLike, y: MatrixLike, options: RemapOptions = {}): this {
    return this.warped(warpByMaps(gridOf(x), gridOf(y)), options);
  }

  /**
   * Smooths and keeps every second pixel, as `cv2.pyrDown` does: (x, y) of the result lies at (2x, 2y).
   * @example
   * Channel.random(16, 16).pyramidDown()
   * Image.create(16, 16, { color: "orange" }).pyramidDown()
   */
  pyramidDown(options?: Alpha): this {
    return this.mixed(halving(this), options, halfOf(this));
  }

  /**
   * Doubles the size and smooths, as `cv2.pyrUp` does. To undo the halving of an odd size, give that size.
   * @example
   * Channel.random(16, 16).pyramidUp()
   * Image.create(16, 16, { color: "orange" }).pyramidUp()
   */
  pyramidUp(width: number = 2 * this.width, height: number = 2 * this.height, options?: Alpha): this {
    return this.mixed(doubling(this, { width, height }), options, { width, height });
  }

  /**
   * A Gaussian pyramid: this picture itself, then each level the `pyramidDown` of the one before.
   * @example
   * Channel.random(16, 16).pyramid(3).map((level) => level.width)
   * Image.create(16, 16, { color: "orange" }).pyramid(3).map((level) => level.width)
   */
  pyramid(levels: number, options?: Alpha): this[] {
    return pyramidOf<this>(this, levels, (level) => level.pyramidDown(options));
  }

  /**
   * Paints a pixel, or a dot as wide as `lineWidth`, in place.
   * @example
   * Channel.zeros(16, 16).drawPoint([4, 4], { color: 0.5, lineWidth: 3 })
   * Image.create(16, 16).drawPoint([4, 4], { color: "red", lineWidth: 3 })
   */
  drawPoint(point: PointLike, options: PenOptions = {}): this {
    drawPath(this.pen(options), [point], false);
    return this;
  }

  /**
   * Paints a line, both ends included, in place. What falls outside the picture is dropped.
   * @example
   * Channel.zeros(16, 16).drawLine([1, 1], [14, 6], { color: 0.5 })
   * Image.create(16, 16).drawLine([1, 1], [14, 6], { color: "red" })
   */
  drawLine(from: PointLike, to: PointLike, options: PenOptions = {}): this {
    drawPath(this.pen(options), [from, to], false);
    return this;
  }

  /**
   * Paints lines from each point to the next, in place.
   * @example
   * Channel.zeros(16, 16).drawPolyline([[1, 1], [14, 6], [3, 12]])
   * Image.create(16, 16).drawPolyline([[1, 1], [14, 6], [3, 12]])
   */
  drawPolyline(points: PointList, options: PenOptions = {}): this {
    drawPath(this.pen(options), points, false);
    return this;
  }

  /**
   * Paints a closed polygon, in place. Where it crosses itself, it is filled by the even-odd rule.
   * @example
   * Channel.zeros(16, 16).drawPolygon([[1, 1], [14, 6], [3, 12]], { fill: true })
   * Image.create(16, 16).drawPolygon([[1, 1], [14, 6], [3, 12]], { fill: true })
   */
  drawPolygon(corners: PointList, options: ShapeOptions = {}): this {
    drawPath(this.pen(options), corners, true);
    return this;
  }

  /**
   * Paints the outermost pixels of a rectangle, or all of them, in place.
   * @example
   * Channel.zeros(16, 16).drawRect({ x: 2, y: 3, width: 10, height: 6 })
   * Image.create(16, 16).drawRect({ x: 2, y: 3, width: 10, height: 6 })
   */
  drawRect(rect: Rect, options: ShapeOptions = {}): this {
    drawRect(this.pen(options), rect);
    return this;
  }

  /**
   * Paints a circle, in place. Filled, it covers the pixels whose centres it holds.
   * @example
   * Channel.zeros(16, 16).drawCircle([8, 8], 5, { fill: true })
   * Image.create(16, 16).drawCircle([8, 8], 5, { fill: true })
   */
  drawCircle(center: PointLike, radius: number, options: ShapeOptions = {}): this {
    drawEllipse(this.pen(options), { center, a: radius, b: radius });
    return this;
  }

  /**
   * Paints an ellipse, in place. Filled, it covers the pixels whose centres it holds.
   * @example
   * Channel.zeros(16, 16).drawEllipse({ center: [8, 8], a: 7, b: 3, angle: 0.5 })
   * Image.create(16, 16).drawEllipse({ center: [8, 8], a: 7, b: 3, angle: 0.5 })
   */
  drawEllipse(ellipse: EllipseLike, options: ShapeOptions = {}): this {
    drawEllipse(this.pen(options), ellipse);
    return this;
  }

  /**
   * Images override it, to count each colour by its alpha.
   * @internal
   */
  warped(warp: Warp, options: RemapOptions): this {
    const [sources, targets]: Grid[][] = [[], []];
    const result = this.mapPlanes((source, target) => {
      sources.push(source);
      targets.push(target);
      return target;
    }, warp);
    warpInto(sources, targets, warp, options);
    return result;
  }

  /**
   * A picture like this one, of the given size, whose planes `fill` computes from this one's.
   * @internal
   */
  protected abstract mapPlanes(fill: (source: Grid, target: Grid) => Grid, size?: Size): this;

  /** @internal */
  protected abstract pen(options: ShapeOptions): Pen;

  /** @internal */
  protected filtered(filter: RowFilter, size: Size = this): this {
    return this.mapPlanes((source, target) => filterInto(source, target, filter), size);
  }

  /**
   * For linear filters, whose weights add up to `gain`. Images override it, to count each colour by its alpha.
   * @internal
   */
  protected mixed(filter: RowFilter, _options?: BorderOptions & AlphaOptions, size?: Size, _gain?: number): this {
    return this.filtered(filter, size);
  }
}

/** Gives the methods of a picture to a class that already extends another. */
export function addPictureMethods({ prototype }: { prototype: object }): void {
  const { constructor: _, ...methods } = Object.getOwnPropertyDescriptors(Picture.prototype);
  Object.defineProperties(prototype, methods);
}
