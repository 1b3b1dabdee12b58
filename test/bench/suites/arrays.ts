import { Sandbox } from "../../../dist/index.js";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

/** Ours and NumPy's, on a square A, its floats F, and a vector v of as many elements. */
const JOBS = {
  "A + A": ["A + A", "A + A"],
  "F * 2, in single precision": ["F * 2", "F * 2"],
  sum: ["A.sum()", "A.sum()"],
  "sums of columns": ["A.sum({ axis: 0 })", "A.sum(axis=0)"],
  "standard deviation": ["A.std()", "A.std()"],
  maximum: ["A.max()", "A.max()"],
  median: ["v.median()", "np.median(v)"],
  sort: ["v.sorted()", "np.sort(v)"],
};

const NATIVE = `
import json, sys, timeit, numpy as np
given = json.load(sys.stdin)
v = np.sin(np.arange(given["side"] ** 2)) + 1
A = v.reshape(given["side"], -1)
F = np.float32(A)
measure = lambda job: {"sum": np.sum(job(), dtype=float), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=given["runs"]))}
print(json.dumps([measure(lambda: eval(code)) for code in given["codes"]]))`;

export default async function* (): AsyncGenerator<Row> {
  yield* measure("1 million", 1000, 20);
  yield* measure("10 million", 3162, 1);
}

async function* measure(size, side, runs): AsyncGenerator<Row> {
  const natives = pythonWith("numpy")?.(NATIVE, { side, runs, codes: Object.values(JOBS).map(([, code]) => code) });
  const sandbox = await Sandbox.create({ memoryMb: 1024 });
  try {
    await sandbox.evaluate(`
      const v = Vector.range(${side ** 2}).sin() + 1, A = Matrix.fromFlat(${side}, ${side}, v), F = A.cast("f32")
      const total = (result) => result.sum?.() ?? result`);
    for (const [index, [name, [code]]] of Object.entries(JOBS).entries()) {
      const native = natives?.[index];
      const peakMb = await peakMbDuring(async () => {
        const sum = await sandbox.evaluate(`total(${code})`);
        if (native && !(Math.abs(sum / native.sum - 1) < 1e-9)) throw new Error(`${name}: the answers differ`);
      });
      const ours = await bestOf(runs, () => sandbox.evaluate(`void (${code})`));
      yield {
        job: `${name}, ${size}`,
        unit: "ms",
        ours,
        native: native && { name: "NumPy", value: native.ms },
        peakMb,
      };
    }
  } finally {
    await sandbox.dispose();
  }
}
