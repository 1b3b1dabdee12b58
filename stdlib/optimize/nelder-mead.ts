// The simplex method, with Gao and Han's factors for many parameters. It needs no slopes, so kinks do not stop it.
import { reserve } from "../core/host.ts";
import type { Landscape, Point } from "./landscape.ts";

/** The first simplex, in steps of the differences. */
const FIRST_SIZE = 1e3;
/** The simplex has collapsed when it spans this share of such a step. */
const LAST_SIZE = 1e-4;

export function nelderMead(land: Landscape, start: Point): Point {
  const size = start.parameters.length;
  reserve(size * size * Float64Array.BYTES_PER_ELEMENT);
  const adapted = Math.max(2, size);
  const [expansion, contraction, shrinkage] = [1 + 2 / adapted, 0.75 - 0.5 / adapted, 1 - 1 / adapted];
  const between = (from: readonly number[], to: Point, share: number): Point =>
    land.at(from.map((value, k) => value + share * (to.parameters[k] - value)));
  const corners = land.steps.map((step, k) => {
    const hasRoomAbove = land.box.upper[k] - start.parameters[k] >= start.parameters[k] - land.box.lower[k];
    return land.moved(start, k, (hasRoomAbove ? FIRST_SIZE : -FIRST_SIZE) * step);
  });
  let simplex = [start, ...corners];
  for (let steps = 0; ; steps++) {
    simplex.sort((a, b) => a.value - b.value || 0);
    const [best, worst] = [simplex[0], simplex[size]];
    land.checkBounded(best);
    const isLevel = worst.value - best.value <= 4 * Number.EPSILON * Math.abs(best.value);
    const hasCollapsed = best.parameters.every(
      (own, k) => Math.abs(worst.parameters[k] - own) <= LAST_SIZE * land.steps[k] + 4 * Number.EPSILON * Math.abs(own),
    );
    if (isLevel || hasCollapsed || steps > 500 * size) return best;
    const others = simplex.slice(0, size);
    const centre = best.parameters.map(
      (own, k) => own + others.reduce((sum, { parameters }) => sum + (parameters[k] - own), 0) / size,
    );
    const mirrored = between(centre, worst, -1);
    if (mirrored.value < best.value) {
      const further = between(centre, worst, -expansion);
      simplex[size] = further.value < mirrored.value ? further : mirrored;
    } else if (mirrored.value < simplex[size - 1].value) {
      simplex[size] = mirrored;
    } else {
      const nearer = between(centre, worst, mirrored.value < worst.value ? -contraction : contraction);
      if (nearer.value < Math.min(mirrored.value, worst.value)) simplex[size] = nearer;
      else simplex = simplex.map((corner) => (corner === best ? best : between(best.parameters, corner, shrinkage)));
    }
  }
}
