import { beforeAll, describe, test } from "vitest";
import { Channel, measureRegions, readImage } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { expectClose } from "./support.ts";

const python = pythonWith("cv2", "scipy", "skimage");

const SHAPES = ["label", "area", "x", "y", "left", "top", "width", "height", "perimeter", "majorAxis", "minorAxis"];
const OTHERS = ["eccentricity", "solidity", "mean", "std", "min", "max", "sum"];
const measured = (labels, intensity) => measureRegions(labels, { intensity }).toMatrix([...SHAPES, ...OTHERS]);
/** As a point on a circle, where ±π/2 meet, and at its centre for a region without a direction. */
const directions = (labels) =>
  [...measureRegions(labels)].map((r) => [Math.cos, Math.sin].map((f) => r.eccentricity ** 2 * f(2 * r.orientation)));
const inReadingOrder = (points) => points.map((p) => [p.y, p.x]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);

/** Ours, the peer's, and the largest difference allowed. */
const CASES = [
  [({ mask }) => mask.label(), "ndi.label(mask, np.ones((3, 3)))[0]", 0],
  [({ mask }) => mask.label({ connectivity: 4 }), "ndi.label(mask)[0]", 0],
  [({ mask }) => mask.fillHoles(), "255 * ndi.binary_fill_holes(mask)", 0],
  [({ mask }) => mask.removeSmallObjects(30), "255 * morphology.remove_small_objects(mask, 30, 2)", 0],
  [({ mask }) => mask.removeSmallObjects(9, { connectivity: 4 }), "255 * morphology.remove_small_objects(mask, 9)", 0],
  [({ cells }) => cells.removeBorderObjects(), "segmentation.clear_border(cells)", 0],
  [({ depth }) => depth, "np.float32(ndi.distance_transform_edt(mask))", 0],
  [({ smooth }) => inReadingOrder(smooth.localMaxima()), "peaks(smooth)", 0],
  [({ smooth }) => inReadingOrder(smooth.localMaxima({ distance: 5, threshold: 0.3 })), "peaks(smooth, 5, 0.3)", 0],
  [({ cells }) => cells, "segmentation.watershed(-depth, markers, mask=mask)", 0],
  [({ smooth, seeds }) => smooth.watershed(seeds), "segmentation.watershed(smooth, markers)", 0],
  [
    ({ smooth, seeds }) => smooth.watershed(seeds, { connectivity: 8 }),
    "segmentation.watershed(smooth, markers, 2)",
    0,
  ],
  [({ cells, gray }) => measured(cells, gray), "measured(cells)", 1e-6],
  [({ mask, gray }) => measured(mask.label(), gray), "measured(measure.label(mask))", 1e-6],
  [({ cells }) => directions(cells), "directions(cells)", 1e-9],
  [({ gray }) => gray.matchTemplate(gray.block(40, 50, 25, 18)), "feature.match_template(1.0 * gray, patch)", 1e-6],
  [({ gray }) => gray.matchTemplate(gray.block(40, 50, 25, 18)), "cv2.matchTemplate(gray, patch, 5)", 5e-3],
];

const PROGRAM = `
import json, sys, cv2, numpy as np, scipy.ndimage as ndi
from skimage import feature, measure, morphology, segmentation
given = json.load(sys.stdin)
gray, mask, cells, smooth, depth = (np.array(given[name]) for name in ["gray", "mask", "cells", "smooth", "depth"])
gray, mask = np.uint8(gray), mask > 0
patch = gray[40:65, 50:68]
markers = np.zeros_like(cells)
for label, (x, y) in enumerate(given["seeds"], 1): markers[y, x] = label
peaks = lambda *given: sorted(feature.peak_local_max(*given, exclude_border=False).tolist())
def row(r):
    top, left, bottom, right = r.bbox
    values = gray[r.slice][r.image]
    return [r.label, r.area, *r.centroid[::-1], left, top, right - left, bottom - top, r.perimeter, r.axis_major_length,
        r.axis_minor_length, r.eccentricity, r.solidity, values.mean(), values.std(), values.min(), values.max(), values.sum()]
measured = lambda labels: [row(r) for r in measure.regionprops(labels)]
def direction(r):
    (xx, xy), (_, yy) = r.inertia_tensor
    # With equal variances, scikit-image 0.19 mirrors the angle.
    angle = np.pi / 2 - r.orientation if xx != yy else -np.sign(xy) * np.pi / 4
    return [r.eccentricity ** 2 * f(2 * angle) for f in (np.cos, np.sin)]
directions = lambda labels: [direction(r) for r in measure.regionprops(labels)]
print(json.dumps([np.asarray(eval(code), float).tolist() for code in given["codes"]]))`;

function agreesOn(picture) {
  let [ours, theirs] = [{}, []];
  beforeAll(() => {
    const gray = picture();
    const mask = gray.threshold("otsu");
    const depth = mask.distanceTransform();
    const seeds = depth.gaussianBlur(1).localMaxima({ distance: 5 });
    const smooth = gray.convert("f64").gaussianBlur(2);
    ours = { gray, mask, depth, seeds, smooth, cells: depth.neg().watershed(seeds, { mask }) };
    theirs = python(PROGRAM, { ...ours, codes: CASES.map(([, code]) => code) });
  }, 120_000);
  test.each(CASES.map(([compute, code, tolerance], index) => [code, compute, tolerance, index]))(
    "%s",
    (_, compute, tolerance, index) => expectClose(compute(ours), theirs[index], tolerance),
  );
}

describe.skipIf(!python)("ragged blobs", () => {
  const noise = Channel.random(110, 150, { seed: 1 });
  agreesOn(() => noise.gaussianBlur(3).add(noise.mul(0.06)).convert("u8", { stretch: "both" }));
});

describe.skipIf(!python || !hasShared)("stained nuclei", () => {
  agreesOn(() => readImage(sharedPath("data/cells/nuclei.tif")).split()[0]);
});
