import { Sandbox } from "../../../dist/index.js";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

const FIGURES = { line: "plot(y)", scatter: "scatter(x, y)", histogram: "histogram(y)" };

/** From the data to the forms that a notebook is sent. */
export default async function* plots(): AsyncGenerator<Row> {
  const sandbox = await Sandbox.create({ memoryMb: 1024, display: { kind: "notebook" } });
  const run = async (code: string): Promise<void> => {
    const result = await sandbox.execute(code);
    if (result.status !== "ok") throw new Error(result.error.message);
  };
  try {
    for (const millions of [1, 10]) {
      await run(`const [x, y] = [1, 2].map(seed => Matrix.random(1, ${millions}e6, { seed }).row(0))`);
      for (const [name, code] of Object.entries(FIGURES)) {
        const peakMb = await peakMbDuring(() => run(code));
        const ours = await bestOf(millions === 1 ? 3 : 1, () => run(code));
        yield { job: `Show a ${name} of ${millions} million points`, unit: "ms", ours, peakMb };
      }
    }
  } finally {
    await sandbox.dispose();
  }
}
