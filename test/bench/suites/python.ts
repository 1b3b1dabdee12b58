import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Sandbox } from "../../../kernel/index.ts";
import { pythonWith } from "../../support/python.ts";
import { bestOf, type Row } from "../harness.ts";

export default async function* python(): AsyncGenerator<Row> {
  const run = pythonWith("numpy");
  if (!run) {
    console.error("Python is skipped: no Python has NumPy");
    return;
  }
  const program = readFileSync(new URL("../pipe-times.py", import.meta.url), "utf8");
  const times: Record<"trivial" | "array" | "bare", number> = run(
    program,
    [process.execPath, resolve("dist/cli.cjs")],
    {
      PYTHONPATH: resolve("bindings/python/src"),
    },
  );
  const sandbox = await Sandbox.create();
  const inNode = await bestOf(5000, () => sandbox.evaluate("1"));
  await sandbox.dispose();
  yield {
    job: 'evaluate("1") from Python',
    unit: "ms",
    ours: times.trivial,
    peer: { name: "from Node", value: inNode },
    target: { atMost: 2 },
  };
  yield {
    job: "An array of 80 MB there and back",
    unit: "ms",
    ours: times.array,
    peer: { name: "bare pipe", value: times.bare },
    target: { atMost: 3 },
  };
}
