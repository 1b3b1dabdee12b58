const RUN = { leastMs: 100, usualCount: 7, fewest: 3, slowMs: 1000 };
const UNITS: [string, number][] = [
  ["s", 1000],
  ["ms", 1],
  ["µs", 1e-3],
  ["ns", 1e-6],
];

export function formatDuration(milliseconds: number): string {
  const [unit, size] = UNITS.find(([, least]) => milliseconds >= least) ?? UNITS[UNITS.length - 1];
  return `${Number((milliseconds / size).toPrecision(3))} ${unit}`;
}

/** `%timeit`: finds loops long enough to time, and reports as IPython does. `time` gives milliseconds. */
export async function timeRepeatedly(time: (loops: number) => Promise<number>): Promise<string> {
  let loops = 1;
  let elapsed = await time(loops);
  while (elapsed < RUN.leastMs) {
    loops *= elapsed < RUN.leastMs / 10 ? 10 : 2;
    elapsed = await time(loops);
  }
  const times: number[] = [];
  while (times.length < (elapsed > RUN.slowMs ? RUN.fewest : RUN.usualCount)) times.push((await time(loops)) / loops);
  const mean = times.reduce((sum, one) => sum + one) / times.length;
  const deviation = Math.sqrt(times.reduce((sum, one) => sum + (one - mean) ** 2, 0) / times.length);
  const each = `${loops.toLocaleString("en")} ${loops === 1 ? "loop" : "loops"} each`;
  return `${formatDuration(mean)} ± ${formatDuration(deviation)} per loop (mean ± std. dev. of ${times.length} runs, ${each})`;
}
