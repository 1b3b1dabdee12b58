// The test that every stage of grouping applies: do these pieces lie on one ellipse?
import { checkInterrupt } from "../../core/host.ts";
import { quickCircle } from "../fitting/circle.ts";
import { type EdgePoints, lastOf, type Path } from "./edge-points.ts";
import { isLine, type Polyline } from "./lines.ts";
import { pointsOf } from "./linking.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import { Outline } from "./outline.ts";

/** Pieces that lie on one ellipse, in order along it. */
export interface Arc {
  readonly pieces: Polyline;
  readonly points: Path;
  /** For an arc too flat to tell, a circle. */
  readonly outline: Outline;
}

/** The scatter that a curve may have, in quantisation errors. Pixels rounded from a true curve have 0.37. */
const SCATTER = 0.55;
/** Lenses and paper bend large ellipses: this share of the visible size is allowed on top. */
const DISTORTION = 0.004;

export function allowedScatter(outline: Outline, pointCount: number, options: EllipseExtractorOptions): number {
  return SCATTER * options.maxQuantizationError + DISTORTION * Math.min(outline.b, pointCount / (2 * Math.PI));
}

/** The pieces as an arc, if a curve fits their points and runs along their lines. */
export function asArc(
  edges: EdgePoints,
  pieces: Polyline,
  maxTangentError: number,
  options: EllipseExtractorOptions,
): Arc | undefined {
  checkInterrupt();
  const points = pointsOf(pieces);
  const packed = edges.packed(points);
  const fits = (outline: Outline): boolean =>
    outline.scatter(edges, points) <= allowedScatter(outline, points.length, options) &&
    followsPieces(edges, outline, pieces, maxTangentError, options);
  const ellipse = pieces.length > 2 ? Outline.fit(packed) : undefined;
  if (ellipse && fits(ellipse)) return { pieces, points, outline: ellipse };
  const [x, y, radius] = quickCircle(packed);
  const circle = new Outline(x, y, radius, radius, 0);
  return pieces.length === 1 || fits(circle) ? { pieces, points, outline: circle } : undefined;
}

/** A chord of an ellipse is tangent to the similar ellipse through its middle. All must go round the same way. */
function followsPieces(
  edges: EdgePoints,
  outline: Outline,
  pieces: Polyline,
  maxTangentError: number,
  options: EllipseExtractorOptions,
): boolean {
  const { x, y } = edges;
  const leastCosine = Math.cos(maxTangentError);
  let sense = 0;
  for (const piece of pieces) {
    if (!isLine(edges, piece, options)) continue;
    const [from, to] = [piece[0], lastOf(piece)];
    const length = edges.distance(from, to);
    const [middleX, middleY] = [(x[from] + x[to]) / 2, (y[from] + y[to]) / 2];
    const cosine = outline.facing(middleX, middleY, (y[to] - y[from]) / length, (x[from] - x[to]) / length);
    sense ||= Math.sign(cosine);
    if (!(cosine * sense >= leastCosine)) return false;
  }
  return true;
}
