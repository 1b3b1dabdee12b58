// Points and surfaces in three dimensions, through a depth buffer, so that they hide each other rightly.

import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Rect, Size } from "../../core/rectangle.ts";
import { blankRaster, type Raster } from "../drawing/raster.ts";
import { colorTable, type Rgb } from "../scene/color.ts";
import type { CloudLayer, SpaceLayer, SurfaceLayer } from "../scene/description.ts";
import { type Camera, dot, type Triple } from "./camera.ts";
import { automaticDiameter } from "./layers.ts";

/** The ends of the colour maps would be lost on a white or a black page. */
const [DARKEST_LEVEL, LIGHTEST_LEVEL] = [40, 240];

interface Vertex {
  placed: Triple;
  /** In pixels. */
  x: number;
  y: number;
  nearness: number;
}

/** What the camera sees in `box`, at `size`. */
export function renderSolids(layers: readonly SpaceLayer[], camera: Camera, box: Rect, size: Size): Raster {
  const view = new DepthView(camera, box, size);
  for (const layer of layers) {
    if (layer.kind === "cloud") view.cloud(layer);
    else view.surface(layer);
  }
  return view.raster;
}

class DepthView {
  readonly raster: Raster;
  private readonly nearest: Float32Array;
  private readonly camera: Camera;
  private readonly box: Rect;
  private readonly light: Triple;
  private colors: readonly Rgb[] = [];

  constructor(camera: Camera, box: Rect, { width, height }: Size) {
    this.raster = blankRaster(width, height);
    this.nearest = allocate(Float32Array, width * height).fill(-Infinity);
    this.camera = camera;
    this.box = box;
    this.light = camera.toward.map((toward, k) => 0.7 * toward + 0.6 * camera.up[k] - 0.39 * camera.right[k]) as Triple;
  }

  cloud({ xs, ys, zs, paint, diameter }: CloudLayer): void {
    this.choose(paint);
    const { width, height } = this.raster;
    const radius = ((diameter ?? automaticDiameter(xs.length)) * width) / this.box.width / 2;
    for (let i = 0; i < xs.length; i++) {
      checkInterrupt();
      const { x, y, nearness, placed } = this.vertex(xs[i], ys[i], zs[i]);
      if (!Number.isFinite(nearness)) continue;
      const [centreCol, centreRow] = [Math.floor(x), Math.floor(y)];
      const shade = 0.88 + 0.14 * nearness;
      for (let row = Math.max(0, Math.ceil(centreRow - radius)); row <= centreRow + radius && row < height; row++) {
        const half = Math.floor(Math.sqrt(radius ** 2 - (row - centreRow) ** 2));
        for (let col = Math.max(0, centreCol - half); col <= centreCol + half && col < width; col++) {
          // A point that lies on a surface shows.
          this.put(row * width + col, nearness + 0.01, placed[2], shade);
        }
      }
    }
  }

  surface({ xs, ys, zs, paint }: SurfaceLayer): void {
    this.choose(paint);
    let previous: Vertex[] = [];
    ys.forEach((y, row) => {
      const current = Array.from(xs, (x, col) => this.vertex(x, y, zs[row * xs.length + col]));
      for (let col = 1; col < previous.length; col++) {
        checkInterrupt();
        const [a, b, c, d] = [previous[col - 1], previous[col], current[col], current[col - 1]];
        if (!Number.isFinite(a.nearness + b.nearness + c.nearness + d.nearness)) continue;
        const shade = this.shadeOf(a.placed, b.placed, c.placed, d.placed);
        this.triangle(a, b, c, shade);
        this.triangle(a, c, d, shade);
      }
      previous = current;
    });
  }

  private choose(paint: SpaceLayer["paint"]): void {
    this.colors = typeof paint === "string" ? colorTable(paint).slice(DARKEST_LEVEL, LIGHTEST_LEVEL) : [paint];
  }

  private vertex(x: number, y: number, z: number): Vertex {
    const { camera, box, raster } = this;
    const placed: Triple = [camera.place(0, x), camera.place(1, y), camera.place(2, z)];
    return {
      placed,
      x: ((camera.screenX(placed) - box.x) * raster.width) / box.width,
      y: ((camera.screenY(placed) - box.y) * raster.height) / box.height,
      nearness: camera.nearness(placed),
    };
  }

  /** Lambert's law on both sides of a quadrilateral, whose normal is the cross product of its diagonals. */
  private shadeOf(a: Triple, b: Triple, c: Triple, d: Triple): number {
    const u: Triple = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
    const v: Triple = [d[0] - b[0], d[1] - b[1], d[2] - b[2]];
    const normal: Triple = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    return 0.62 + 0.42 * Math.abs(dot(normal, this.light) / Math.sqrt(dot(normal, normal)) || 0);
  }

  private triangle(a: Vertex, b: Vertex, c: Vertex, shade: number): void {
    const { width, height } = this.raster;
    const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    const left = Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x) - 0.5));
    const right = Math.min(width - 1, Math.max(a.x, b.x, c.x) - 0.5);
    const bottom = Math.min(height - 1, Math.max(a.y, b.y, c.y) - 0.5);
    for (let row = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y) - 0.5)); row <= bottom; row++) {
      for (let col = left; col <= right; col++) {
        const x = col + 0.5 - a.x;
        const y = row + 0.5 - a.y;
        const ofB = (x * (c.y - a.y) - (c.x - a.x) * y) / area;
        const ofC = ((b.x - a.x) * y - x * (b.y - a.y)) / area;
        const ofA = 1 - ofB - ofC;
        if (!(Math.min(ofA, ofB, ofC) >= -1e-9)) continue;
        const nearness = ofA * a.nearness + ofB * b.nearness + ofC * c.nearness;
        this.put(row * width + col, nearness, ofA * a.placed[2] + ofB * b.placed[2] + ofC * c.placed[2], shade);
      }
    }
  }

  private put(pixel: number, nearness: number, z: number, shade: number): void {
    if (nearness < this.nearest[pixel]) return;
    this.nearest[pixel] = nearness;
    const { colors } = this;
    const color = colors[Math.round((z / this.camera.sides[2] + 0.5) * (colors.length - 1))] ?? colors[0];
    const { data } = this.raster;
    for (let k = 0; k < 3; k++) data[4 * pixel + k] = color[k] * shade;
    data[4 * pixel + 3] = 255;
  }
}
