import { expect, test } from "vitest";
import { Matrix, ShapeError, scatter3d, surface3d } from "../../../stdlib/index.ts";
import { blue, drawn, lime, red, wordsOf } from "./support.ts";

const tripod = scatter3d([[1, 0, 0]], { color: "red", size: 10, width: 400, height: 300 })
  .scatter([[0, 1, 0]], { color: "lime", size: 10 })
  .scatter([[0, 0, 1]], { color: "blue", size: 10 });

function seen(view) {
  const picture = drawn(tripod.with(view));
  return { x: picture.where(red), y: picture.where(lime), z: picture.where(blue) };
}

test("from the x axis, y points right and z up", () => {
  const { x, y, z } = seen({ azimuth: 0, elevation: 0 });
  expect(y.x - x.x).toBeGreaterThan(100);
  expect(x.y - z.y).toBeGreaterThan(100);
  expect([y.y, z.x]).toEqual([expect.closeTo(x.y, 0), expect.closeTo(x.x, 0)]);
});

test("from above it is a map, and zoom scales it", () => {
  const above = { azimuth: -Math.PI / 2, elevation: Math.PI / 2 };
  const [full, half] = [seen(above), seen({ ...above, zoom: 0.5 })];
  expect(full.x.x - full.z.x).toBeCloseTo(full.z.y - full.y.y, 0);
  expect((half.x.x - half.z.x) / (full.x.x - full.z.x)).toBeCloseTo(0.5, 1);
});

test("a surface hides what is behind it, whichever was added first", () => {
  const sheet = surface3d(Matrix.zeros(3, 3), { color: "silver", width: 300, height: 300 })
    .scatter([[1, 1, 1]], { color: "red" })
    .scatter([[1, 1, -1]], { color: "blue" });
  const visible = (elevation) => [red, blue].map((color) => drawn(sheet.with({ elevation })).where(color).count > 0);
  expect(visible(1.4)).toEqual([true, false]);
  expect(visible(-1.4)).toEqual([false, true]);
});

test("a surface takes the place of its columns and rows from x and y", () => {
  const figure = surface3d(Matrix.identity(2), { x: [100, 200], y: [-5, 5], zLabel: "height" });
  expect(wordsOf(figure)).toEqual(expect.arrayContaining(["140", "-2", "height"]));
});

test("bad input is refused", () => {
  expect(() => scatter3d([[1, 2]])).toThrow(ShapeError);
  expect(() => surface3d([[1, 2]])).toThrow("at least 2×2");
  expect(() => surface3d(Matrix.identity(2), { x: [1] })).toThrow("2 columns");
  expect(() => tripod.with({ elevation: 30 })).toThrow("in radians");
  expect(() => tripod.with({ zoom: 0 })).toThrow("zoom");
});

test("points may be objects", () => {
  expect(scatter3d([{ x: 1, y: 2, z: 3 }]).description).toEqual(scatter3d([[1, 2, 3]]).description);
});
