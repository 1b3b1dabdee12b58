import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Sandbox } from "../../../dist/index.js";
import { pythonWith } from "../../support/python.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { bestOf, type Row } from "../harness.ts";

const JOBS = [
  ["label", "mask.label()", "SciPy", "ndi.label(mask, np.ones((3, 3)))"],
  ["fill holes", "mask.fillHoles()", "SciPy", "ndi.binary_fill_holes(mask)"],
  ["distance transform", "mask.distanceTransform()", "SciPy", "ndi.distance_transform_edt(mask)"],
  [
    "remove small objects",
    "mask.removeSmallObjects(30)",
    "scikit-image",
    "morphology.remove_small_objects(mask, 30, 2)",
  ],
  ["remove border objects", "cells.removeBorderObjects()", "scikit-image", "segmentation.clear_border(cells)"],
  ["local maxima", "depth.localMaxima({ distance: 5 })", "scikit-image", "feature.peak_local_max(depth, 5)"],
  [
    "watershed in a mask",
    "relief.watershed(markers, { mask })",
    "scikit-image",
    "segmentation.watershed(relief, markers, mask=mask)",
  ],
  ["watershed of all pixels", "gray.watershed(markers)", "scikit-image", "segmentation.watershed(gray, markers)"],
  [
    "measure regions",
    "measureRegions(cells, { intensity: gray })",
    "scikit-image",
    "measure.regionprops_table(cells, gray, COLUMNS)",
  ],
  [
    "match a 32×32 template",
    "gray.matchTemplate(gray.block(40, 50, 32, 32))",
    "scikit-image",
    "feature.match_template(gray, gray[40:72, 50:82])",
  ],
];

const PEER = `
import json, sys, timeit, numpy as np, scipy.ndimage as ndi
from skimage import feature, measure, morphology, segmentation
given = json.load(sys.stdin)
gray, mask, depth, markers, cells = (np.load(f"{given['folder']}/{name}.npy") for name in "gray mask depth markers cells".split())
mask, relief = mask > 0, -depth
COLUMNS = """label area centroid bbox perimeter axis_major_length axis_minor_length orientation eccentricity solidity
    intensity_mean intensity_min intensity_max""".split()
print(json.dumps([1e3 * min(timeit.repeat(lambda: eval(code), number=1, repeat=given["runs"])) for code in given["codes"]]))`;

/** The picture of nuclei, alone and as ten tiles. */
export default async function* (): AsyncGenerator<Row> {
  if (!hasShared) return;
  const folder = mkdtempSync(join(tmpdir(), "gluepad-bench-"));
  const path = sharedPath("data/cells/nuclei.tif");
  const sandbox = await Sandbox.create({ allowRead: [path], allowWrite: [folder], globals: { path, folder } });
  try {
    for (const [across, down, runs] of [
      [1, 1, 10],
      [5, 2, 3],
    ]) {
      await sandbox.evaluate(`
        const strip = Channel8.hstack(Array(${across}).fill(readImage(path).split()[0]))
        const gray = Channel8.vstack(Array(${down}).fill(strip)), mask = gray.threshold("otsu")
        const depth = mask.distanceTransform(), relief = -depth
        const markers = depth.threshold(4).label(), cells = relief.watershed(markers, { mask })
        for (const [name, data] of Object.entries({ gray, mask, depth, markers, cells })) writeMatrix(folder + "/" + name + ".npy", data)`);
      const times = pythonWith("scipy", "skimage")?.(PEER, { folder, runs, codes: JOBS.map((job) => job[3]) });
      for (const [index, [job, code, name]] of JOBS.entries()) {
        const ours = await bestOf(runs, () => sandbox.evaluate(`void ${code}`));
        const peer = times && { name, value: times[index] };
        yield { job: `${job}, ${512 * across}×${512 * down}`, unit: "ms", ours, peer, target: peer && { atMost: 2 } };
      }
    }
  } finally {
    await sandbox.dispose();
    rmSync(folder, { recursive: true });
  }
}
