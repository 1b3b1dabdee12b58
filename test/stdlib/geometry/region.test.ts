import { expect, it } from "vitest";
import { Random } from "../../../stdlib/core/random.ts";
import { Region } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { expectClose, failure, plain, rows } from "./support.ts";

const python = pythonWith("cv2");
const random = new Random(1);
const masks = Array.from({ length: 150 }, () => {
  const [width, density] = [1 + random.below(16), random.uniform()];
  return Array.from({ length: 1 + random.below(16) }, () =>
    Array.from({ length: width }, () => (random.uniform() < density ? 255 : 0)),
  );
});

it("gives the three forms of a ring", () => {
  const ring = Region.fromMask(rows("0 1 1 1; 0 1 0 1; 0 1 1 1"));
  expect(plain(ring.areaPoints())).toEqual(rows("1 0; 2 0; 3 0; 1 1; 3 1; 1 2; 2 2; 3 2"));
  expect(plain(ring.inOutPoints())).toEqual(rows("1 0; 3 0; 1 1; 1 1; 3 1; 3 1; 1 2; 3 2"));
  expect(ring.borderPoints().map(plain)).toEqual([
    rows("1 0; 2 0; 3 0; 3 1; 3 2; 2 2; 1 2; 1 1"),
    rows("3 1; 2 0; 1 1; 2 2"),
  ]);
  expect([ring.contains([1.2, 0.9]), ring.contains([2, 1])]).toEqual([true, false]);
  expect(`${ring}`).toBe("Region { area: 8, x: 1, y: 0, width: 3, height: 3 }");
});

it("comes back unchanged through every form, whatever its holes and islands", () => {
  for (const mask of masks) {
    const region = Region.fromMask(mask);
    const size = { width: mask[0].length, height: mask.length };
    for (const copy of [
      Region.fromAreaPoints([...region.areaPoints().reverse(), ...region.inOutPoints()]),
      Region.fromInOutPoints(region.inOutPoints().reverse()),
      Region.fromBorderPoints(region.borderPoints()),
    ]) {
      expect(copy.toMask(size).toArray()).toEqual(mask);
      expect(copy.equals(region)).toBe(true);
    }
  }
});

it.skipIf(!python)("has OpenCV's components, measures and borders", () => {
  const expected = python(
    `
import json, sys, cv2, numpy as np
results = []
for mask in json.load(sys.stdin):
  mask = np.uint8(mask)
  parts = []
  for connectivity in (4, 8):
    count, labels, stats, centroids = cv2.connectedComponentsWithStats(mask, connectivity=connectivity)
    order = sorted(range(1, count), key=lambda label: np.argmax(labels == label))
    parts.append([[*stats[label].tolist(), *centroids[label]] for label in order])
  borders = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]
  results.append([parts, [border[:, 0].tolist() for border in borders]])
print(json.dumps(results))`,
    masks,
  );
  const unordered = (borders) => borders.map((border) => border.map(String).sort().join(" ")).sort();
  for (const [i, mask] of masks.entries()) {
    const region = Region.fromMask(mask);
    const parts = [4, 8].map((connectivity) =>
      region
        .components({ connectivity })
        .map((part) => [...Object.values(part.boundingBox), part.area, ...part.centroid]),
    );
    expectClose(parts, expected[i][0]);
    expect(unordered(region.borderPoints().map(plain))).toEqual(unordered(expected[i][1]));
  }
});

it("fills polygons, and sorts points and components", () => {
  expect(Region.fromBorderPoints([rows("0 0; 10 0; 0 10")]).area).toBe(66);
  expect(Region.fromBorderPoints([rows("0 0; 9 0; 9 9; 0 9"), rows("2 2; 6 2; 6 6; 2 6")]).area).toBe(100 - 9);
  expect(plain(Region.sortPoints(rows("0 2; 5 1; 3.5 1")))).toEqual(rows("3.5 1; 5 1; 0 2"));
  const parts = Region.fromMask(rows("1 0 1 1 1 0 1 1")).components({ sortBy: "area" });
  expect(parts.map(({ area }) => area)).toEqual([3, 2, 1]);
  expect(parts[0].equals(parts[1])).toBe(false);
});

it("shows a window of a region anywhere, and loses no pixel unasked", () => {
  const region = Region.fromAreaPoints(rows("-1 -1; 0 0; 1 0"));
  expect(region.toMask(region.boundingBox).toArray()).toEqual(rows("255 0 0; 0 255 255"));
  expect(region.toMask({ x: 1, y: 0, width: 2 }).toArray()).toEqual(rows("255 0"));
  expect(() => region.toMask()).toThrow(failure("RangeError", /negative coordinates/));
  expect(Region.fromAreaPoints(rows("-9e8 0; 9e8 9e8")).borderPoints()).toHaveLength(2);
});

it("names what is wrong with its input", () => {
  expect(() => Region.fromAreaPoints(rows("0 0; 1.5 0"))).toThrow(/points\[1\] must be a whole number/);
  expect(() => Region.fromInOutPoints(rows("0 0; 3 0; 1 4"))).toThrow(/Row 4 has an odd number/);
  expect(() => Region.fromMask([[0]]).centroid).toThrow(/empty region has no centroid/);
  expect(() => Region.fromMask([[1]]).components({ connectivity: 6 })).toThrow(/4 or 8, not 6/);
});
