// Connected components by union–find over runs.
import { allocate, checkInterrupt, reserve } from "../../core/host.ts";
import { IntegerList } from "../../core/integer-list.ts";
import { pushRun, type Runs } from "./runs.ts";

const BYTES_PER_COMPONENT = 400;

/** The components in the reading order of their first pixels. With `diagonal`, pixels that share a corner join. */
export function splitComponents(runs: Runs, diagonal: boolean): Runs[] {
  const parents = joinTouching(runs, diagonal ? 1 : 0);
  const components: IntegerList[] = [];
  const labels = allocate(Int32Array, parents.length);
  for (let run = 0; run < parents.length; run++) {
    checkInterrupt();
    if (parents[run] === run) {
      reserve(BYTES_PER_COMPONENT);
      labels[run] = components.push(new IntegerList()) - 1;
    } else {
      labels[run] = labels[parents[run]];
    }
    pushRun(components[labels[run]], runs[3 * run], runs[3 * run + 1], runs[3 * run + 2]);
  }
  return components.map((component) => component.values());
}

/** A forest in which a run's parent never comes after it. */
function joinTouching(runs: Runs, reach: number): Int32Array {
  const parents = allocate(Int32Array, runs.length / 3);
  let above = 0;
  for (let run = 0; run < parents.length; run++) {
    checkInterrupt();
    parents[run] = run;
    const row = runs[3 * run] - 1;
    const first = runs[3 * run + 1] - reach;
    const last = runs[3 * run + 2] + reach;
    while (runs[3 * above] < row || (runs[3 * above] === row && runs[3 * above + 2] < first)) above++;
    for (let other = above; runs[3 * other] === row && runs[3 * other + 1] <= last; other++) {
      const mine = rootOf(parents, run);
      const theirs = rootOf(parents, other);
      parents[Math.max(mine, theirs)] = Math.min(mine, theirs);
    }
  }
  return parents;
}

function rootOf(parents: Int32Array, run: number): number {
  let root = run;
  while (parents[root] !== root) {
    parents[root] = parents[parents[root]];
    root = parents[root];
  }
  return root;
}
