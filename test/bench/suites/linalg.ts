import * as ml from "ml-matrix";
import { Sandbox } from "../../../dist/index.js";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

/** Every side builds the same matrix A from whole numbers. S is A + Aᵀ, and b is A's first row. */
const element = (row, col) =>
  ((((row * 7919 + col * 104729 + 1) % 1000003) ** 2 % 1000003) ** 2 % 1000003) / 1000003 - 0.5;

/** Each job ends in an array whose norm the three sides must agree on. */
const JOBS = [
  { name: "product", size: 512, faster: 15, ours: "A * A", peer: ({ A }) => A.mmul(A), native: "A @ A" },
  {
    name: "solve",
    size: 512,
    faster: 8,
    ours: "A.solve(b)",
    peer: ({ A, b }) => ml.solve(A, b),
    native: "la.solve(A, b)",
  },
  {
    name: "SVD with vectors",
    size: 256,
    faster: 4,
    ours: "A.svd().s",
    peer: ({ A }) => ml.Matrix.rowVector(new ml.SVD(A).diagonal),
    native: "la.svd(A)[1]",
  },
  {
    name: "symmetric eigenproblem with vectors",
    size: 256,
    faster: 3,
    ours: "S.eigh().values",
    peer: ({ S }) => ml.Matrix.rowVector(new ml.EVD(S, { assumeSymmetric: true }).realEigenvalues),
    native: "la.eigh(S)[0]",
  },
  {
    name: "general eigenproblem with vectors",
    size: 256,
    ours: "A.eig().values.real()",
    peer: ({ A }) => ml.Matrix.rowVector(new ml.EVD(A).realEigenvalues),
    native: "la.eig(A)[0].real",
  },
];

const NATIVE = `
import json, sys, time, numpy as np, numpy.linalg as la
given = json.load(sys.stdin)
row, col = np.indices((given["size"], given["size"]), dtype=np.int64)
A = (((row * 7919 + col * 104729 + 1) % 1000003) ** 2 % 1000003) ** 2 % 1000003 / 1000003 - 0.5
S, b, times = A + A.T, A[0], []
for run in range(given["runs"]):
    start = time.perf_counter()
    result = eval(given["code"])
    times.append(time.perf_counter() - start)
print(json.dumps({"ms": 1e3 * min(times), "norm": la.norm(result)}))`;

export default async function* (): AsyncGenerator<Row> {
  const python = pythonWith("numpy");
  const usual = [];
  for (const job of JOBS) {
    usual.push(await measure(job, job.size, 10, python));
    yield usual.at(-1);
  }
  // Ten times the elements. The peer would take minutes.
  for (const { peer, faster, ...job } of JOBS)
    yield await measure(job, Math.round(job.size * Math.sqrt(10)), 1, python);
  yield await flopRate(usual[0], python);
  yield* smallSizes();
}

async function measure(job, size, runs, python): Promise<Row> {
  const sandbox = await Sandbox.create({ memoryMb: 1024, timeoutMs: 120_000 });
  try {
    await sandbox.evaluate(`
      const places = Vector.range(${size}), ones = places ** 0, wrap = (M) => M - (M / 1000003).floor() * 1000003
      const scramble = (M) => wrap(M.powElements(2))
      const A = scramble(scramble(wrap(places.outer(ones) * 7919 + ones.outer(places) * 104729 + 1))) / 1000003 - 0.5
      const S = A + A.transpose(), b = A.row(0); 0`);
    const once = () => sandbox.evaluate(`var result = ${job.ours}; 0`);
    const start = performance.now();
    const peakMb = await peakMbDuring(once);
    // A large job runs once: its warming up is lost in its length.
    const ours = runs > 1 ? await bestOf(runs, once) : performance.now() - start;
    const norm = await sandbox.evaluate("result.norm()");
    const row: Row = { job: `${size}×${size} ${job.name}`, unit: "ms", ours, peakMb };
    const checkAgrees = (name, other) => {
      if (!(Math.abs(other / norm - 1) < 1e-8)) throw new Error(`${row.job}: ${name} gives ${other}, not ${norm}`);
    };
    if (job.peer) {
      const A = new ml.Matrix(
        Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => element(i, j))),
      );
      const given = { A, S: ml.Matrix.add(A, A.transpose()), b: ml.Matrix.columnVector(A.getRow(0)) };
      row.peer = { name: "ml-matrix", value: await bestOf(1, () => checkAgrees("ml-matrix", job.peer(given).norm())) };
      if (job.faster) row.target = { atMost: 1 / job.faster };
    }
    const native = python?.(NATIVE, { size, runs, code: job.native });
    if (native) {
      checkAgrees("NumPy", native.norm);
      row.native = { name: "NumPy", value: native.ms };
    }
    return row;
  } finally {
    await sandbox.dispose();
  }
}

async function flopRate(usual, python): Promise<Row> {
  const large = await measure({ ...JOBS[0], peer: undefined }, 2048, 1, python);
  const rate = (size, ms) => (2 * size ** 3) / ms / 1e6;
  return {
    job: "2048×2048 product",
    unit: "GFLOP/s",
    ours: rate(2048, large.ours),
    peer: { name: "ours at 512×512", value: rate(512, usual.ours) },
    native: large.native && { name: "NumPy", value: rate(2048, large.native.value) },
    target: { atLeast: 0.7 },
    peakMb: large.peakMb,
  };
}

async function* smallSizes(): AsyncGenerator<Row> {
  const calls = 10_000;
  const sandbox = await Sandbox.create();
  try {
    await sandbox.evaluate(
      "const A = Matrix.random(4, 4, { seed: 1 }), B = A.block(0, 0, 3, 3).clone(), b = B.row(0); 0",
    );
    for (const [job, code] of [
      ["4×4 product", "A * A"],
      ["3×3 solve", "B.solve(b)"],
      ["3×3 SVD", "B.svd()"],
    ]) {
      const ms = await bestOf(3, () => sandbox.evaluate(`for (let i = 0; i < ${calls}; i++) ${code}; 0`));
      yield { job, unit: "ns", ours: (1e6 * ms) / calls };
    }
  } finally {
    await sandbox.dispose();
  }
}
