import { readText } from "../../core/files/plain-files.ts";
import { reportProgress } from "../../core/host.ts";
import type { AnyChannel } from "../../image/any-channel.ts";
import { asChannel, atModerateBrightness } from "../../image/as-channel.ts";
import { Channel8 } from "../../image/channel.ts";
import type { Image } from "../../image/image.ts";
import { unpackPoints } from "../../linalg/point-list.ts";
import type { Vector2 } from "../../linalg/vector.ts";
import { Estimator } from "../estimator/estimator.ts";
import { parseSaved, type SavedEstimator } from "../estimator/saved-estimator.ts";
import { type Ellipse, ellipseOf } from "../shapes/ellipse.ts";
import { findArcs } from "./arcs.ts";
import { undoBlur } from "./blur-effects.ts";
import type { Arc } from "./curves.ts";
import { asEdgeMap, readEdgeMap, takeNormalsFromChains } from "./edge-map.ts";
import { type EdgePoints, lastOf, type Path } from "./edge-points.ts";
import { extendArcs } from "./extended-arcs.ts";
import { findGrayEdges } from "./gray-edges.ts";
import { findPolylines, isLine, type Polyline } from "./lines.ts";
import { pointsOf } from "./linking.ts";
import { mergeArcs } from "./merging.ts";
import { type EllipseExtractorOptions, EXTRACTOR_KIND } from "./options.ts";
import { findSegments, traceChains } from "./segments.ts";
import { selectEllipses } from "./selection.ts";

/** What `EllipseExtractor` finds at each stage. The lists of points can be drawn with `overlay(picture).lines`. */
export interface EllipseStages {
  /** 255 at each edge pixel. */
  edges: Channel8;
  /** The two ends of each run of pixels along a row, a column or a diagonal. */
  segments: Vector2[][];
  /** The two ends of each line. */
  lines: Vector2[][];
  /** The corners of each arc. A line that joins no other is an arc by itself. */
  arcs: Vector2[][];
  /** The corners of each extended arc. */
  extendedArcs: Vector2[][];
  /** What `extract` gives. */
  ellipses: Ellipse[];
}

interface Grouping {
  edges: EdgePoints;
  segments: Path[][];
  polylines: Polyline[];
  arcs: Arc[];
  extendedArcs: Arc[];
  ellipses: Ellipse[];
}

const STAGE_COUNT = 6;

/**
 * Finds ellipses in a grey channel or an edge map, also broken, overlapping and partly hidden ones. It groups edge
 * pixels into segments, those into lines, arcs and extended arcs, and those into ellipses.
 * @example
 * const picture = Channel.zeros(80, 100).drawEllipse({ center: [50, 40], a: 30, b: 18, angle: 0.4 }, { fill: true })
 * new EllipseExtractor().extract(picture)
 */
export class EllipseExtractor extends Estimator<EllipseExtractorOptions> {
  /** Options that are not given take their defaults. */
  constructor(options: Partial<EllipseExtractorOptions> = {}) {
    super(EXTRACTOR_KIND, options);
  }

  /**
   * Restores what `toJSON` gave, as data or text.
   * @example
   * EllipseExtractor.fromJSON(JSON.stringify(new EllipseExtractor({ minCoverage: 0.5 }))).options.minCoverage
   */
  static fromJSON(json: string | SavedEstimator): EllipseExtractor {
    return new EllipseExtractor(parseSaved(EXTRACTOR_KIND, json).options);
  }

  /**
   * Reads a file that `save` wrote.
   * @example
   * new EllipseExtractor({ maxArcGap: 40 }).save("ellipses.json")
   * EllipseExtractor.load("ellipses.json").options.maxArcGap
   */
  static load(path: string): EllipseExtractor {
    return EllipseExtractor.fromJSON(readText(path));
  }

  /**
   * The ellipses, each with its `coverage`. Those with the most and the fullest evidence come first.
   * @example
   * const cut = Channel.zeros(60, 60).drawCircle([10, 30], 25, { fill: true })
   * new EllipseExtractor().extract(cut)[0].coverage
   */
  extract(channel: AnyChannel | Image): Ellipse[] {
    return this.group(asChannel(channel)).ellipses;
  }

  /**
   * As `extract`, with the result of every stage: it shows where an ellipse is lost.
   * @example
   * const disc = Channel.zeros(60, 60).drawCircle([30, 30], 20, { fill: true })
   * overlay(disc).lines(new EllipseExtractor().stages(disc).lines)
   */
  stages(channel: AnyChannel | Image): EllipseStages {
    const { edges, segments, polylines, arcs, extendedArcs, ellipses } = this.group(asChannel(channel));
    const corners = (pieces: Polyline): Vector2[] =>
      unpackPoints(edges.packed(pointsOf(pieces.map((piece) => [piece[0], lastOf(piece)]))).slice());
    const mask = Channel8.zeros(edges.height, edges.width);
    for (let i = 0; i < edges.count; i++) mask.grid.data[edges.rows[i] * edges.width + edges.cols[i]] = 255;
    const lines = polylines.flat().filter((piece) => isLine(edges, piece, this.settings));
    return {
      edges: mask,
      segments: segments.flat().map((segment) => corners([segment])),
      lines: lines.map((line) => corners([line])),
      arcs: arcs.map(({ pieces }) => corners(pieces)),
      extendedArcs: extendedArcs.map(({ pieces }) => corners(pieces)),
      ellipses,
    };
  }

  private group(channel: AnyChannel): Grouping {
    const options = this.settings;
    let done = 0;
    const stage = <Result>(result: Result): Result => {
      reportProgress("Ellipses", ++done, STAGE_COUNT);
      return result;
    };
    const { edges, chains } = stage(findChains(channel, options));
    const segments = stage(findSegments(edges, chains, options.minSegmentLength));
    const polylines = stage(findPolylines(edges, segments, options));
    const arcs = stage(findArcs(edges, polylines, options));
    const extendedArcs = stage(extendArcs(edges, arcs, options));
    // An arc may have been joined to the wrong ones, so it is also a candidate by itself.
    const candidates = new Set([...mergeArcs(edges, extendedArcs, options), ...extendedArcs, ...arcs]);
    const chosen = stage(selectEllipses(edges, polylines, [...candidates], options));
    const ellipses = undoBlur(edges, chosen).map(({ outline, coverage }) => ellipseOf(outline.parameters, coverage));
    return { edges, segments, polylines, arcs, extendedArcs, ellipses };
  }
}

function findChains(channel: AnyChannel, options: EllipseExtractorOptions): { edges: EdgePoints; chains: Path[] } {
  const { grid } = channel;
  let given: EdgePoints | undefined;
  if (options.input === "edges") given = readEdgeMap(grid);
  else if (options.input === "auto") given = asEdgeMap(grid);
  const edges = given ?? findGrayEdges(atModerateBrightness(channel), options);
  const chains = traceChains(edges);
  if (given) takeNormalsFromChains(edges, chains);
  return { edges, chains };
}
