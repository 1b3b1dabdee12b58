import { checkNumber, checkPositive } from "../../core/checks.ts";
import { restore } from "../../core/json.ts";
import { describe } from "../../linalg/arrays/describe.ts";
import type { PointLike } from "../../linalg/point.ts";
import { type PointList, packPoint } from "../../linalg/point-list.ts";
import { type Vector2, vec } from "../../linalg/vector.ts";
import { EUCLIDEAN_FITTER, SIMILARITY_FITTER } from "../fitting/affine.ts";
import { type FitOptions, fitOrThrow } from "../fitting/fitter.ts";
import type { Matrix3 } from "../fitting/matrix3.ts";
import { AffineTransform2D } from "./affine.ts";
import { Transform2D } from "./transform-2d.ts";

/** The parts of a Euclidean transform. */
export interface EuclideanParameters {
  /** The rotation in radians, from x toward y, which is clockwise in a picture; 0 by default. */
  angle?: number;
  /** The point that rotation and scaling leave in place; the origin by default. */
  center?: PointLike;
  /** The shift that comes last; none by default. */
  translation?: PointLike;
}

/** The parts of a similarity transform. */
export interface SimilarityParameters extends EuclideanParameters {
  /** The factor on all lengths; 1 by default. */
  scale?: number;
}

/**
 * A rotation and then a translation.
 * @example
 * new EuclideanTransform2D({ angle: Math.PI / 2, translation: [10, 0] }).apply([1, 0])
 */
export class EuclideanTransform2D extends Transform2D {
  /** Without parameters, the identity. */
  constructor(parameters: EuclideanParameters = {}) {
    super(entriesOf({ ...parameters, scale: 1 }));
  }

  /**
   * The least-squares fit to two or more pairs, never a reflection. Points that coincide are an `EstimationError`.
   * @example
   * EuclideanTransform2D.estimate([[0, 0], [1, 0]], [[5, 5], [5, 6]]).angle
   */
  static estimate(from: PointList, to: PointList, options: FitOptions = {}): EuclideanTransform2D {
    return new EuclideanTransform2D(euclideanParameters(fitOrThrow(EUCLIDEAN_FITTER, options, from, to)));
  }

  /** 3: the angle and the translation. */
  get degreesOfFreedom(): number {
    return 3;
  }

  /** The rotation, from −π to π. */
  get angle(): number {
    return similarityParameters(this.entries).angle;
  }

  /** Where the origin goes. */
  get translation(): Vector2 {
    return similarityParameters(this.entries).translation;
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * EuclideanTransform2D.fromJSON(JSON.stringify(new EuclideanTransform2D({ angle: 1 })))
   */
  static fromJSON(json: unknown): EuclideanTransform2D {
    return restore("EuclideanTransform2D", json, [[0]], (rows) =>
      ofMatrix(rows, (entries) => new EuclideanTransform2D(euclideanParameters(entries))),
    );
  }

  /** The angle and the translation as text. */
  toString(): string {
    return describe("EuclideanTransform2D", { angle: this.angle, translation: this.translation });
  }

  protected withEntries(entries: Matrix3): EuclideanTransform2D {
    return new EuclideanTransform2D(euclideanParameters(entries));
  }
}

/**
 * A rotation and a uniform scaling, and then a translation.
 * @example
 * new SimilarityTransform2D({ scale: 2, center: [50, 50] }).apply([60, 50])
 */
export class SimilarityTransform2D extends Transform2D {
  /** Without parameters, the identity. */
  constructor(parameters: SimilarityParameters = {}) {
    super(entriesOf(parameters));
  }

  /**
   * The least-squares fit to two or more pairs, never a reflection. Points that coincide are an `EstimationError`.
   * @example
   * SimilarityTransform2D.estimate([[0, 0], [1, 0]], [[5, 5], [5, 8]]).scale
   */
  static estimate(from: PointList, to: PointList, options: FitOptions = {}): SimilarityTransform2D {
    return new SimilarityTransform2D(similarityParameters(fitOrThrow(SIMILARITY_FITTER, options, from, to)));
  }

  /** 4: the angle, the scale and the translation. */
  get degreesOfFreedom(): number {
    return 4;
  }

  /** The rotation, from −π to π. */
  get angle(): number {
    return similarityParameters(this.entries).angle;
  }

  /** The factor on all lengths. */
  get scale(): number {
    return similarityParameters(this.entries).scale;
  }

  /** Where the origin goes. */
  get translation(): Vector2 {
    return similarityParameters(this.entries).translation;
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * SimilarityTransform2D.fromJSON(JSON.stringify(new SimilarityTransform2D({ angle: 1 })))
   */
  static fromJSON(json: unknown): SimilarityTransform2D {
    return restore("SimilarityTransform2D", json, [[0]], (rows) =>
      ofMatrix(rows, (entries) => new SimilarityTransform2D(similarityParameters(entries))),
    );
  }

  /** The angle, the scale and the translation as text. */
  toString(): string {
    return describe("SimilarityTransform2D", similarityParameters(this.entries));
  }

  protected withEntries(entries: Matrix3): SimilarityTransform2D {
    return new SimilarityTransform2D(similarityParameters(entries));
  }
}

export function similarityParameters(m: Matrix3): { angle: number; scale: number; translation: Vector2 } {
  const { angle, translation } = euclideanParameters(m);
  return { angle, scale: Math.hypot(m[0], m[3]), translation };
}

export function euclideanParameters(m: Matrix3): { angle: number; translation: Vector2 } {
  return { angle: Math.atan2(m[3], m[0]), translation: vec(m[2], m[5]) };
}

/** Refuses a matrix that the class cannot hold, such as one with a shear. */
function ofMatrix<T extends Transform2D>(rows: number[][], build: (entries: Matrix3) => T): T {
  const given = new AffineTransform2D(rows).entries;
  const transform = build(given);
  const tolerance = 1e-9 * Math.hypot(given[0], given[3]);
  if (transform.entries.every((entry, i) => Math.abs(entry - given[i]) <= tolerance)) return transform;
  throw new TypeError("the matrix is that of a more general transform");
}

function entriesOf({ angle = 0, scale = 1, center = [0, 0], translation = [0, 0] }: SimilarityParameters): Matrix3 {
  checkNumber("angle", angle);
  checkPositive("scale", scale);
  const [x, y] = packPoint("center", center);
  const [dx, dy] = packPoint("translation", translation);
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return [cos, -sin, x - cos * x + sin * y + dx, sin, cos, y - sin * x - cos * y + dy, 0, 0, 1];
}
