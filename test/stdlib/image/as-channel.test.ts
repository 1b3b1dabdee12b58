import { expect, test } from "vitest";
import { detectCorners, detectFeatures, EllipseExtractor, Image, LkTracker } from "../../../stdlib/index.ts";

const image = Image.create(120, 100, { model: "rgb" })
  .drawCircle([35, 50], 20, { fill: true, color: "orange" })
  .drawRect({ x: 65, y: 35, width: 25, height: 30 }, { fill: true, color: "white" });

test.each([
  ["detectCorners", (picture) => detectCorners(picture)],
  ["detectFeatures", (picture) => detectFeatures(picture).points],
  ["LkTracker", (picture) => new LkTracker().start(picture)],
  ["EllipseExtractor", (picture) => new EllipseExtractor().extract(picture)],
])("%s takes a colour image as its grey channel", (_, find) => {
  expect(find(image).length).toBeGreaterThan(0);
  expect(find(image)).toEqual(find(image.gray()));
});
