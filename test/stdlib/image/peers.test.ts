import { beforeAll, describe, expect, test } from "vitest";
import { Image, Kernel1D, Kernel2D, Matrix } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { expectClose, noise } from "./support.ts";

const python = pythonWith("cv2", "numpy", "scipy");

// Blobs with noise on them, so that there are edges to follow and two classes to part.
const f = noise("f32", 61, 83)
  .gaussianBlur(3)
  .convert("f32", { stretch: "both" })
  .mul(0.9)
  .add(noise("f32", 61, 83, 2).mul(0.1));
const u = f.convert("u8");
const color = Image.merge([1, 2, 3].map((seed) => noise("u8", 20, 37, seed)));
const k = [
  [1, -2, 3, 0],
  [4, 0.5, -6, 2],
  [7, 8, -9, 1],
];
const replicate = { border: "replicate" };
const stacked = (channels) => Matrix.vstack(channels);

/** Ours, the peer's, and the largest difference allowed. */
const CASES = [
  [() => f.gaussianBlur(2), "cv2.GaussianBlur(f, (13, 13), 2)", 1e-6],
  [() => f.gaussianBlur(1.3, { border: "wrap" }), "ndi.gaussian_filter(f, 1.3, mode='wrap', radius=4)", 1e-6],
  [() => u.gaussianBlur(2), "cv2.GaussianBlur(u, (13, 13), 2)", 1],
  [() => u.boxBlur(5), "cv2.blur(u, (5, 5))", 0],
  [() => f.boxBlur(4), "cv2.blur(f, (4, 4))", 1e-6],
  [() => f.correlate(new Kernel2D(k)), "cv2.filter2D(f, -1, k)", 1e-5],
  [() => f.convolve(new Kernel2D(k)), "ndi.convolve(f, k, mode='mirror')", 1e-5],
  [() => f.convolve(new Kernel2D(k), { border: "zero" }), "ndi.convolve(f, k, mode='constant')", 1e-5],
  [() => f.convolve(new Kernel1D(k[1]), replicate), "ndi.convolve1d(f, k[1], mode='nearest')", 1e-5],
  [() => f.convolve(Kernel2D.sobel("x")), "cv2.Sobel(f, -1, 1, 0)", 1e-6],
  [() => u.convolve(Kernel2D.sobel("y")), "cv2.Sobel(u, -1, 0, 1)", 0],
  [() => f.convolve(Kernel2D.scharr("y")), "cv2.Scharr(f, -1, 0, 1)", 1e-5],
  [() => f.convolve(Kernel2D.laplacian()), "cv2.Laplacian(f, -1)", 1e-6],
  [() => u.gradients().dy, "cv2.Sobel(u, cv2.CV_32F, 0, 1) / 8", 0],
  [() => u.gradients({ kernel: "scharr" }).dx, "cv2.Scharr(u, cv2.CV_32F, 1, 0) / 32", 0],
  [() => u.canny({ sigma: 0, low: 50, high: 150 }), "cv2.Canny(u, 50, 150, L2gradient=True)", 0],
  [() => u.canny({ sigma: 0, high: 100 }), "cv2.Canny(u, 50, 100, L2gradient=True)", 0],
  [() => u.threshold("otsu"), "cv2.threshold(u, 0, 255, cv2.THRESH_OTSU)[1]", 0],
  [() => [[u.otsuLevel()]], "[[cv2.threshold(u, 0, 255, cv2.THRESH_OTSU)[0]]]", 0],
  [() => u.threshold(100, { invert: true }), "cv2.threshold(u, 100, 255, cv2.THRESH_BINARY_INV)[1]", 0],
  [
    () => u.adaptiveThreshold(7, { offset: 2.5, ...replicate }),
    "cv2.adaptiveThreshold(u, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY, 7, 3)",
    0,
  ],
  [() => u.equalizeHistogram(), "cv2.equalizeHist(u)", 0],
  [() => [u.histogram().counts], "[np.bincount(u.ravel(), minlength=256)]", 0],
  [() => [f.histogram({ bins: 17 }).counts], "[np.histogram(f, 17, (0, 1))[0]]", 0],
  [() => f.medianBlur(5, replicate), "cv2.medianBlur(f, 5)", 0],
  [() => u.medianBlur(21, replicate), "cv2.medianBlur(u, 21)", 0],
  [() => u.erode(7), "cv2.erode(u, np.ones((7, 7)))", 0],
  [() => u.close(5), "cv2.morphologyEx(u, cv2.MORPH_CLOSE, np.ones((5, 5)))", 0],
  [() => f.resize(200, 90), "cv2.resize(f, (200, 90))", 1e-5],
  [() => f.resize(30, 100, { interpolation: "linear" }), "cv2.resize(f, (30, 100))", 1e-5],
  [() => f.resize(30, 17), "cv2.resize(f, (30, 17), interpolation=cv2.INTER_AREA)", 1e-6],
  [() => f.resize(2, 1), "cv2.resize(f, (2, 1), interpolation=cv2.INTER_AREA)", 1e-6],
  [
    () => f.resize(150, 40, { interpolation: "cubic" }),
    "cv2.resize(f, (150, 40), interpolation=cv2.INTER_CUBIC)",
    1e-5,
  ],
  [() => u.resize(249, 122, { interpolation: "nearest" }), "u.repeat(3, 1).repeat(2, 0)", 0],
  [() => u.pyramidDown(), "cv2.pyrDown(u)", 0],
  [() => f.pyramid(3)[2], "cv2.pyrDown(cv2.pyrDown(f))", 1e-6],
  [() => f.pyramidUp(), "cv2.pyrUp(f)", 1e-6],
  [() => color.gray(), "cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY)", 1e-6],
  [() => stacked(color.gaussianBlur(1).split()), "planes(cv2.GaussianBlur(color, (7, 7), 1))", 1],
  [() => stacked(color.resize(50, 31).split()), "planes(cv2.resize(color, (50, 31)))", 1],
  [() => stacked(color.toColorSpace("hsv")), "planes(cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV) / [360, 1, 1])", 1e-5],
  [() => stacked(color.toColorSpace("ycbcr")), "planes(cv2.cvtColor(rgb, cv2.COLOR_RGB2YCrCb)[..., [0, 2, 1]])", 1e-3],
  // OpenCV interpolates Lab in a table.
  [() => stacked(color.toColorSpace("lab")), "planes(cv2.cvtColor(rgb, cv2.COLOR_RGB2Lab))", 0.5],
];

describe.skipIf(!python)("agrees with OpenCV, SciPy and NumPy", () => {
  let answers = {};
  beforeAll(() => {
    const program = `
import json, sys, cv2, numpy as np, scipy.ndimage as ndi
given = json.load(sys.stdin)
f, u, k = np.float32(given["f"]), np.uint8(given["u"]), np.array(given["k"])
color = np.dstack(np.uint8(given["color"]))
rgb = np.float32(color / 255)
planes = lambda image: np.vstack(np.moveaxis(image, 2, 0))
print(json.dumps({code: np.asarray(eval(code)).tolist() for code in given["codes"]}))`;
    answers = python(program, { f, u, k, color: color.split(), codes: CASES.map(([, code]) => code) });
  });

  test.each(CASES.map(([ours, code, tolerance]) => [code, ours, tolerance]))("%s", (code, ours, tolerance) => {
    expect(new Set(answers[code].flat()).size + Number(answers[code].length === 1)).toBeGreaterThan(1);
    expectClose(ours(), answers[code], tolerance);
  });
});
