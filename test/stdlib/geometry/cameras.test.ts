import { describe, expect, test } from "vitest";
import {
  Camera,
  Channel,
  Channel8,
  calibrateCamera,
  EuclideanTransform3D,
  Image,
  Matrix,
  Vector,
} from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";

const python = pythonWith("cv2", "scipy");
const PARAMETERS = { fx: 530, fy: 540, cx: 335, cy: 232, distortion: [-0.27, 0.09, 0.002, -0.001, 0.05] };
const camera = new Camera(PARAMETERS);
const [GRID, SIZE] = [
  { cols: 9, rows: 6 },
  { width: 640, height: 480 },
];
const board = Matrix.fromFunction(54, 3, (i, axis) => [i % 9, Math.floor(i / 9), 0][axis]);
const rowsOf = (points) => points.map((point) => point.toArray());
const gap = (a, b) => Matrix.from(a).sub(Matrix.from(b)).abs().max();

/** Poses that keep the board's middle near the optical axis. */
function posesFor(count, seed, tilt = (vector) => vector) {
  return Matrix.randomNormal(count, 6, { seed })
    .toArray()
    .map(([a, b, c, x, y, z]) => {
      const turn = new EuclideanTransform3D({
        rotation: { vector: tilt([0.35 * a, 0.35 * b, c]) },
        translation: [x, y, 16 + z],
      });
      return turn.compose(new EuclideanTransform3D({ translation: [-4, -2.5, 0] }));
    });
}

function viewsOf(poses, noise, seed = 0, through = camera) {
  return poses.map((pose, i) =>
    Matrix.from(rowsOf(through.project(board, pose))).add(
      Matrix.randomNormal(54, 2, { seed: 1000 * seed + i }).mul(noise),
    ),
  );
}

describe("rotations", () => {
  const vectors = [
    [0, 0, 0],
    [1e-12, 0, -1e-12],
    [0, Math.PI - 1e-9, 0],
    ...Matrix.random(30, 3, { seed: 1 }).sub(0.5).mul(3).toArray(),
  ];

  test("vectors and quaternions come back as they went in", () => {
    for (const vector of vectors) {
      const turn = new EuclideanTransform3D({ rotation: { vector } });
      expect(turn.rotationVector.distance(vector)).toBeLessThanOrEqual(1e-14 * Math.hypot(...vector));
      const { w, x, y, z } = turn.quaternion;
      const scaled = new EuclideanTransform3D({ rotation: { w: -3 * w, x: -3 * x, y: -3 * y, z: -3 * z } });
      expect(gap(scaled.rotation, turn.rotation)).toBeLessThan(1e-14);
    }
    expect(() => new EuclideanTransform3D({ rotation: { w: 0, x: 0, y: 0, z: 0 } })).toThrow("quaternion's length");
  });

  test.skipIf(!python)("they are SciPy's", () => {
    const expected = python(
      "import json,sys; from scipy.spatial.transform import Rotation as R; r=R.from_rotvec(json.load(sys.stdin)); print(json.dumps(r.as_quat().tolist()))",
      vectors,
    );
    const ours = vectors.map((vector) => new EuclideanTransform3D({ rotation: { vector } }).quaternion);
    expect(
      gap(
        ours.map(({ w, x, y, z }) => [x, y, z, w]),
        expected,
      ),
    ).toBeLessThan(1e-14);
  });
});

describe("a camera", () => {
  test.skipIf(!python)("projects and undistorts as OpenCV does", () => {
    const [pose] = posesFor(1, 3);
    const picture = Channel.random(480, 640, { seed: 1 }).gaussianBlur(3);
    const expected = python(
      `import json,sys,cv2,numpy as np
K,d,r,t,X,p=map(np.array,json.load(sys.stdin))
print(json.dumps([cv2.projectPoints(X*1.0,r,t,K*1.0,d)[0][:,0].tolist(), cv2.undistort(p,K*1.0,d)[::7,::7].tolist()]))`,
      [camera.matrix, camera.distortion, pose.rotationVector, pose.translation, board, picture].map((value) =>
        value.toArray(),
      ),
    );
    expect(gap(rowsOf(camera.project(board, pose)), expected[0])).toBeLessThan(1e-9);
    const straight = camera.undistort(picture);
    // OpenCV rounds places to a 32nd of a pixel.
    expect(
      gap(
        Matrix.fromFunction(69, 92, (row, col) => straight.get(7 * row, 7 * col)),
        expected[1],
      ),
    ).toBeLessThan(1e-3);
  });

  test("a picture of odd width is read where its rays land", () => {
    const lens = new Camera({ fx: 90, fy: 80, cx: 50.3, cy: 47, distortion: [-0.2, 0.05, 0.004, -0.003, 0.01] });
    const ramp = Channel.fromFunction(95, 101, (row, col) => col + 3 * row);
    const expected = Matrix.fromFunction(95, 101, (row, col) => {
      const [[u, v]] = lens.project([[(col - 50.3) / 90, (row - 47) / 80, 1]]);
      return u + 3 * v;
    });
    expect(gap(Matrix.from(lens.undistort(ramp).toArray()), expected)).toBeLessThan(1e-3);
  });

  test("undistorted points are those of a camera without distortion", () => {
    const points = Matrix.random(200, 3, { seed: 2 }).sub([0.5, 0.5, -0.8]);
    const ideal = new Camera({ ...PARAMETERS, distortion: [] }).project(points);
    expect(gap(rowsOf(camera.undistortPoints(camera.project(points))), rowsOf(ideal))).toBeLessThan(1e-9);
  });

  test("what cannot be seen is NaN or blank", () => {
    expect(
      rowsOf(
        camera.project([
          [1, 1, -2],
          [1, 1, 0],
        ]),
      ),
    ).toEqual([
      [NaN, NaN],
      [NaN, NaN],
    ]);
    const wide = new Camera({ fx: 20, fy: 20, cx: 32, cy: 32, distortion: [-0.3] });
    expect(rowsOf(wide.undistortPoints([[60, 32]]))).toEqual([[NaN, NaN]]);
    const straight = wide.undistort(Channel.ones(64, 64));
    expect([straight.get(32, 32), straight.get(32, 63)]).toEqual([1, 0]);
  });

  test.each([
    [{ fx: 0 }, "fx must be a positive"],
    [{ cy: NaN }, "cy must be a finite"],
    [{ distortion: [0, Infinity] }, "k2 must be a finite"],
    [{ distortion: [0, 0, 0, 0, 0, 1, 0, 0] }, "the model has five"],
  ])("refuses %j", (change, message) => {
    expect(() => new Camera({ ...PARAMETERS, ...change })).toThrow(message);
  });
});

