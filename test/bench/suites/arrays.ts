import { execFileSync } from "node:child_process";
import * as np from "numpy-ts";
import { Sandbox } from "../../../dist/index.js";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

/** numpy-ts reuses memory only if it is given back. */
function chainOf(A) {
  const [doubled, third] = [A.multiply(2), A.divide(3)];
  const sum = doubled.add(third);
  const result = sum.subtract(1);
  for (const temporary of [doubled, third, sum]) temporary.dispose();
  return result;
}

/** On a square A, its floats F, a vector v of as many elements and its mask m. `atMost` bounds ours ÷ NumPy on a million. */
const JOBS = [
  { name: "A + A", ours: "A + A", peer: ({ A }) => A.add(A), atMost: 4 },
  { name: "F * 2, in single precision", ours: "F * 2", peer: ({ F }) => F.multiply(2), atMost: 4 },
  { name: "A * 2 + A / 3 - 1", ours: "A * 2 + A / 3 - 1", peer: ({ A }) => chainOf(A), atMost: 2 },
  { name: "sum", ours: "A.sum()", peer: ({ A }) => A.sum(), atMost: 4 },
  { name: "sums of columns", ours: "A.sum({ axis: 0 })", numpy: "A.sum(axis=0)", peer: ({ A }) => A.sum(0), atMost: 4 },
  { name: "maximum", ours: "A.max()", peer: ({ A }) => A.max(), atMost: 4 },
  { name: "compare", ours: "A > 1", atMost: 4 },
  { name: "select by a mask", ours: "v[m]", atMost: 4 },
  { name: "where", ours: "m.where(v, 0)", numpy: "np.where(m, v, 0)", atMost: 4 },
  { name: "standard deviation", ours: "A.std()", peer: ({ A }) => A.std() },
  { name: "median", ours: "v.median()", numpy: "np.median(v)" },
  { name: "sort", ours: "v.sorted()", numpy: "np.sort(v)" },
];

const NATIVE = `
import json, sys, timeit, numpy as np
given = json.load(sys.stdin)
v = np.sin(np.arange(given["side"] ** 2)) + 1
A = v.reshape(given["side"], -1)
F = np.float32(A)
m = v > 1
measure = lambda job: {"sum": np.sum(job(), dtype=float), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=given["runs"]))}
print(json.dumps([measure(lambda: eval(code)) for code in given["codes"]]))`;

const DIST = new URL("../../../dist/", import.meta.url);
const EMBEDDER = `
import { Sandbox } from "${new URL("index.js", DIST)}";
const sandbox = await Sandbox.create({ memoryMb: 1024 });
sandbox.on("stream", ({ text }) => process.stdout.write(text));
await sandbox.execute(process.argv[1]);
await sandbox.dispose();`;

/** Node's arguments before a script's text. This process has `gc`, which a program that embeds a sandbox lacks. */
const HOSTS = {
  "gluepad run": [new URL("cli.cjs", DIST).pathname, "run", "--memory", "1024", "-e"],
  embedded: ["--input-type=module", "-e", EMBEDDER],
};

const setUp = (side) =>
  `const v = Vector.range(${side ** 2}).sin() + 1, A = Matrix.fromFlat(${side}, ${side}, v), F = A.cast("f32"), m = v > 1;`;

export default async function* (): AsyncGenerator<Row> {
  const bounded = JOBS.filter(({ atMost }) => atMost);
  yield* measure("1 million", JOBS, { side: 1000, runs: 40, host: "gluepad run", isJudged: true });
  yield* measure("1 million, embedded", bounded, { side: 1000, runs: 40, host: "embedded", isJudged: true });
  yield* measure("10 million", JOBS, { side: 3162, runs: 2, host: "gluepad run", isJudged: false });
}

async function* measure(label, jobs, { side, runs, host, isJudged }): AsyncGenerator<Row> {
  const natives = pythonWith("numpy")?.(NATIVE, { side, runs, codes: jobs.map(({ ours, numpy }) => numpy ?? ours) });
  const times = timesIn(host, jobs, side, runs);
  // Ten million elements are more than the memory of numpy-ts holds by default.
  const arrays = isJudged ? peerArrays(side) : undefined;
  const sandbox = await Sandbox.create({ memoryMb: 1024 });
  try {
    await sandbox.evaluate(
      `${setUp(side)} const total = (result) => result instanceof Mask ? result.count() : result.sum?.() ?? result`,
    );
    for (const [index, { name, ours, peer: peerJob, atMost }] of jobs.entries()) {
      const peer = arrays && peerJob;
      const native = natives?.[index];
      let sum = NaN;
      const peakMb = await peakMbDuring(async () => {
        sum = await sandbox.evaluate(`total(${ours})`);
      });
      const answers = [native?.sum, peer && totalOf(peer(arrays))].filter((answer) => answer !== undefined);
      if (!answers.every((answer) => Math.abs(sum / answer - 1) < 1e-9)) throw new Error(`${name}: the answers differ`);
      yield {
        job: `${name}, ${label}`,
        unit: "ms",
        ours: times[index],
        peer: peer && { name: "numpy-ts", value: await bestOf(runs, () => peer(arrays).dispose?.()) },
        native: native && { name: "NumPy", value: native.ms },
        target: isJudged && atMost && native ? { atMost, of: "native" } : undefined,
        peakMb,
      };
    }
  } finally {
    await sandbox.dispose();
  }
}

function peerArrays(side) {
  const A = np.array(Float64Array.from({ length: side ** 2 }, (_, i) => Math.sin(i) + 1)).reshape(side, side);
  return { A, F: A.astype("float32") };
}

const totalOf = (result) => (typeof result === "number" ? result : result.astype("float64").sum());

/** Each job's best time, as a script in a process of its own measures it. */
function timesIn(host, jobs, side, runs) {
  const script = `${setUp(side)}
    const timeOf = (job) => { const start = performance.now(); job(); return performance.now() - start };
    const bestOf = (job) => Math.min(...Array.from({ length: ${runs} }, () => timeOf(job)));
    console.log(JSON.stringify([${jobs.map(({ ours }) => `() => ${ours}`)}].map(bestOf)))`;
  return JSON.parse(execFileSync(process.execPath, [...HOSTS[host], script], { encoding: "utf8" }));
}
