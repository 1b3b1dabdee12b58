/** One line of the benchmark's table. A suite is a file in `suites/` whose default export yields these. */
export interface Row {
  job: string;
  unit: "ms" | "ns" | "MB" | "GFLOP/s";
  ours: number;
  /** Absent when the peer is not installed, or the job has none. */
  peer?: { name: string; value: number };
  /** Native code on one thread: the limit. */
  native?: { name: string; value: number };
  /** Bounds on ours ÷ peer, or on ours itself when there is no peer. */
  target?: { atMost: number } | { atLeast: number };
  peakMb?: number;
}

/** The best time of several runs in milliseconds, after one to warm up. Noise only ever adds time. */
export async function bestOf(runs: number, job: () => unknown): Promise<number> {
  await job();
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await job();
    best = Math.min(best, performance.now() - start);
  }
  return best;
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
