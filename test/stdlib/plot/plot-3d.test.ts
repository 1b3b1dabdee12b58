import { expect, test } from "vitest";
import {
  Camera,
  EuclideanTransform3D,
  Matrix,
  plot3d,
  ShapeError,
  scatter3d,
  surface3d,
} from "../../../stdlib/index.ts";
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

test("center is the point in the middle of the picture, from any side", () => {
  const places = [0, 2].map((azimuth) => seen({ azimuth, center: [1, 0, 0], zoom: 3 }).x);
  expect(places[0].x).toBeCloseTo(200, 0);
  expect([places[1].x, places[1].y]).toEqual([expect.closeTo(places[0].x, 0), expect.closeTo(places[0].y, 0)]);
});

test("a line joins its points but not across a gap, and points have colours of their own", () => {
  const ends = [
    [0, 0, 0],
    [1, 1, 1],
  ];
  const picture = drawn(plot3d(ends, { color: "blue" }).scatter(ends, { color: ["red", "lime"], size: [20, 40] }));
  const [from, to] = [red, lime].map(picture.where);
  expect(picture.at(Math.floor((from.x + to.x) / 2), Math.floor((from.y + to.y) / 2))).toEqual([0, 0, 255, 255]);
  expect(to.count / from.count).toBeCloseTo(4, 0);
  expect(drawn(plot3d([ends[0], [Number.NaN, 0, 0], ends[1]], { color: "blue" })).where(blue).count).toBeLessThan(10);
});

test("a camera's pyramid ends in the corners of its picture, and a frame's axes are those of its pose", () => {
  const camera = new Camera({ fx: 400, fy: 500, cx: 320, cy: 240 });
  const pose = new EuclideanTransform3D({ rotation: { vector: [0.3, -1, 0.5] }, translation: [1, 2, 3] });
  const [pyramid, ...axes] = scatter3d([])
    .cameras([pose], { camera, size: 2 })
    .axes([pose], { size: 5 })
    .description.layers.slice(1);
  const pointsOf = ({ xs, ys, zs }) => Array.from(xs, (x, i) => [x, ys[i], zs[i]]).slice(0, -1);
  const whole = (point) =>
    point
      .toArray()
      .map((part) => Math.round(part) + 0)
      .join();
  const ahead = pointsOf(pyramid).filter((point) => Math.abs(pose.apply(point).z - 2) < 1e-9);
  expect(new Set(camera.project(ahead, pose).map(whole))).toEqual(
    new Set(["0,0", "640,0", "640,480", "0,480", "320,-120"]),
  );
  expect(axes.map((axis) => pose.apply(pointsOf(axis)).map(whole))).toEqual([
    ["0,0,0", "5,0,0"],
    ["0,0,0", "0,5,0"],
    ["0,0,0", "0,0,5"],
  ]);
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
