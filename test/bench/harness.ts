/** One line of the benchmark's table. A suite is a file in `suites/` whose default export yields these. */
export interface Row {
  job: string;
  unit: "ms" | "ns" | "MB" | "GFLOP/s";
  ours: number;
  /** Absent when the peer is not installed, or the job has none. */
  peer?: { name: string; value: number };
  /** Native code on one thread: the limit. */
  native?: { name: string; value: number };
  /** Bounds on ours ÷ peer, or on ours itself when there is no peer. With `of`, on ours ÷ native. */
  target?: { atMost: number; of?: "native" } | { atLeast: number };
  peakMb?: number;
}

/** Each job's best time in milliseconds, after a run to warm up. They take turns, so that noise hits all alike. */
export async function bestByTurns(runs: number, ...jobs: (() => unknown)[]): Promise<number[]> {
  for (const job of jobs) await job();
  const best = jobs.map(() => Infinity);
  for (let run = 0; run < runs; run++) {
    for (const [i, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      best[i] = Math.min(best[i], performance.now() - start);
    }
  }
  return best;
}

/** The best time of several runs. Noise only ever adds time. */
export async function bestOf(runs: number, job: () => unknown): Promise<number> {
  return (await bestByTurns(runs, job))[0];
}

/** How far the process's resident memory rose, in MB, while `job` ran on another thread, as a sandbox does. */
export async function peakMbDuring(job: () => Promise<unknown>): Promise<number> {
  const before = process.memoryUsage.rss();
  let peak = before;
  const sampler = setInterval(() => {
    peak = Math.max(peak, process.memoryUsage.rss());
  }, 2);
  try {
    await job();
  } finally {
    clearInterval(sampler);
  }
  return (Math.max(peak, process.memoryUsage.rss()) - before) / 2 ** 20;
}
