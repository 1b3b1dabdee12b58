import { checkNumber, checkPositive } from "../../core/checks.ts";
import { ShapeError } from "../../core/errors.ts";
import { allocate, pollAt } from "../../core/host.ts";
import type { AnyChannel } from "../../image/channel.ts";
import type { RemapOptions } from "../../image/filters/warp.ts";
import type { Image } from "../../image/image.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import { type Matrix, type MatrixLike, mat } from "../../linalg/matrix.ts";
import { type Point3List, type PointList, packPoints, unpackPoints } from "../../linalg/point-list.ts";
import { Vector, type Vector2, type VectorLike } from "../../linalg/vector.ts";
import { Landing, LENS_PARAMETERS, type Lens, lensOf, raysOf } from "../lens/lens.ts";
import { undistortion } from "../lens/undistortion.ts";
import { EuclideanTransform3D } from "../transforms/euclidean-3d.ts";
import { poseThrough, relativePoseThrough, triangulateThrough } from "../views/calibrated.ts";
import type { PoseOptions } from "../views/options.ts";
import { parseCamera, readCamera, type SavedCamera, savedCamera, writeCamera } from "./camera-files.ts";

/** What a camera is made from. All but `distortion` are in pixels. */
export interface CameraParameters {
  /** The focal length along x. */
  fx: number;
  /** The focal length along y. */
  fy: number;
  /** The x of the point where the optical axis meets the picture. */
  cx: number;
  /** The y of that point. */
  cy: number;
  /** OpenCV's k1, k2, p1, p2 and k3. Those left out are 0. */
  distortion?: VectorLike;
}

const COEFFICIENTS = LENS_PARAMETERS.slice(4);

/**
 * A pinhole camera with OpenCV's model of distortion. It looks along z, with x to the right and y down. A pose maps the
 * world, or the first view, to the camera. It never changes.
 * @example
 * new Camera({ fx: 500, fy: 500, cx: 320, cy: 240 }).project([[1, 0, 10]])
 */
export class Camera {
  /** @internal */
  readonly lens: Lens;

  /** Coefficients after the fifth, which OpenCV's larger models have, must be 0. */
  constructor(parameters: CameraParameters) {
    const { fx, fy, cx, cy } = parameters;
    const distortion = Vector.from(parameters.distortion ?? []).toArray();
    if (distortion.slice(COEFFICIENTS.length).some((value) => value !== 0)) {
      throw new ShapeError(
        `distortion has ${distortion.length} coefficients, but the model has five: ${COEFFICIENTS.join(", ")}`,
      );
    }
    this.lens = lensOf([fx, fy, cx, cy, ...distortion]);
    for (const name of LENS_PARAMETERS) (name[0] === "f" ? checkPositive : checkNumber)(name, this.lens[name]);
  }

