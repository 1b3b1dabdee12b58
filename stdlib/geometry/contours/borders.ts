// From runs to closed chains of border pixels, and back.
import { allocate, checkInterrupt, reserve } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import { mergeRuns, pairUp, pushRun, type Runs, runAt } from "../../image/regions/runs.ts";

// Headings, clockwise in a picture: east, south, west, north.
const STEP_X: readonly number[] = [1, 0, -1, 0];
const STEP_Y: readonly number[] = [0, 1, 0, -1];
const NORTH = 3;
const BYTES_PER_CHAIN = 400;

/** Every outer border and every hole's, as packed points. Each of them passes the left end of some run. */
export function traceBorders(runs: Runs): Int32Array[] {
  const passed = allocate(Uint8Array, runs.length / 3);
  const chains: Int32Array[] = [];
  for (let run = 0; run < passed.length; run++) {
    if (passed[run]) continue;
    checkInterrupt();
    reserve(BYTES_PER_CHAIN);
    chains.push(traceFrom(runs, run, passed));
  }
  return chains;
}

/** Crack following: walks along the sides of pixels with the region on the right, and crosses corners that touch. */
function traceFrom(runs: Runs, start: number, passed: Uint8Array): Int32Array {
  const [startY, startX] = runs.subarray(3 * start);
  const chain = new IntegerList();
  let [x, y, heading] = [startX, startY, NORTH];
  do {
    if (heading === NORTH) passed[runAt(runs, x, y)] = 1;
    const left = (heading + 3) % 4;
    const aheadX = x + STEP_X[heading];
    const aheadY = y + STEP_Y[heading];
    const turnsLeft = runAt(runs, aheadX + STEP_X[left], aheadY + STEP_Y[left]) >= 0;
    if (!turnsLeft && runAt(runs, aheadX, aheadY) < 0) {
      heading = (heading + 1) % 4;
      continue;
    }
    chain.push(x);
    chain.push(y);
    x = turnsLeft ? aheadX + STEP_X[left] : aheadX;
    y = turnsLeft ? aheadY + STEP_Y[left] : aheadY;
    if (turnsLeft) heading = left;
  } while (x !== startX || y !== startY || heading !== NORTH);
  return chain.values().length > 0 ? chain.values() : Int32Array.of(x, y);
}

/** The pixels on closed polygons, and those inside by the even–odd rule. */
export function fillBorders(polygons: readonly Float64Array[]): Runs {
  const runs = new IntegerList();
  const crossings = new IntegerList();
  for (const polygon of polygons) {
    for (let i = 0; i < polygon.length; i += 2) {
      const next = (i + 2) % polygon.length;
      const dx = polygon[next] - polygon[i];
      const dy = polygon[next + 1] - polygon[i + 1];
      const steps = Math.max(1, Math.abs(dx), Math.abs(dy));
      let x = polygon[i];
      let y = polygon[i + 1];
      for (let step = 1; step <= steps; step++) {
        const nextX = polygon[i] + Math.round((dx * step) / steps);
        const nextY = polygon[i + 1] + Math.round((dy * step) / steps);
        pushRun(runs, y, x, x);
        // A step between two rows counts for the upper one, so that each row is crossed an even number of times.
        if (nextY !== y) {
          crossings.push(nextY > y ? x : nextX);
          crossings.push(Math.min(y, nextY));
        }
        x = nextX;
        y = nextY;
      }
    }
  }
  pairUp(crossings.values(), runs);
  return mergeRuns(runs.values());
}