test("remap reads between pixels, keeps the type, and wants maps of one shape", () => {
  const mapped = Channel8.from([
    [0, 100],
    [200, 40],
  ]).remap([[0.5, 0, NaN, 7]], [[0, 0.25, 0, 0]]);
  expect([mapped.type, mapped.toArray()]).toEqual(["u8", [[50, 50, 0, 0]]]);
  expect(Image.create(2, 2, { color: "red" }).remap([[0.5]], [[0.5]]).width).toBe(1);
  expect(() => Channel.zeros(2, 2).remap([[0, 1]], [[0]])).toThrow("x is 1×2, but y is 1×1");
});

describe("calibration", () => {
  test.each([1e-6, 1, 25])("finds the camera from exact views, with a spacing of %s", (spacing) => {
    const poses = posesFor(4, 5);
    const found = calibrateCamera(viewsOf(poses, 0), { ...GRID, spacing }, SIZE);
    expect(gap(found.camera.matrix, camera.matrix)).toBeLessThan(1e-6);
    expect(found.camera.distortion.distance(camera.distortion)).toBeLessThan(1e-6);
    expect(found.poses[2].translation.div(spacing).distance(poses[2].translation)).toBeLessThan(1e-6);
  });

  test("standard errors match the scatter of repeated fits", () => {
    const poses = posesFor(8, 6);
    const fits = Array.from({ length: 40 }, (_, seed) => calibrateCamera(viewsOf(poses, 0.3, seed), GRID, SIZE));
    for (const name of ["fx", "cy"]) {
      const scores = Vector.from(fits.map((fit) => (fit.camera[name] - camera[name]) / fit.standardErrors[name]));
      expect(scores.norm() / Math.sqrt(40)).toSatisfy((spread) => spread > 0.7 && spread < 1.3);
    }
  });

  test.skipIf(!python)("reaches OpenCV's minimum, for long and wide lenses too", () => {
    const cameras = [
      camera,
      new Camera({ fx: 1100, fy: 1100, cx: 300, cy: 260 }),
      new Camera({ fx: 300, fy: 300, cx: 320, cy: 240, distortion: [-0.35, 0.12] }),
    ];
    const sets = cameras.map((through, seed) =>
      viewsOf(posesFor(10, seed), 0.2, seed, through).map((view) =>
        view.toArray().map((point) => point.map(Math.fround)),
      ),
    );
    const expected = python(
      `import json,sys,cv2,numpy as np
X,sets=json.load(sys.stdin)
def fit(views):
  rms,K,*_,errors=cv2.calibrateCameraExtended([np.float32(X)]*len(views),[np.float32(v) for v in views],(640,480),None,None,criteria=(3,200,1e-14))
  return [rms,K.tolist(),errors.ravel().tolist()]
print(json.dumps([fit(views) for views in sets]))`,
      [board.toArray(), sets],
    );
    for (const [index, views] of sets.entries()) {
      const [found, [rms, matrix, errors]] = [calibrateCamera(views, GRID, SIZE), expected[index]];
      expect(found.rms).toBeCloseTo(rms, 8);
      expect(gap(found.camera.matrix, matrix)).toBeLessThan(1e-2);
      expect(found.viewErrors.distance(errors)).toBeLessThan(1e-5);
    }
  });

  test.each([0, 0.05, 0.5])("parallel views with noise of %s px are refused", (noise) => {
    for (let seed = 0; seed < 2; seed++) {
      for (const tilt of [([, , c]) => [0, 0, c], () => [0.4, 0.2, 0]]) {
        expect(() => calibrateCamera(viewsOf(posesFor(5, seed, tilt), noise, seed), GRID, SIZE)).toThrow("parallel");
      }
    }
  });

  test("bad views are named", () => {
    const views = viewsOf(posesFor(5, 7), 0.1);
    const withThird = (view) => () => calibrateCamera(views.with(2, view), GRID, SIZE);
    expect(() => calibrateCamera(views.slice(3), GRID, SIZE)).toThrow("at least 3 views, not 2");
    expect(() => calibrateCamera(views, { cols: 6, rows: 9 }, SIZE)).toThrow("9 rows of 6 points");
    expect(withThird(views[2].toArray().slice(1))).toThrow("views[2] has 53 points");
    expect(withThird(views[2].mul(NaN))).toThrow("views[2][0] must have finite");
    expect(withThird(Matrix.fromFunction(54, 2, (i) => i))).toThrow("views[2] is no picture of a flat grid");
    expect(withThird(Matrix.random(54, 2, { seed: 1 }).mul(400))).toThrow("views[2] is no picture of a flat grid");
  });
});
