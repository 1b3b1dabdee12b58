import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Sandbox } from "../../../dist/index.js";
import { Matrix, writeMatrix } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

const NATIVE = `
import json, sys, timeit, numpy as np
path = json.load(sys.stdin)
job = lambda: np.loadtxt(path, delimiter=",", skiprows=1)
print(json.dumps({"sum": job().sum(), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=3))}))`;

export default async function* (): AsyncGenerator<Row> {
  const folder = mkdtempSync(join(tmpdir(), "gluepad-bench-"));
  const sandbox = await Sandbox.create({ allowRead: [folder] });
  try {
    for (const rows of [250_000, 2_500_000]) yield await reading("readMatrix", rows, folder, sandbox);
    yield await reading("readTable", 250_000, folder, sandbox);
  } finally {
    await sandbox.dispose();
    rmSync(folder, { recursive: true });
  }
}

async function reading(reader, rows, folder, sandbox): Promise<Row> {
  const path = join(folder, "table.csv");
  const matrix = Matrix.randomNormal(rows, 4, { seed: 1 }).map((value) => Math.round(1e6 * value) / 1e4);
  writeMatrix(path, matrix, { header: ["t", "x", "y", "z"] });
  const native = pythonWith("numpy")?.(NATIVE, path);
  const read = () =>
    sandbox.evaluate(`${reader}(${JSON.stringify(path)})${reader === "readTable" ? ".toMatrix()" : ""}.sum()`);
  const peakMb = await peakMbDuring(async () => {
    const sums = [await read(), native?.sum ?? matrix.sum()];
    if (!sums.every((sum) => Math.abs(sum - matrix.sum()) < 1e-6)) throw new Error("The matrix was read wrongly");
  });
  return {
    job: `${reader}, a CSV file of ${rows.toLocaleString("en")} rows of 4`,
    unit: "ms",
    ours: await bestOf(3, read),
    native: native && { name: "NumPy", value: native.ms },
    peakMb,
    target: native && { atMost: 3, of: "native" },
  };
}
