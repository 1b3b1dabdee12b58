import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Sandbox } from "../../../dist/index.js";
import { EuclideanTransform2D, ProjectiveTransform2D, writeImage } from "../../../stdlib/index.ts";
import {
  aboutCenter,
  gridPoints,
  meanCornerError,
  oxfordHomography,
  scene,
  sharedGray,
  texture,
} from "../../stdlib/vision/support.ts";
import { pythonWith } from "../../support/python.ts";
import { hasShared } from "../../support/shared-data.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";
import { loadOpenCv } from "../opencv.ts";

// Each job has the frames `a` and `b`, and is the same for all three: OpenCV's defaults, and 2,000 features.
const REGISTER = {
  ours: `
    const { from, to } = matchFeatures(detectFeatures(a), detectFeatures(b))
    return new RansacEstimator(ProjectiveTransform2D).estimate(from, to).model.toMatrix().toArray()`,
  peer({ cv, own, a, b }) {
    const orb = own(new cv.ORB(2000));
    const [first, second] = [a, b].map((picture) => {
      const features = { points: own(new cv.KeyPointVector()), descriptors: own(new cv.Mat()) };
      orb.detectAndCompute(picture, own(new cv.Mat()), features.points, features.descriptors);
      return features;
    });
    const found = own(new cv.DMatchVector());
    own(new cv.BFMatcher(cv.NORM_HAMMING, true)).match(first.descriptors, second.descriptors, found);
    const matches = Array.from({ length: found.size() }, (_, i) => found.get(i));
    const from = own(
      pointMat(
        cv,
        matches.map(({ queryIdx }) => first.points.get(queryIdx).pt),
      ),
    );
    const to = own(
      pointMat(
        cv,
        matches.map(({ trainIdx }) => second.points.get(trainIdx).pt),
      ),
    );
    const homography = own(cv.findHomography(from, to, cv.RANSAC, 3));
    return [0, 1, 2].map((row) => [...homography.doublePtr(row)]);
  },
  native: `
def job():
    (k, d), (l, e) = (cv2.ORB_create(2000).detectAndCompute(picture, None) for picture in (a, b))
    pairs = np.float32([(k[m.queryIdx].pt, l[m.trainIdx].pt) for m in cv2.BFMatcher(cv2.NORM_HAMMING, True).match(d, e)])
    return cv2.findHomography(pairs[:, 0], pairs[:, 1], cv2.RANSAC, 3)[0].tolist()`,
  isRight: (rows, { frames, truth }) => meanCornerError(frames[0], new ProjectiveTransform2D(rows), truth) <= 3,
};

const TRACK = {
  ours: `
    const tracker = new LkTracker()
    tracker.start(a, points)
    return tracker.track(b)`,
  answer: ".map((point) => point?.toArray())",
  peer({ cv, own, a, b, points }) {
    const moved = own(new cv.Mat());
    cv.calcOpticalFlowPyrLK(a, b, own(pointMat(cv, points)), moved, own(new cv.Mat()), own(new cv.Mat()));
    const coordinates = moved.data32F;
    return points.map((_, i) => [coordinates[2 * i], coordinates[2 * i + 1]]);
  },
  native: `
def job():
    return cv2.calcOpticalFlowPyrLK(a, b, points, None)[0].tolist()`,
  isRight(found, _, ours) {
    const agrees = (point, i) => point && ours[i] && Math.hypot(point[0] - ours[i][0], point[1] - ours[i][1]) <= 0.5;
    return found.filter(agrees).length > 0.8 * found.length;
  },
};

const nativeProgram = (job) => `
import json, sys, timeit, cv2, numpy as np
cv2.setNumThreads(1)
paths, points, runs = json.load(sys.stdin)
a, b = (cv2.imread(path, 0) for path in paths)
points = np.float32([[point["x"], point["y"]] for point in points])
${job}
print(json.dumps({"answer": job(), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=runs))}))`;

const pointMat = (cv, points) =>
  cv.matFromArray(
    points.length,
    1,
    cv.CV_32FC2,
    points.flatMap(({ x, y }) => [x, y]),
  );