  /**
   * Reads what `save` wrote, or the `camera_matrix` and `distortion_coefficients` of a file from OpenCV or ROS.
   * @example
   * new Camera({ fx: 500, fy: 500, cx: 320, cy: 240 }).save("camera.yml")
   * Camera.load("camera.yml")
   */
  static load(path: string): Camera {
    return new Camera(readCamera(path));
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * Camera.fromJSON(JSON.stringify(new Camera({ fx: 500, fy: 500, cx: 320, cy: 240 })))
   */
  static fromJSON(json: unknown): Camera {
    return new Camera(parseCamera(json));
  }

  /** The focal length along x, in pixels. */
  get fx(): number {
    return this.lens.fx;
  }

  /** The focal length along y, in pixels. */
  get fy(): number {
    return this.lens.fy;
  }

  /** The x of the point where the optical axis meets the picture. */
  get cx(): number {
    return this.lens.cx;
  }

  /** The y of that point. */
  get cy(): number {
    return this.lens.cy;
  }

  /** k1, k2, p1, p2 and k3. */
  get distortion(): Vector {
    return Vector.from(COEFFICIENTS.map((name) => this.lens[name]));
  }

  /** The 3×3 matrix K. */
  get matrix(): Matrix {
    const { fx, fy, cx, cy } = this.lens;
    return mat([
      [fx, 0, cx],
      [0, fy, cy],
      [0, 0, 1],
    ]);
  }

  /**
   * The pixels at which points are seen. One that is not in front of the camera gives NaN.
   * @example
   * const camera = new Camera({ fx: 500, fy: 500, cx: 320, cy: 240, distortion: [-0.2] })
   * camera.project([[1, 0, 0]], new EuclideanTransform3D({ translation: [0, 0, 4] }))
   */
  project(points: Point3List | MatrixLike, pose: EuclideanTransform3D = new EuclideanTransform3D()): Vector2[] {
    const world = packPoints("points", points, 3);
    const m = pose.toMatrix().toArray().flat();
    const pixels = allocate(Float64Array, (2 * world.length) / 3).fill(NaN);
    const landing = new Landing(this.lens);
    for (let i = 0; i < world.length / 3; i++) {
      pollAt(i);
      const along = (row: number): number =>
        m[row] * world[3 * i] + m[row + 1] * world[3 * i + 1] + m[row + 2] * world[3 * i + 2] + m[row + 3];
      const depth = along(8);
      if (depth <= 0) continue;
      landing.locate(along(0) / depth, along(4) / depth);
      pixels[2 * i] = landing.u;
      pixels[2 * i + 1] = landing.v;
    }
    return unpackPoints(pixels);
  }

  /**
   * Where pixels lie in the picture that `undistort` gives. One that the lens cannot have reached gives NaN.
   * @example
   * new Camera({ fx: 500, fy: 500, cx: 320, cy: 240, distortion: [-0.2] }).undistortPoints([[600, 400]])
   */
  undistortPoints(pixels: PointList): Vector2[] {
    const { fx, fy, cx, cy } = this.lens;
    const points = raysOf(this.lens, packPoints("pixels", pixels));
    for (let i = 0; i < points.length; i += 2) {
      points[i] = cx + fx * points[i];
      points[i + 1] = cy + fy * points[i + 1];
    }
    return unpackPoints(points);
  }

  /**
   * The picture that a camera with the same matrix and no distortion would have taken, in which lines are straight.
   * @example
   * new Camera({ fx: 20, fy: 20, cx: 8, cy: 8, distortion: [-0.2] }).undistort(Channel.random(16, 16))
   */
  undistort(image: Image, options?: RemapOptions): Image;
  undistort<C extends AnyChannel>(channel: C, options?: RemapOptions): C;
  undistort(picture: Image | AnyChannel, options: RemapOptions = {}): Image | AnyChannel {
    return picture.warped(undistortion(this.lens, picture), options);
  }

  /**
   * The pose at which the camera sees `points` at `pixels`, and the indices of those that it projects to within the
   * threshold. It takes 4 points or more, flat or not, which may have outliers. Points on one line, and matches that
   * chance explains, are an `EstimationError`.
   * @example
   * const camera = new Camera({ fx: 500, fy: 500, cx: 320, cy: 240 })
   * camera.estimatePose([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], [[320, 240], [420, 240], [420, 340], [320, 340]])
   */
  estimatePose(
    points: Point3List | MatrixLike,
    pixels: PointList,
    options: Partial<PoseOptions> = {},
  ): { pose: EuclideanTransform3D; inliers: number[] } {
    return poseThrough(this.lens, points, pixels, options);
  }

  /**
   * The pose that maps the first view to the second, with a translation of length 1, and the indices of the pairs that
   * agree with it. It takes 6 pairs or more, which may have outliers. A camera that only turned, a flat scene that two
   * motions explain, points on one line and matches that chance explains are an `EstimationError`.
   * @example
   * const camera = new Camera({ fx: 500, fy: 500, cx: 320, cy: 240 })
   * const points = Matrix.random(20, 3, { seed: 1 }).add(vec(0, 0, 2))
   * camera.relativePose(camera.project(points), camera.project(points.add(vec(-0.5, 0, 0)))).pose.translation
   */
  relativePose(
    from: PointList,
    to: PointList,
    options: Partial<PoseOptions> = {},
  ): { pose: EuclideanTransform3D; inliers: number[] } {
    return relativePoseThrough(this.lens, from, to, options);
  }

  /**
   * A row for each pair: the point, in the first view's frame, whose undistorted pixels are nearest to the pair's. One
   * at infinity or behind either camera is NaN. A pose without translation is an `EstimationError`.
   * @example
   * const camera = new Camera({ fx: 500, fy: 500, cx: 320, cy: 240 })
   * camera.triangulate([[320, 240]], [[220, 240]], new EuclideanTransform3D({ translation: [-1, 0, 0] }))
   */
  triangulate(from: PointList, to: PointList, pose: EuclideanTransform3D): Matrix {
    return triangulateThrough(this.lens, from, to, pose);
  }

  /**
   * Writes our own format to a `.json` file, or OpenCV's to a `.yml` or `.yaml` file.
   * @example
   * new Camera({ fx: 500, fy: 500, cx: 320, cy: 240 }).save("camera.json")
   */
  save(path: string): void {
    writeCamera(path, this.toJSON());
  }

  /** The parameters as versioned data, which `JSON.stringify` uses. */
  toJSON(): SavedCamera {
    const { fx, fy, cx, cy } = this.lens;
    return savedCamera({ fx, fy, cx, cy, distortion: this.distortion.toArray() });
  }

  /** The parameters as text. */
  toString(): string {
    const { fx, fy, cx, cy } = this.lens;
    return describe("Camera", { fx, fy, cx, cy, distortion: this.distortion.toArray() });
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
