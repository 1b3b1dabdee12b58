import fc from "fast-check";
import { expect, test } from "vitest";
import { Channel, Channel8, Channel16, Ellipse, Image, Matrix } from "../../../stdlib/index.ts";
import { forAll, sketch } from "./support.ts";

const blank = (rows = 5, cols = 7) => Channel8.zeros(rows, cols);

test.each([
  [
    (c) => c.drawPoint([1, 2]).drawPoint([4, 2], { lineWidth: 3 }),
    ["       ", "   ### ", " # ### ", "   ### ", "       "],
  ],
  [(c) => c.drawLine([0, 0], [6, 2]), ["##     ", "  ###  ", "     ##", "       ", "       "]],
  [(c) => c.drawLine([-9, 2], [99, 2], { lineWidth: 2 }), ["       ", "#######", "#######", "       ", "       "]],
  [
    (c) =>
      c.drawPolyline([
        [0, 0],
        [4, 0],
        [0, 4],
      ]),
    ["#####  ", "   #   ", "  #    ", " #     ", "#      "],
  ],
  [
    (c) =>
      c.drawPolygon([
        [0, 0],
        [4, 0],
        [0, 4],
      ]),
    ["#####  ", "#  #   ", "# #    ", "##     ", "#      "],
  ],
  [
    (c) =>
      c.drawPolygon(
        [
          [0, 0],
          [4, 0],
          [0, 4],
        ],
        { fill: true },
      ),
    ["#####  ", "####   ", "###    ", "##     ", "#      "],
  ],
  [(c) => c.drawRect({ x: 1, y: 1, width: 5, height: 3 }), ["       ", " ##### ", " #   # ", " ##### ", "       "]],
  [
    (c) => c.drawRect({ x: 5, y: -1, width: 5, height: 3 }, { fill: true }),
    ["     ##", "     ##", "       ", "       ", "       "],
  ],
  [(c) => c.drawCircle([3, 2], 2), ["  ###  ", " #   # ", " #   # ", " #   # ", "  ###  "]],
  [(c) => c.drawCircle([3, 2], 2, { fill: true }), ["   #   ", "  ###  ", " ##### ", "  ###  ", "   #   "]],
])("%s", (draw, expected) => {
  expect(sketch(draw(blank()))).toEqual(expected.map((row) => row.replaceAll(" ", ".")));
});

test("a filled ellipse covers the pixels whose centres it holds, and an outline stays near the curve", () => {
  const real = (min, max) => fc.integer({ min: 97 * min, max: 97 * max }).map((n) => n / 97 + 1e-3);
  forAll(
    [real(-5, 25), real(-5, 25), real(1, 15), real(1, 15), real(-4, 4)],
    (x, y, a, b, angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const inside = (margin) =>
        Channel8.fromFunction(
          20,
          20,
          (row, col) =>
            255 *
            (Math.hypot(
              ((col - x) * cos + (row - y) * sin) / (a + margin),
              ((row - y) * cos - (col - x) * sin) / (b + margin),
            ) <=
              1),
        );
      const shape = { center: [x, y], a, b, angle };
      expect(sketch(blank(20, 20).drawEllipse(shape, { fill: true }))).toEqual(sketch(inside(0)));
      const outline = blank(20, 20).drawEllipse(shape);
      expect(outline.sub(inside(0.5).sub(inside(-0.9))).max()).toBe(0);
    },
    60,
  );
});

test("clipping changes nothing inside the picture", () => {
  const point = fc.tuple(fc.integer({ min: -20, max: 30 }), fc.integer({ min: -20, max: 30 }));
  forAll(
    [point, point, fc.constantFrom(1, 2, 5)],
    (from, to, lineWidth) => {
      const [movedFrom, movedTo] = [from, to].map(([x, y]) => [x + 25, y + 25]);
      const whole = blank(60, 60).drawLine(movedFrom, movedTo, { lineWidth });
      expect(sketch(blank(10, 10).drawLine(from, to, { lineWidth }))).toEqual(sketch(whole.block(25, 25, 10, 10)));
    },
    60,
  );
});

test("a path may be a matrix with a point in each row", () => {
  expect(
    sketch(
      blank(2, 3).drawPolyline(
        Matrix.from([
          [0, 0],
          [2, 0],
          [2, 1],
        ]),
      ),
    ),
  ).toEqual(["###", "..#"]);
});

test("shapes far larger than the picture cost only its pixels", () => {
  expect(blank().drawLine([-1e9, 1], [1e9, 1]).sum()).toBe(7 * 255);
  expect(blank().drawCircle([0, 0], 1e9, { fill: true }).min()).toBe(255);
});

test("colours are in the picture's own values, white by default", () => {
  expect([Channel, Channel16].map((Class) => Class.zeros(1, 1).drawPoint([0, 0]).get(0, 0))).toEqual([1, 65_535]);
  const painted = (model, color) => Image.create(1, 1, { model }).drawPoint([0, 0], { color }).at([0, 0]);
  expect([painted("rgba", "red"), painted("rgb", 7), painted("gray", "red"), painted("cmyk", "yellow")]).toEqual([
    [255, 0, 0, 255],
    [7, 7, 7],
    [76],
    [0, 0, 255, 0],
  ]);
});

test("an image is drawn on as its channels are, and takes a fitted ellipse", () => {
  const ellipse = Ellipse.fit([
    [1, 4],
    [9, 4],
    [5, 1],
    [5, 7],
    [8, 6],
  ]);
  const draw = (picture) =>
    picture
      .drawEllipse(ellipse)
      .drawCircle([2, 2], 2)
      .drawRect({ x: 6, y: 6, width: 3, height: 3 })
      .drawPolygon([
        [0, 9],
        [3, 9],
        [0, 6],
      ])
      .drawPolyline([
        [9, 0],
        [7, 0],
      ]);
  expect(draw(Image.create(10, 10)).equals(Image.from(draw(blank(10, 10)), { model: "rgb" }))).toBe(true);
});

test.each([
  [() => blank().drawLine([0, 0], [Number.NaN, 1]), /finite/],
  [() => blank().drawCircle([0, 0], -1), /radius/],
  [() => blank().drawPoint([0, 0], { lineWidth: 0 }), /line width/],
  [() => blank().drawPoint([0, 0], { color: [1, 2, 3] }), /1 value, not 3/],
])("refuses %s", (call, message) => {
  expect(call).toThrow(message);
});

test("a dot of any width covers the pixel nearest to it", () => {
  for (const lineWidth of [1, 1.1, 1.3, 2, 3]) {
    for (const shift of [0, 0.3, 0.45, 0.5, 0.7]) {
      const [x, y] = [3 + shift, 2 + shift];
      expect(
        blank()
          .drawPoint([x, y], { lineWidth })
          .at([Math.round(x), Math.round(y)]),
      ).toBe(255);
    }
  }
});
