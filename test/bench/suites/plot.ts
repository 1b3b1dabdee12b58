import { Sandbox } from "../../../dist/index.js";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

const FIGURES = { line: "plot(y)", scatter: "scatter(x, y)", histogram: "histogram(y)" };

/** From the data to the forms that a notebook is sent. */
export default async function* plots(): AsyncGenerator<Row> {
  const sandbox = await Sandbox.create({ memoryMb: 1024, display: { kind: "notebook" } });
  const run = async (code: string): Promise<unknown> => {
    const result = await sandbox.execute(code);
    if (result.status !== "ok") throw new Error(result.error.message);
    return result.value;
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
    for (const count of [200_000, 1_000_000]) {
      await run(`const points = Matrix.random(${count}, 3, { seed: 1 })`);
      const code = "scatter3d(points, { color: Matrix.random(points.rows, 3, { seed: 2 }) })";
      const job = `A viewer of ${count.toLocaleString("en")} points in colours of their own`;
      const ours = JSON.stringify(await run(code)).length / 1e6;
      yield { job: `${job}: size in a notebook`, unit: "MB", ours, target: { atMost: 5 } };
      yield { job: `${job}: time to show`, unit: "ms", ours: await bestOf(1, () => run(code)) };
    }
  } finally {
    await sandbox.dispose();
  }
}
