// Points, lines and surfaces, through a depth buffer, so that they hide each other rightly.

import { allocate, checkInterrupt } from "../../core/host.ts";
import type { Rect, Size } from "../../core/rectangle.ts";
import { entry } from "../drawing/clipped-path.ts";
import { blankRaster, type Raster } from "../drawing/raster.ts";
import type { Triple } from "../scene/description.ts";
import { type Camera, dot } from "./camera.ts";
import type { Mesh } from "./stage.ts";

/** Points and lines come this much nearer, so that those that lie on a surface show. */
const LIFT = 0.01;
/** Where the light comes from: to the right, up, and toward the viewer. */
const LIGHT: Triple = [-0.39, 0.6, 0.7];

/** A vertex as it is seen. Drawing reuses a few, since there may be millions. */
class Vertex {
  /** In pixels. */
  x: number = 0;
  y: number = 0;
  /** Greater is nearer. NaN for a gap. */
  nearness: number = 0;
  /** From −0.5 on the floor to 0.5 at the top. */
  height: number = 0;
}

/** What the camera sees in `box`, at `size`. */
export function renderSolids(meshes: readonly Mesh[], camera: Camera, box: Rect, size: Size): Raster {
  const view = new DepthView(camera, box, size);
  for (const mesh of meshes) view[mesh.kind](mesh);
  return view.raster;
}

class DepthView {
  readonly raster: Raster;
  private readonly nearest: Float32Array;
  /** Pixels to a unit of the drawing. */
  private readonly scale: number;
  /** Pixels to a unit of the box. */
  private readonly unit: number;
  /** From a mesh's position to x, y and nearness: three rows of three factors and an offset. */
  private readonly projection: Float64Array;

  constructor(camera: Camera, box: Rect, { width, height }: Size) {
    this.raster = blankRaster(width, height);
    this.nearest = allocate(Float32Array, width * height).fill(-Infinity);
    this.scale = width / box.width;
    this.unit = camera.unit * this.scale;
    const scaleY = height / box.height;
    const row = (direction: Triple, factor: number): number[] =>
      direction.map((part, k) => factor * part * camera.sides[k]);
    this.projection = Float64Array.of(
      ...[...row(camera.right, this.unit), (camera.screenX([0, 0, 0]) - box.x) * this.scale],
      ...[...row(camera.up, -camera.unit * scaleY), (camera.screenY([0, 0, 0]) - box.y) * scaleY],
      ...row(camera.toward, 1),
    );
  }

  cloud(mesh: Mesh): void {
    const { positions, colors, sizes, byHeight } = mesh;
    const hasOwnColors = !byHeight && colors.length > 3;
    const point = new Vertex();
    for (let i = 0; i < positions.length / 3; i++) {
      checkInterrupt();
      this.project(positions, i, point);
      const size = sizes[sizes.length > 1 ? i : 0];
      // Colours that stand for values must be those of the colour bar, so only others darken with distance.
      const shade = hasOwnColors ? 1 : 0.88 + 0.14 * point.nearness;
      if (size > 0) this.disc(point, size, colors, hasOwnColors ? i : colorIndex(mesh, point.height), shade);
    }
  }

