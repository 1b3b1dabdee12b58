// What the edge points say about a candidate: which of them lie on it, and how much of it they cover.
import { allocate, checkInterrupt } from "../../core/host.ts";
import type { EdgePoints, Path } from "./edge-points.ts";
import type { Outline } from "./outline.ts";

export interface Support {
  readonly outline: Outline;
  /** How far from the outline its points may be. */
  readonly band: number;
  /** Unbroken stretches of points, each in order along the outline. */
  readonly runs: Path[];
  readonly points: Path;
  /** The share of the outline's length that the runs cover. */
  readonly coverage: number;
  /** The share of a full turn that the outline makes along the runs. */
  readonly turning: number;
  /** The root of the points' mean squared distance from the outline. */
  readonly scatter: number;
}

/** The stretch of outline that a point stands for: up to the next point, or one pixel at the end of a run. */
interface Step {
  readonly point: number;
  readonly endsRun: boolean;
  readonly length: number;
  readonly turn: number;
}

/** Points further apart than this along the outline are in different runs. */
const MAX_STEP = 2.9;
const SHORTEST_RUN = 4;

export class SupportFinder {
  readonly edges: EdgePoints;
  private readonly maxTangentError: number;
  /** For each point, the number of the last search that met it; Infinity once an ellipse has claimed it. */
  private readonly visits: Float64Array;
  private search: number = 0;

  constructor(edges: EdgePoints, maxTangentError: number) {
    this.edges = edges;
    this.maxTangentError = maxTangentError;
    this.visits = allocate(Float64Array, edges.count);
  }

  /** Keeps these points from supporting anything else. */
  claim(points: Path): void {
    for (const point of points) this.visits[point] = Infinity;
  }

  isClaimed(point: number): boolean {
    return this.visits[point] === Infinity;
  }

  supportOf(outline: Outline, band: number): Support {
    const steps = stepsAlong(this.edges, outline, this.pointsOn(outline, band));
    const first = steps.findLastIndex(({ endsRun }) => endsRun) + 1;
    const runs: Path[] = [];
    const points: Path = [];
    let [length, turn] = [0, 0];
    let run: Step[] = [];
    for (let i = 0; i < steps.length; i++) {
      const step = steps[(first + i) % steps.length];
      run.push(step);
      if (!step.endsRun && i < steps.length - 1) continue;
      if (run.length >= SHORTEST_RUN) {
        runs.push(run.map(({ point }) => point));
        for (const kept of run) {
          points.push(kept.point);
          length += kept.length;
          turn += kept.turn;
        }
      }
      run = [];
    }
    const isClosed = first === 0 && runs.length > 0;
    const coverage = isClosed ? 1 : Math.min(1, length / outline.perimeter);
    const turning = isClosed ? 1 : turn / (2 * Math.PI);
    return { outline, band, runs, points, coverage, turning, scatter: outline.scatter(this.edges, points) };
  }

  /** The free points that are close to the outline and run along it. */
  private pointsOn(outline: Outline, band: number): Path {
    const { edges, visits } = this;
    const search = ++this.search;
    const reach = Math.ceil(band + 0.9);
    const found: Path = [];
    for (let phase = 0; phase < 2 * Math.PI; phase += Math.min(0.5, (1.2 * reach) / outline.speedAt(phase))) {
      checkInterrupt();
      const place = outline.pointAt(phase);
      const col = Math.round(place[0]);
      const row = Math.round(place[1]);
      // Where the outline bends sharply, the direction of an edge changes much within one pixel.
      const leastCosine = Math.cos(this.maxTangentError + Math.min(0.7, outline.curvatureAt(phase)));
      for (let y = row - reach; y <= row + reach; y++) {
        for (let x = col - reach; x <= col + reach; x++) {
          const point = edges.at(x, y);
          if (point < 0 || visits[point] >= search) continue;
          visits[point] = search;
          if (!(Math.abs(outline.offset(edges.x[point], edges.y[point])) <= band)) continue;
          if (Math.abs(facingOf(edges, outline, point)) >= leastCosine) found.push(point);
        }
      }
    }
    return found;
  }
}

/** The cosine between a point's normal and the outline's. */
export function facingOf(edges: EdgePoints, outline: Outline, point: number): number {
  return outline.facing(edges.x[point], edges.y[point], edges.normalX[point], edges.normalY[point]);
}

function stepsAlong({ x, y }: EdgePoints, outline: Outline, points: Path): Step[] {
  const placed = points
    .map((point) => ({ point, phase: outline.phase(x[point], y[point]) }))
    .sort((first, second) => first.phase - second.phase);
  return placed.map(({ point, phase }, i) => {
    const sweep = (i + 1 < placed.length ? placed[i + 1].phase : placed[0].phase + 2 * Math.PI) - phase;
    const way = sweep * outline.speedAt(phase + sweep / 2);
    const endsRun = way > MAX_STEP;
    const length = endsRun ? 1 : way;
    return { point, endsRun, length, turn: length * outline.curvatureAt(endsRun ? phase : phase + sweep / 2) };
  });
}
