import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Sandbox } from "../../../dist/index.js";
import { Channel8, Matrix, ProjectiveTransform2D, writeImage } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";
import { loadOpenCv } from "../opencv.ts";

const VIEW = [
  [0.9, 0.1, 30],
  [-0.05, 1.05, 12],
  [4e-5, -2e-5, 1],
];
const SIZES = [
  { width: 1024, height: 768, count: 1000, runs: 8 },
  { width: 3264, height: 2432, count: 10_000, runs: 2 },
];
const PITCH = 96;

/** `board` is a picture of dots and `mask` its dots alone. Each job gives one number, on which all must agree. */
const JOBS = [
  {
    name: ({ count }) => `RANSAC homography, ${count} pairs, 70% outliers`,
    ours: "new RansacEstimator(ProjectiveTransform2D).estimate(from, to).inliers.length",
    peer: ({ cv, from, to, out }) => {
      cv.findHomography(from, to, cv.RANSAC, 3, out, 10_000, 0.999).delete();
      return cv.countNonZero(out);
    },
    native: "cv2.findHomography(source, target, cv2.RANSAC, 3, maxIters=10000, confidence=0.999)[1].sum()",
  },
  {
    name: ({ width, height }) => `perspective warp of bytes, ${width}×${height}`,
    ours: "view.warp(board).mean()",
    peer: ({ cv, board, view, out }) => {
      cv.warpPerspective(board, out, view, board.size());
      return cv.mean(out)[0];
    },
    native: "cv2.mean(cv2.warpPerspective(board, view, board.shape[::-1]))[0]",
  },
  {
    name: ({ width, height }) => `connected components, ${width}×${height}`,
    ours: "Region.fromMask(mask).components().length",
    peer: ({ cv, mask, out }) => cv.connectedComponents(mask, out) - 1,
    native: "cv2.connectedComponents(mask)[0] - 1",
  },
  {
    name: ({ width, height }) => `ellipses, ${width}×${height} (OpenCV: closed contours only)`,
    ours: "new EllipseExtractor().extract(board).reduce((sum, { a }) => sum + a, 0)",
    peer: fitContours,
    native: "sum(max(cv2.fitEllipse(c)[1]) / 2 for c in cv2.findContours(cv2.Canny(board, 80, 160), 0, 1)[0])",
  },
];

const NATIVE = `
import json, sys, timeit, cv2, numpy as np
cv2.setNumThreads(1)
given = json.load(sys.stdin)
board = cv2.imread(given["path"], 0)
mask = np.uint8(board < 120)
source, target, view = (np.float64(given[name]) for name in ["from", "to", "view"])
measure = lambda job: {"answer": float(job()), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=given["runs"]))}
print(json.dumps([measure(lambda: eval(code)) for code in given["codes"]]))`;

export default async function* (): AsyncGenerator<Row> {
  const folder = await mkdtemp(join(tmpdir(), "gluepad-bench-"));
  try {
    const { cv } = await loadOpenCv();
    for (const size of SIZES) yield* measure(cv, size, join(folder, "board.pgm"));
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function* measure(cv, size, path): AsyncGenerator<Row> {
  const { width, height, count, runs } = size;
  const board = dotBoard(size);
  writeImage(path, board);
  const { from, to } = pairs(size);
  const codes = JOBS.map((job) => job.native);
  const natives = pythonWith("cv2", "numpy")?.(NATIVE, { path, from, to, view: VIEW, runs, codes });
  const mats = {
    board: cv.matFromArray(height, width, cv.CV_8U, board.grid.data),
    mask: cv.matFromArray(height, width, cv.CV_8U, board.threshold(119, { invert: true }).grid.data),
    from: cv.matFromArray(count, 1, cv.CV_64FC2, from.flat()),
    to: cv.matFromArray(count, 1, cv.CV_64FC2, to.flat()),
    view: cv.matFromArray(3, 3, cv.CV_64F, VIEW.flat()),
    out: new cv.Mat(),
  };
  const sandbox = await Sandbox.create({ allowRead: [path], globals: { given: { path, from, to, view: VIEW } } });
  try {
    await sandbox.evaluate(`
      const board = readImage(given.path).channel(0), mask = board.threshold(119, { invert: true })
      const from = mat(given.from), to = mat(given.to), view = new ProjectiveTransform2D(given.view)`);
    for (const [index, { name, ours, peer }] of JOBS.entries()) {
      const native = natives?.[index];
      const expected = peer({ cv, ...mats });
      const peakMb = await peakMbDuring(async () => {
        const answers = [await sandbox.evaluate(ours), native?.answer ?? expected];
        if (!answers.every((answer) => Math.abs(answer / expected - 1) < 0.02)) {
          throw new Error(`${name(size)}: the answers ${answers} differ from ${expected}`);
        }
      });
      yield {
        job: name(size),
        unit: "ms",
        ours: await bestOf(runs, () => sandbox.evaluate(ours)),
        peer: { name: "OpenCV.js", value: await bestOf(runs, () => peer({ cv, ...mats })) },
        native: native && { name: "OpenCV", value: native.ms },
        peakMb,
      };
    }
  } finally {
    for (const mat of Object.values(mats)) mat.delete();
    await sandbox.dispose();
  }
}

function dotBoard({ width, height }) {
  const board = Channel8.zeros(height, width).add(200);
  for (let y = PITCH / 2; y < height - PITCH / 2; y += PITCH) {
    for (let x = PITCH / 2; x < width - PITCH / 2; x += PITCH) {
      board.drawEllipse({ center: [x, y], a: 26, b: 21, angle: x + y }, { color: 40, fill: true });
    }
  }
  return board.gaussianBlur(1);
}

function pairs({ count }) {
  const [from, strays, noise] = [1, 2, 3].map((seed) => Matrix.random(count, 2, { seed }));
  const moved = new ProjectiveTransform2D(VIEW).apply(from.mul(1000)).add(noise.sub(0.5)).toArray();
  const wrong = strays.mul(1000).toArray();
  return { from: from.mul(1000).toArray(), to: moved.map((point, i) => (i % 10 < 3 ? point : wrong[i])) };
}

function fitContours({ cv, board, out }) {
  const [contours, hierarchy] = [new cv.MatVector(), new cv.Mat()];
  cv.Canny(board, out, 80, 160);
  cv.findContours(out, contours, hierarchy, cv.RETR_EXTERNAL, cv.CHAIN_APPROX_NONE);
  let sum = 0;
  for (let i = 0; i < contours.size(); i++) {
    const contour = contours.get(i);
    const { size } = cv.fitEllipse(contour);
    sum += Math.max(size.width, size.height) / 2;
    contour.delete();
  }
  contours.delete();
  hierarchy.delete();
  return sum;
}
