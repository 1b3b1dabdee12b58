import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Sandbox } from "../../../dist/index.js";
import { writeImage } from "../../../stdlib/index.ts";
import { boardScene } from "../../stdlib/vision/board-scenes.ts";
import { scene, sharedGray } from "../../stdlib/vision/support.ts";
import { pythonWith } from "../../support/python.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

const CHESS = { cols: 9, rows: 6 };
const CIRCLES = { cols: 6, rows: 6 };

// Each job has `pictures` and `grid`, and gives a number on which both sides must agree to within `tolerance`.
const FIND_CHESSBOARDS = {
  ours: "return pictures.filter((picture) => findChessboard(picture, grid)).length",
  native: "return sum(corners(picture) is not None for picture in pictures)",
};

const FIND_CIRCLES = {
  ours: "return pictures.filter((picture) => findCircleGrid(picture, grid)).length",
  native: "return sum(cv2.findCirclesGrid(picture, grid)[0] for picture in pictures)",
};

const CALIBRATE = {
  prepare: "const views = pictures.map((picture) => findChessboard(picture, grid))",
  ours: "return calibrateCamera(views, grid, { width: 640, height: 480 }).camera.matrix.toArray()[0][0]",
  prepareNative: `
views = [corners(picture) for picture in pictures]
board = np.float32([[x, y, 0] for y in range(grid[1]) for x in range(grid[0])])`,
  native: "return cv2.calibrateCamera([board] * len(views), views, (640, 480), None, None)[1][0, 0]",
  tolerance: 5,
};

const UNDISTORT = {
  prepare: `
    const [picture] = pictures, { width, height } = picture
    const camera = new Camera({ fx: width, fy: width, cx: width / 2, cy: height / 2, distortion: [-0.3, 0.1, 0, 0, 0] })`,
  ours: "return camera.undistort(picture).mean()",
  prepareNative: `
height, width = pictures[0].shape
K = np.float64([[width, 0, width / 2], [0, width, height / 2], [0, 0, 1]])`,
  native: "return cv2.mean(cv2.undistort(pictures[0], K, np.float64([-0.3, 0.1, 0, 0, 0])))[0]",
  tolerance: 0.5,
};

const nativeProgram = ({ prepareNative = "", native }) => `
import json, sys, timeit, cv2, numpy as np
cv2.setNumThreads(1)
paths, grid, runs = json.load(sys.stdin)
pictures, grid = [cv2.imread(path, 0) for path in paths], (grid["cols"], grid["rows"])
def corners(picture):
    found, points = cv2.findChessboardCorners(picture, grid)
    return cv2.cornerSubPix(picture, points, (5, 5), (-1, -1), (3, 30, 0.001)) if found else None
${prepareNative}
def job(): ${native}
print(json.dumps({"answer": float(job()), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=runs))}))`;

const photographs = (pattern) =>
  readdirSync(sharedPath("data/calibration"))
    .filter((name) => pattern.test(name))
    .map((name) => sharedGray(`calibration/${name}`));

const rendered = (pattern, grid) =>
  [0.3, 1.5, 2.8, 4.4].map(
    (angle) => boardScene(pattern, grid, { width: 640, height: 480, cell: 30, tilt: 0.5, angle }).picture,
  );

export default async function* (): AsyncGenerator<Row> {
  const boards = hasShared ? photographs(/^left.*jpg$/) : rendered("chess", CHESS);
  const circles = hasShared ? photographs(/^grid36/) : rendered("circles", CIRCLES);
  const large = [boards[0].resize(2024, 1518)];
  yield await compare(`finding ${boards.length} chessboards`, FIND_CHESSBOARDS, boards, CHESS);
  yield await compare("finding a chessboard", FIND_CHESSBOARDS, large, CHESS);
  yield await compare("finding no chessboard", FIND_CHESSBOARDS, [scene(1, 640, 480)], CHESS);
  yield await compare(`finding ${circles.length} circle grids`, FIND_CIRCLES, circles, CIRCLES);
  yield await compare(`calibrating from ${boards.length} views`, CALIBRATE, boards, CHESS);
  yield await compare("undistorting", UNDISTORT, boards.slice(0, 1), CHESS);
  yield await compare("undistorting", UNDISTORT, large, CHESS);
}

async function compare(name, job, pictures, grid, runs = 5): Promise<Row> {
  const folder = mkdtempSync(join(tmpdir(), "gluepad-bench-"));
  const paths = pictures.map((_, index) => join(folder, `${index}.pgm`));
  const sandbox = await Sandbox.create({ allowRead: [folder], globals: { paths, grid } });
  try {
    for (const [index, path] of paths.entries()) writeImage(path, pictures[index].convert("u8"));
    const native = pythonWith("cv2", "numpy")?.(nativeProgram(job), [paths, grid, runs]);
    await sandbox.evaluate(`
      const pictures = paths.map((path) => readImage(path).gray().convert("u8"))
      ${job.prepare ?? ""}
      function job() { ${job.ours} }`);
    const peakMb = await peakMbDuring(() => sandbox.evaluate("job()"));
    const answer = await sandbox.evaluate("job()");
    if (native && !(Math.abs(answer - native.answer) <= (job.tolerance ?? 0))) {
      throw new Error(`${name}: the answers differ, ${answer} and ${native.answer}`);
    }
    return {
      job: `${name}, ${pictures[0].width}×${pictures[0].height}`,
      unit: "ms",
      ours: await bestOf(runs, () => sandbox.evaluate("job()")),
      native: native && { name: "OpenCV", value: native.ms },
      target: { atMost: 3, of: "native" },
      peakMb,
    };
  } finally {
    await sandbox.dispose();
    rmSync(folder, { recursive: true });
  }
}
