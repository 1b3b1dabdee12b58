// Users' own models, from a script, beside SciPy asked for the same accuracy. Each job gives a number to compare.
import { Sandbox } from "../../../dist/index.js";
import { pythonWith } from "../../support/python.ts";
import { bestOf, type Row } from "../harness.ts";

const RUNS = 7;

const SETUP = `
const t = Vector.linspace(0, 4, 1000), y = t.map((t, i) => 5 * Math.exp(-1.3 * t) + 1 + 0.05 * Math.sin(i * i) + (i % 20 ? 0 : 3))
const misses = ([a, b, c]) => a * (-b * t).exp() + c - y
const rosenbrock = (p) => { let sum = 0; for (let i = 1; i < p.length; i++) sum += 100 * (p[i] - p[i - 1] ** 2) ** 2 + (1 - p[i - 1]) ** 2; return sum }
const blobs = Matrix.fromFunction(20000, 8, (i, j) => Math.sin((8 * i + j) ** 2) + (i % 8 === j ? 9 : 0))
const model = { F: [[1, 1], [0, 1]], H: [[1, 0]], Q: [[0, 0], [0, 0.01]], R: [[1]], x: [0, 0], P: [[9, 0], [0, 9]] }`;

const PYTHON = `
import json, math, sys, timeit, numpy as np
from scipy.optimize import *
from scipy.integrate import quad, solve_ivp
from scipy.cluster.vq import kmeans2
t, i = np.linspace(0, 4, 1000), np.arange(1000)
y = 5 * np.exp(-1.3 * t) + 1 + 0.05 * np.sin(i * i) + 3 * (i % 20 == 0)
decay = lambda t, a, b, c: a * np.exp(-b * t) + c
misses = lambda p: decay(t, *p) - y
tight = dict(ftol=1e-14, xtol=1e-14, gtol=1e-14)
blobs = np.sin(np.arange(160000.0) ** 2).reshape(-1, 8) + 9 * np.tile(np.eye(8), (2500, 1))
def inertia(seed):
    centers, labels = kmeans2(blobs, 8, minit="++", seed=seed)
    return ((blobs - centers[labels]) ** 2).sum()
def kalman():
    F, H, Q, x, P = np.array([[1, 1], [0, 1.0]]), np.array([[1, 0.0]]), np.diag([0, 0.01]), np.zeros(2), 9 * np.eye(2)
    for z in y:
        x, P = F @ x, F @ P @ F.T + Q
        K = P @ H.T @ np.linalg.inv(H @ P @ H.T + 1)
        A = np.eye(2) - K @ H
        x, P = x + K @ (z - H @ x), A @ P @ A.T + K @ K.T
    return x[0]
code, runs = json.load(sys.stdin)
job = eval("lambda: " + code)
print(json.dumps([float(job()), 1e3 * min(timeit.repeat(job, number=1, repeat=runs))]))`;

const JOBS = [
  [
    "leastSquares, 1,000 residuals",
    "leastSquares(misses, [1, 1, 1]).parameters[1]",
    "least_squares(misses, [1, 1, 1], **tight).x[1]",
  ],
  [
    "leastSquares, bounded and robust",
    'leastSquares(misses, [1, 1, 1], { upper: [4, 9, 9], loss: "huber", lossScale: 0.1 }).parameters[1]',
    'least_squares(misses, [1, 1, 1], bounds=(-np.inf, [4, 9, 9]), loss="huber", f_scale=0.1, **tight).x[1]',
  ],
  [
    "fitCurve, weighted",
    "fitCurve(t, y, (t, a, b, c) => a * Math.exp(-b * t) + c, [1, 1, 1], { sigma: t + 1 }).parameters[1]",
    "curve_fit(decay, t, y, [1, 1, 1], t + 1, **tight)[0][1]",
  ],
  [
    "minimize, 2 parameters",
    "minimize(rosenbrock, [-1.2, 1]).parameters[1]",
    'minimize(rosen, [-1.2, 1], jac="3-point", tol=1e-7).x[1]',
  ],
  [
    "minimize, 20 parameters",
    "minimize(rosenbrock, Vector.zeros(20)).parameters[19]",
    'minimize(rosen, np.zeros(20), jac="3-point", tol=1e-6).x[19]',
  ],
  [
    "findRoot, 200 times",
    "{ let sum = 0; for (let m = 1; m <= 200; m++) sum += findRoot((E) => E - 0.5 * Math.sin(E) - m / 50, 0, 7); sum }",
    "sum(brentq(lambda E: E - 0.5 * math.sin(E) - m / 50, 0, 7, xtol=1e-15) for m in range(1, 201))",
  ],
  [
    "integrate, 200 times",
    "{ let sum = 0; for (let m = 1; m <= 200; m++) sum += integrate((x) => Math.exp(-x * x) * Math.cos(m * x / 50), 0, Infinity); sum }",
    "sum(quad(lambda x: math.exp(-x * x) * math.cos(m * x / 50), 0, np.inf, epsabs=1e-10, epsrel=1e-10)[0] for m in range(1, 201))",
  ],
  [
    "solveOde, pendulum",
    "solveOde((t, y) => [y[1], -Math.sin(y[0])], [0, 100], [2, 0])[1, 0]",
    'solve_ivp(lambda t, y: [y[1], -math.sin(y[0])], [0, 100], [2, 0], "DOP853", rtol=1e-9, atol=1e-10).y[0, -1]',
  ],
  [
    "solveOde, stiff van der Pol",
    "solveOde((t, y) => [y[1], 1000 * (1 - y[0] ** 2) * y[1] - y[0]], [0, 2000], [2, 0])[1, 0]",
    'solve_ivp(lambda t, y: [y[1], 1000 * (1 - y[0] ** 2) * y[1] - y[0]], [0, 2000], [2, 0], "LSODA", rtol=1e-8, atol=1e-10).y[0, -1]',
  ],
  ["KalmanFilter, 1,000 steps", "new KalmanFilter(model).filter(y).states[999, 0]", "kalman()"],
  ["kMeans, 20,000 × 8", "kMeans(blobs, 8).inertia", "min(map(inertia, range(10)))"],
];

export default async function* (): AsyncGenerator<Row> {
  const python = pythonWith("scipy");
  const sandbox = await Sandbox.create();
  try {
    await sandbox.evaluate(SETUP);
    for (const [job, script, native] of JOBS) {
      const ours = await bestOf(RUNS, () => sandbox.evaluate(script));
      const [answer, value] = python?.(PYTHON, [native, RUNS]) ?? [];
      if (python && !(Math.abs((await sandbox.evaluate(script)) / answer - 1) < 1e-5)) {
        throw new Error(`${job}: the answers differ`);
      }
      yield { job, unit: "ms", ours, ...(python && { peer: { name: "SciPy", value }, target: { atMost: 2 } }) };
    }
  } finally {
    await sandbox.dispose();
  }
}
