import { allocate } from "../../core/host.ts";
import { gatherPoints } from "../../linalg/point-list.ts";
import { AFFINE_FITTER, EUCLIDEAN_FITTER, SIMILARITY_FITTER } from "../fitting/affine.ts";
import { CIRCLE_FITTER } from "../fitting/circle.ts";
import { ELLIPSE_FITTER } from "../fitting/ellipse.ts";
import type { Fit, Fitter } from "../fitting/fitter.ts";
import { PROJECTIVE_FITTER } from "../fitting/homography.ts";
import { LINE_FITTER } from "../fitting/line.ts";
import { rowsOf } from "../fitting/matrix3.ts";
import { EUCLIDEAN_3D_FITTER } from "../fitting/rigid-3d.ts";
import { Circle, circleOf } from "../shapes/circle.ts";
import { Ellipse, ellipseOf } from "../shapes/ellipse.ts";
import { Line2D, lineOf } from "../shapes/line.ts";
import { AffineTransform2D } from "../transforms/affine.ts";
import { EuclideanTransform3D, euclidean3DOf } from "../transforms/euclidean-3d.ts";
import { ProjectiveTransform2D } from "../transforms/projective.ts";
import {
  EuclideanTransform2D,
  euclideanParameters,
  SimilarityTransform2D,
  similarityParameters,
} from "../transforms/similarity.ts";
import type { Problem } from "./consensus.ts";
import type { RansacModel } from "./ransac-model.ts";

/** A class of the library, which RANSAC fits on packed points without going through its public methods. */
export interface BuiltInModel {
  /** As saved files spell it. */
  readonly name: string;
  readonly model: RansacModel<unknown>;
  readonly fitter: Fitter;
  build(parameters: number[]): unknown;
}

export const BUILT_IN_MODELS: readonly BuiltInModel[] = [
  {
    name: "EuclideanTransform2D",
    model: EuclideanTransform2D,
    fitter: EUCLIDEAN_FITTER,
    build: (entries: number[]): unknown => new EuclideanTransform2D(euclideanParameters(entries)),
  },
  {
    name: "SimilarityTransform2D",
    model: SimilarityTransform2D,
    fitter: SIMILARITY_FITTER,
    build: (entries: number[]): unknown => new SimilarityTransform2D(similarityParameters(entries)),
  },
  {
    name: "AffineTransform2D",
    model: AffineTransform2D,
    fitter: AFFINE_FITTER,
    build: (entries: number[]): unknown => new AffineTransform2D(rowsOf(entries, 3)),
  },
  {
    name: "ProjectiveTransform2D",
    model: ProjectiveTransform2D,
    fitter: PROJECTIVE_FITTER,
    build: (entries: number[]): unknown => new ProjectiveTransform2D(rowsOf(entries, 3)),
  },
  { name: "EuclideanTransform3D", model: EuclideanTransform3D, fitter: EUCLIDEAN_3D_FITTER, build: euclidean3DOf },
  { name: "Line2D", model: Line2D, fitter: LINE_FITTER, build: lineOf },
  { name: "Circle", model: Circle, fitter: CIRCLE_FITTER, build: circleOf },
  { name: "Ellipse", model: Ellipse, fitter: ELLIPSE_FITTER, build: ellipseOf },
];

export function builtInProblem(fitter: Fitter, from: Float64Array, to: Float64Array): Problem<number[]> {
  const { noun, dimension, sampleSize } = fitter;
  const fitting = (solve: Fitter["fit"], length: number): ((indices: Int32Array) => Fit) => {
    const [source, target] = [allocate(Float64Array, length), allocate(Float64Array, length)];
    return (indices: Int32Array): Fit =>
      solve(gatherPoints(from, dimension, indices, source), gatherPoints(to, dimension, indices, target));
  };
  return {
    noun,
    count: from.length / dimension,
    sampleSizes: [sampleSize],
    fitSample: fitting(fitter.fitSample ?? fitter.fit, sampleSize * dimension),
    fitAll: fitting(fitter.fit, from.length),
    squaredErrors: (parameters: number[], errors: Float64Array): void =>
      fitter.squaredErrors(parameters, from, to, errors),
  };
}
