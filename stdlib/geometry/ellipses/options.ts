import type { OptionSet } from "../../core/options.ts";

/** The options of `EllipseExtractor`. Lengths are in pixels and angles in radians. */
export interface EllipseExtractorOptions {
  /** What the channel holds. `"auto"`, the default, takes two values that form thin lines for an edge map. */
  input: "auto" | "gray" | "edges";
  /** The blur before edges are sought in a grey channel. With 0, the default, it is the least that the noise allows. */
  sigma: number;
  /** The weakest edge to start from in a grey channel, as a share of the strongest; 0.08 by default. */
  minContrast: number;
  /** How far a pixel may lie from its line; 0.79 by default. It also scales how closely curves must fit. */
  maxQuantizationError: number;
  /** The fewest pixels in a segment; 2 by default. */
  minSegmentLength: number;
  /** The shortest line; 6 by default. Shorter pieces count only beside lines and in tight bends. */
  minLineLength: number;
  /** The widest gap between two segments of a line; 1 by default. */
  maxSegmentGap: number;
  /** The widest gap between two lines of an arc; 3 by default. */
  maxLineGap: number;
  /** The widest gap between two arcs of an extended arc; 25 by default. */
  maxArcGap: number;
  /** The largest angle between a line and the curve of its arc; 14° (0.244) by default. */
  maxLineTangentError: number;
  /** The largest angle between an arc and the curve of its extended arc or ellipse; 18° (0.314) by default. */
  maxArcTangentError: number;
  /** For distant arcs to merge: how far each one's centre of curvature may be from their ellipse's there; 5 by default. */
  maxCenterMismatch: number;
  /** The least ratio of those two radii of curvature, the smaller over the larger; 0.8 by default. */
  minRadiusMatch: number;
  /** The least share of an ellipse's outline along which there must be an edge; 0.25 by default. */
  minCoverage: number;
}

const DEGREE = Math.PI / 180;

export const EXTRACTOR_KIND: OptionSet<EllipseExtractorOptions> = {
  name: "EllipseExtractor",
  rules: {
    input: { default: "auto", oneOf: ["auto", "gray", "edges"] },
    sigma: { default: 0, min: 0, max: 100 },
    minContrast: { default: 0.08, min: 0, max: 1 },
    maxQuantizationError: { default: 0.79, positive: true, min: 0, max: 10 },
    minSegmentLength: { default: 2, integer: true, min: 1 },
    minLineLength: { default: 6, min: 0 },
    maxSegmentGap: { default: 1, min: 0, max: 100 },
    maxLineGap: { default: 3, min: 0, max: 100 },
    maxArcGap: { default: 25, min: 0 },
    maxLineTangentError: { default: 14 * DEGREE, min: 0, max: Math.PI / 2 },
    maxArcTangentError: { default: 18 * DEGREE, min: 0, max: Math.PI / 2 },
    maxCenterMismatch: { default: 5, min: 0 },
    minRadiusMatch: { default: 0.8, min: 0, max: 1 },
    minCoverage: { default: 0.25, min: 0, max: 1 },
  },
};