  wire({ positions, colors, sizes }: Mesh): void {
    const { width, height } = this.raster;
    const [from, to, point] = [new Vertex(), new Vertex(), new Vertex()];
    for (let i = 0; i < positions.length / 3; i++) {
      checkInterrupt();
      this.project(positions, i, to);
      // A point with no neighbour shows too.
      this.disc(to, sizes[0], colors, 0, 1);
      this.project(positions, Math.max(0, i - 1), from);
      const [dx, dy] = [to.x - from.x, to.y - from.y];
      const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy)));
      const first = Math.max(0, entry(from.x, dx, 0, width), entry(from.y, dy, 0, height));
      const last = 1 - Math.max(0, entry(to.x, -dx, 0, width), entry(to.y, -dy, 0, height));
      for (let step = Math.ceil(first * steps); step < last * steps; step++) {
        point.x = from.x + (dx * step) / steps;
        point.y = from.y + (dy * step) / steps;
        point.nearness = from.nearness + ((to.nearness - from.nearness) * step) / steps;
        this.disc(point, sizes[0], colors, 0, 1);
      }
    }
  }

  surface(mesh: Mesh): void {
    const { positions, cols } = mesh;
    const [a, b, c, d] = [new Vertex(), new Vertex(), new Vertex(), new Vertex()];
    for (let i = cols; i < positions.length / 3; i++) {
      if (i % cols === 0) continue;
      checkInterrupt();
      this.project(positions, i - cols - 1, a);
      this.project(positions, i - cols, b);
      this.project(positions, i, c);
      this.project(positions, i - 1, d);
      if (Number.isNaN(a.nearness + b.nearness + c.nearness + d.nearness)) continue;
      const shade = this.shadeOf(a, b, c, d);
      this.triangle(a, b, c, mesh, shade);
      this.triangle(a, c, d, mesh, shade);
    }
  }

  private project(positions: Float32Array, index: number, vertex: Vertex): void {
    const m = this.projection;
    const x = positions[3 * index];
    const y = positions[3 * index + 1];
    const z = positions[3 * index + 2];
    vertex.x = m[0] * x + m[1] * y + m[2] * z + m[3];
    vertex.y = m[4] * x + m[5] * y + m[6] * z + m[7];
    vertex.nearness = m[8] * x + m[9] * y + m[10] * z;
    vertex.height = z;
  }

  /** Lambert's law on both sides of a quadrilateral, whose normal is the cross product of its diagonals. */
  private shadeOf(a: Vertex, b: Vertex, c: Vertex, d: Vertex): number {
    const u: Triple = [c.x - a.x, a.y - c.y, (c.nearness - a.nearness) * this.unit];
    const v: Triple = [d.x - b.x, b.y - d.y, (d.nearness - b.nearness) * this.unit];
    const normal: Triple = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    return 0.62 + 0.42 * Math.abs(dot(normal, LIGHT) / Math.sqrt(dot(normal, normal)) || 0);
  }

  private disc({ x, y, nearness }: Vertex, size: number, colors: Uint8Array, color: number, shade: number): void {
    const { width, height } = this.raster;
    // So small a disc would miss the middle of every pixel, and takes the one that it lies in.
    const isTiny = size * this.scale < 1.5;
    const radius = isTiny ? 0.5 : (size * this.scale) / 2;
    const centerX = isTiny ? Math.floor(x) : x - 0.5;
    const centerY = isTiny ? Math.floor(y) : y - 0.5;
    for (let row = Math.max(0, Math.ceil(centerY - radius)); row <= centerY + radius && row < height; row++) {
      const half = Math.sqrt(radius * radius - (row - centerY) * (row - centerY));
      for (let col = Math.max(0, Math.ceil(centerX - half)); col <= centerX + half && col < width; col++) {
        this.put(row * width + col, nearness + LIFT, colors, color, shade);
      }
    }
  }

  private triangle(a: Vertex, b: Vertex, c: Vertex, mesh: Mesh, shade: number): void {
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
        const color = colorIndex(mesh, ofA * a.height + ofB * b.height + ofC * c.height);
        this.put(row * width + col, nearness, mesh.colors, color, shade);
      }
    }
  }

  private put(pixel: number, nearness: number, colors: Uint8Array, color: number, shade: number): void {
    if (nearness < this.nearest[pixel]) return;
    this.nearest[pixel] = nearness;
    const { data } = this.raster;
    for (let k = 0; k < 3; k++) data[4 * pixel + k] = colors[3 * color + k] * shade;
    data[4 * pixel + 3] = 255;
  }
}

function colorIndex({ colors, byHeight }: Mesh, height: number): number {
  return byHeight ? Math.round(Math.max(0, Math.min(1, height + 0.5)) * (colors.length / 3 - 1)) : 0;
}