function generated(width, height, motionOf) {
  const first = scene(1, width, height).add(texture(1, width, height).sub(0.5).mul(0.3));
  const truth = motionOf(first);
  return { frames: [first, truth.warp(first, { border: "mirror" })], truth };
}

const turn = (picture) => aboutCenter(picture, 0.2, 1.1);
const shift = () => new EuclideanTransform2D({ translation: [3.3, -1.6] });
const photographs = (...paths) => ({ frames: paths.map(sharedGray) });

export default async function* (): AsyncGenerator<Row> {
  const folder = mkdtempSync(join(tmpdir(), "gluepad-bench-"));
  try {
    const { cv } = await loadOpenCv();
    const compare = (name, job, data, runs) => compareOn(name, job, data, runs, cv, folder);
    const graf = hasShared
      ? { ...photographs("oxford/graf/graf1.png", "oxford/graf/graf3.png"), truth: oxfordHomography("graf/H1to3p") }
      : generated(800, 640, turn);
    yield await compare("features, matching and RANSAC", REGISTER, graf, 5);
    yield await compare("features, matching and RANSAC", REGISTER, generated(2530, 2024, turn), 1);
    const whale = hasShared
      ? photographs("middlebury/RubberWhale/frame10.png", "middlebury/RubberWhale/frame11.png")
      : generated(584, 388, shift);
    yield await compare("tracking a 16 px grid", TRACK, whale, 20);
    yield await compare("tracking a 16 px grid", TRACK, generated(1847, 1227, shift), 3);
    for (const images of [10, 100]) yield await training(images);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compareOn(name, job, data, runs, cv, folder): Promise<Row> {
  const { width, height } = data.frames[0];
  const bytes = data.frames.map((frame) => frame.convert("u8"));
  const paths = ["a.pgm", "b.pgm"].map((file) => join(folder, file));
  for (const [index, path] of paths.entries()) writeImage(path, bytes[index]);
  const points = gridPoints({ width, height });
  const native = pythonWith("cv2", "numpy")?.(nativeProgram(job.native), [paths, points, runs]);

  const owned = [];
  const own = (object) => owned[owned.push(object) - 1];
  const [a, b] = bytes.map(({ grid }) => own(cv.matFromArray(height, width, cv.CV_8U, grid.data)));
  const peer = () => job.peer({ cv, own, a, b, points });
  const sandbox = await Sandbox.create({ allowRead: [folder], globals: { paths, grid: points } });
  try {
    await sandbox.evaluate(`
      const [a, b] = paths.map((path) => readImage(path).gray()), points = grid.map(({ x, y }) => vec(x, y))
      function job() { ${job.ours} }`);
    const peakMb = await peakMbDuring(() => sandbox.evaluate("void job()"));
    const ours = await sandbox.evaluate(`job()${job.answer ?? ""}`);
    const answers = [ours, peer(), native?.answer ?? ours];
    if (!answers.every((answer) => job.isRight(answer, data, ours))) throw new Error(`${name}: the answers differ`);
    return {
      job: `${name}, ${width}×${height}`,
      unit: "ms",
      ours: await bestOf(runs, () => sandbox.evaluate("void job()")),
      peer: { name: "OpenCV.js", value: await bestOf(runs, peer) },
      native: native && { name: "OpenCV", value: native.ms },
      target: { atMost: 1 },
      peakMb,
    };
  } finally {
    for (const object of owned) object.delete();
    await sandbox.dispose();
  }
}

async function training(count): Promise<Row> {
  const sandbox = await Sandbox.create();
  try {
    await sandbox.evaluate(`
      const images = Array.from({ length: ${count} }, (_, seed) => Matrix.random(1000, 32, { seed }).mul(255).cast("u8"))
      function job() {
        const index = new ImageIndex(Vocabulary.train(images))
        for (const image of images) index.insert(image)
        if (index.query(images[7])[0].image !== 7) throw new Error("An image did not find itself")
      }`);
    const start = performance.now();
    const peakMb = await peakMbDuring(() => sandbox.evaluate("job()"));
    const ours = performance.now() - start;
    return { job: `vocabulary and index of ${count} images of 1,000 descriptors`, unit: "ms", ours, peakMb };
  } finally {
    await sandbox.dispose();
  }
}
