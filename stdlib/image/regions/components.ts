// Connected components by union–find over runs.
import { checkChoice } from "../../core/checks.ts";
import { allocate, checkInterrupt, pollAt, reserve } from "../../core/host.ts";
import type { Runs } from "./runs.ts";

const BYTES_PER_GROUP = 200;

/** Which of `count` groups each run belongs to. */
export interface Grouping {
  groups: Int32Array;
  count: number;
}

/**
 * Numbers the components from 0, in the reading order of their first pixels. With 8, pixels that share a corner join.
 * With `values`, only runs of the same value do.
 */
export function findComponents(runs: Runs, connectivity: 4 | 8, values?: Float64Array): Grouping {
  checkChoice("connectivity", connectivity, [4, 8]);
  const groups = joinTouching(runs, connectivity === 8 ? 1 : 0, values);
  let count = 0;
  for (let run = 0; run < groups.length; run++) {
    pollAt(run);
    groups[run] = groups[run] === run ? count++ : groups[groups[run]];
  }
  return { groups, count };
}

/** The runs of each group, by a counting sort. */
export function splitRuns(runs: Runs, { groups, count }: Grouping): Runs[] {
  reserve(count * BYTES_PER_GROUP);
  const ends = allocate(Int32Array, count + 1);
  for (let run = 0; run < groups.length; run++) ends[groups[run] + 1] += 3;
  for (let group = 0; group < count; group++) ends[group + 1] += ends[group];
  const sorted = allocate(Int32Array, runs.length);
  for (let run = 0; run < groups.length; run++) {
    pollAt(run);
    for (let field = 0; field < 3; field++) sorted[ends[groups[run]]++] = runs[3 * run + field];
  }
  return Array.from({ length: count }, (_, group) => {
    pollAt(group);
    return sorted.subarray(group === 0 ? 0 : ends[group - 1], ends[group]);
  });
}

/** A forest in which a run's parent never comes after it. */
function joinTouching(runs: Runs, reach: number, values?: Float64Array): Int32Array {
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
      if (values && values[other] !== values[run]) continue;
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
