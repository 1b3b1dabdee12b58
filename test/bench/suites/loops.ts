// Users' own loops. Each script times itself in a new process, so compiling is included. Its `.py` twin has `work()`.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { pythonWith } from "../../support/python.ts";
import type { Row } from "../harness.ts";

const pathTo = (path) => fileURLToPath(new URL(path, import.meta.url));
const CLI = pathTo("../../../dist/cli.cjs");
const FOLDERS = [pathTo("../workloads/"), pathTo("../../../../shared/workloads/")];
const RUNS = 5;

/** The scripts for each bound on ours ÷ Python. Those in JavaScript are also to be within three times Node's time. */
const WORKLOADS = [
  [
    0.1,
    "CPython",
    "mandelbrot.js sieve.js collatz.js edit-distance.js fibonacci.js n-body.js pendulum.js quicksort.js",
  ],
  [0.1, "Python with NumPy", "dither.ts flood-fill.ts heat.ts"],
  [0.5, "NumPy", "kalman.ts runge-kutta.ts orbit.ts"],
  [2, "vectorised NumPy", "tone-curve.ts"],
];

const NATIVE = `
import json, runpy, sys, time
work = runpy.run_path(json.load(sys.stdin))["work"]
start = time.perf_counter()
result = work()
print(json.dumps({"ms": 1e3 * (time.perf_counter() - start), "result": float(result)}))`;

export default async function* (): AsyncGenerator<Row> {
  const python = pythonWith("numpy");
  for (const [atMost, pythonName, names] of WORKLOADS) {
    for (const name of names.split(" ")) {
      const path = FOLDERS.map((folder) => folder + name).find(existsSync);
      if (!path) continue;
      const sides = [
        () => JSON.parse(execFileSync(process.execPath, [CLI, "run", path])),
        python && (() => python(NATIVE, path.replace(/\.\w+$/, ".py"))),
        name.endsWith(".js") && (() => JSON.parse(execFileSync(process.execPath, [path]))),
      ];
      const runs = Array.from({ length: RUNS }, () => sides.map((side) => (side ? side() : undefined)));
      if (runs[0].some((run) => run && !(Math.abs(run.result / runs[0][0].result - 1) < 1e-6))) {
        throw new Error(`${name}: the answers differ`);
      }
      const [ours, inPython, inNode] = sides.map((side, at) => side && Math.min(...runs.map((run) => run[at].ms)));
      const job = name.replace(/\.\w+$/, "");
      yield {
        job,
        unit: "ms",
        ours,
        ...(inPython && { peer: { name: pythonName, value: inPython }, target: { atMost } }),
      };
      if (inNode) yield { job, unit: "ms", ours, peer: { name: "Node", value: inNode }, target: { atMost: 3 } };
    }
  }
}
