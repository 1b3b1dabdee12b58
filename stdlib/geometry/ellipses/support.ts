// What the edge points say about a candidate: which of them lie on it, and how much of it they cover.
import { allocate, checkInterrupt } from "../../runtime/host.ts";
import { allowedScatter } from "./curves.ts";
import { type EdgePoints, lastOf, type Path } from "./edge-points.ts";
import type { EllipseExtractorOptions } from "./options.ts";
import type { Outline } from "./outline.ts";

export interface Support {
  readonly outline: Outline;
  /** Unbroken stretches of points, each in order along the outline. */
  readonly runs: Path[];
  readonly points: Path;
  /** The share of the outline's length that the runs cover. */
  readonly coverage: number;
  /** The share of a full turn that the outline makes along the runs. */
  readonly turning: number;
}

/** A point supports an outline within this many times the allowed scatter. */
const BAND = 2.2;
/** Points further apart than this along the outline are in different runs. */
const MAX_STEP = 2.9;
const SHORTEST_RUN = 4;

export class SupportFinder {
  private readonly edges: EdgePoints;
  private readonly options: EllipseExtractorOptions;
  /** For each point, the number of the last search that met it; Infinity once an ellipse has claimed it. */
  private readonly visits: Float64Array;
  private search: number = 0;

  constructor(edges: EdgePoints, options: EllipseExtractorOptions) {
    this.edges = edges;
    this.options = options;
    this.visits = allocate(Float64Array, edges.count);
  }

  /** Keeps these points from supporting anything else. */
  claim(points: Path): void {
    for (const point of points) this.visits[point] = Infinity;
  }

  isClaimed(point: number): boolean {
    return this.visits[point] === Infinity;
  }

  supportOf(outline: Outline): Support {
    const { x, y } = this.edges;
    const placed = this.pointsOn(outline)
      .map((point) => ({ point, phase: outline.phase(x[point], y[point]) }))
      .sort((first, second) => first.phase - second.phase);
    // Each point stands for the outline from it to the next one, or for one pixel at the end of a run.
    const steps = placed.map(({ point, phase }, i) => {
      const sweep = (placed[i + 1]?.phase ?? placed[0].phase + 2 * Math.PI) - phase;
      const speed = outline.speedAt(phase + sweep / 2);
      const isLast = sweep * speed > MAX_STEP;
      const length = isLast ? 1 : sweep * speed;
      return {
        point,
        isLast,
        length,
        turn: (length * outline.a * outline.b) / (isLast ? outline.speedAt(phase) : speed) ** 3,
      };
    });
    const first = steps.findLastIndex(({ isLast }) => isLast) + 1;
    const runs: Path[] = [];
    let [length, turn] = [0, 0];
    let run: typeof steps = [];
    for (let i = 0; i < steps.length; i++) {
      run.push(steps[(first + i) % steps.length]);
      if (!lastOf(run).isLast && i < steps.length - 1) continue;
      if (run.length >= SHORTEST_RUN) {
        runs.push(run.map(({ point }) => point));
        for (const step of run) [length, turn] = [length + step.length, turn + step.turn];
      }
      run = [];
    }
    const coverage = first === 0 && runs.length > 0 ? 1 : Math.min(1, length / outline.perimeter);
    return { outline, runs, points: runs.flat(), coverage, turning: turn / (2 * Math.PI) };
  }

  /** The free points that are close to the outline and run along it. */
  private pointsOn(outline: Outline): Path {
    const { edges, visits, options } = this;
    const search = ++this.search;
    const band = BAND * allowedScatter(outline, Infinity, options);
    const reach = Math.ceil(band + 1);
    const found: Path = [];
    for (let phase = 0; phase < 2 * Math.PI; phase += Math.min(0.3, reach / outline.speedAt(phase))) {
      checkInterrupt();
      const [col, row] = outline.pointAt(phase).map(Math.round);
      // Where the outline bends sharply, the direction of an edge changes much within one pixel.
      const curvature = (outline.a * outline.b) / outline.speedAt(phase) ** 3;
      const leastCosine = Math.cos(Math.min(1, options.maxArcTangentError + curvature));
      for (let y = row - reach; y <= row + reach; y++) {
        for (let x = col - reach; x <= col + reach; x++) {
          const point = edges.at(x, y);
          if (point < 0 || visits[point] >= search) continue;
          visits[point] = search;
          if (!(Math.abs(outline.offset(edges.x[point], edges.y[point])) <= band)) continue;
          const cosine = outline.facing(edges.x[point], edges.y[point], edges.normalX[point], edges.normalY[point]);
          if (Math.abs(cosine) >= leastCosine) found.push(point);
        }
      }
    }
    return found;
  }
}
