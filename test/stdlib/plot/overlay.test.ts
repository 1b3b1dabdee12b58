import { expect, test } from "vitest";
import { Channel, mat, overlay, ShapeError } from "../../../stdlib/index.ts";
import { blue, drawn, red, wordsOf } from "./support.ts";

const night = () => Channel.zeros(32, 64);
const near = (value) => expect.closeTo(value, -0.6);

test("a point is drawn on the centre of its pixel, in an enlarged picture", () => {
  const channel = night();
  channel.set(20, 10, 1);
  const pixel = drawn(overlay(channel)).where((r) => r > 128);
  expect(pixel).toMatchObject({ count: 64, x: near(84), y: near(164) });
  const dot = drawn(overlay(channel).points([[10, 20], null], { color: "red" })).where(red);
  expect(Math.hypot(dot.x - pixel.x, dot.y - pixel.y)).toBeLessThan(0.2);
});

test("outlines close around each label, through its border pixels, in their panel", () => {
  const labels = night();
  labels.block(4, 10, 9, 11).fill(3);
  labels.block(4, 21, 9, 5).fill(8);
  const picture = drawn(overlay(night()).outlines(labels, { color: "red", lineWidth: 4 }));
  const isRedAt = (x, y) => red(...picture.at(8 * x + 4, 8 * y + 4));
  expect([9, 10, 11, 19, 20, 21, 22, 25, 26].filter((x) => isRedAt(x, 8))).toEqual([10, 20, 21, 25]);
  expect([isRedAt(10, 5), isRedAt(15, 4), isRedAt(15, 12)]).toEqual([true, true, true]);
  const pair = overlay([Channel.zeros(8, 90), night()]);
  const second = drawn(pair.outlines(labels, { color: "red", panel: 1 }));
  expect(second.where(red).left).toBeGreaterThan(second.width / 2);
  expect(() => pair.outlines(labels)).toThrow(ShapeError);
});

test("an ellipse turns from x toward y", () => {
  const ellipse = { center: [31.5, 15.5], a: 12, b: 4, angle: Math.PI / 4 };
  const picture = drawn(overlay(night()).ellipses([ellipse], { color: "red", lineWidth: 4 }));
  const tip = Math.round((8 * 12) / Math.SQRT2);
  expect(picture.at(256 + tip, 128 + tip)).toEqual([255, 0, 0, 255]);
  expect(picture.at(256 + tip, 128 - tip)).toEqual([0, 0, 0, 255]);
});

test("matches end in the second picture, and `indices` picks among them", () => {
  const pair = overlay([night(), night()]);
  const [from, to] = [
    [
      [5, 5],
      [5, 28],
    ],
    [
      [40, 10],
      [60, 28],
    ],
  ];
  const line = drawn(pair.matches(from, to, { indices: [0], color: "red", lineWidth: 4 })).where(red);
  const end = drawn(pair.points([to[0]], { panel: 1, size: 4, color: "blue" })).where(blue);
  expect(line).toMatchObject({ right: near(end.right), bottom: near(end.bottom) });
  expect(() => pair.matches(from, [])).toThrow(ShapeError);
  expect(() => pair.matches(from, to, { indices: [2] })).toThrow("Match 2 is out of range");
  expect(() => pair.points(from, { panel: 2 })).toThrow("Panel 2 is out of range");
});

test("a track ends where its point was lost", () => {
  const tracks = overlay(night()).tracks([[[5, 5]], [[25, 5]], [null]], { color: "red", lineWidth: 2 });
  expect(drawn(tracks).where(red)).toMatchObject({ left: near(44), right: near(204) });
  expect(String(tracks)).toBe("Overlay: picture 64×32, 1 track");
});

test("marks far outside leave the picture's size alone", () => {
  const figure = overlay(night()).lines(
    [
      [
        [-1e300, 15.5],
        [1e300, 15.5],
      ],
    ],
    { color: "red", lineWidth: 2 },
  );
  const picture = drawn(figure);
  expect(picture).toMatchObject({ width: 512, height: 256 });
  expect(picture.where(red).y).toBeCloseTo(128, 0);
});

test("a stretched picture says so", () => {
  expect(wordsOf(overlay(Channel.from([[-2, 6]])))).toEqual(["stretched from -2 to 6"]);
  expect(wordsOf(overlay([night(), Channel.from([[-2, 6]])]))).toEqual(["panel 1: stretched from -2 to 6"]);
});

test("points may be the rows of a matrix", () => {
  const points = [
    [5, 5],
    [9, 30],
    [40, 10],
  ];
  const marked = (list) => overlay(night()).points(list).lines([list, list]).matches(list, list).toSVG();
  expect(marked(mat(points))).toBe(marked(points));
  expect(() => marked(mat([[1, 2, 3]]))).toThrow("needs 2 coordinates, but has 3");
});
