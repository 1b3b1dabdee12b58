import { parses } from "../javascript/compiler/completeness.ts";
import type { Source } from "../javascript/sources/units.ts";
import type { Realm } from "../worker/realm.ts";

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

/** `%timeit`: runs `body` as a function, in loops long enough to time, and reports as IPython does. */
export async function timeRepeatedly(realm: Realm, source: Source, body: string): Promise<string> {
  const { engine, guest, scheduler, units } = realm;
  // An async function costs more than many a body, so only code that needs one gets it.
  const isAsync = /\bawait\b/.test(body) && !parses(`() => {${body}\n}`, realm.settings.memoryMb);
  const opening = isAsync ? "async () => {" : "() => {";
  const job = scheduler.runTask(() => {
    const { code, name } = units.addCell({
      ...source,
      wrapped: { text: `${opening}${body}\n}`, shift: opening.length },
    });
    return engine.keep(engine.evaluate(code, name));
  });
  const time = (loops: number): Promise<number> =>
    scheduler.settle(
      () => guest.call("timeCalls", job, engine.newNumber(loops), engine.newBoolean(isAsync)),
      (elapsed) => engine.readNumber(elapsed),
    );
  try {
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
  } finally {
    engine.release(job);
  }
}
