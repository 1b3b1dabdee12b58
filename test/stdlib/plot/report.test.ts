import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  barPlot,
  Channel,
  Channel8,
  contourPlot,
  flowPlot,
  heatmap,
  Image,
  inspectPixels,
  Matrix,
  overlay,
  plot,
  ShapeError,
  scatter,
  subplots,
} from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { blue, drawn, lime, red, textsOf, wordsOf } from "./support.ts";

const skimage = pythonWith("skimage");
const SMALL = { width: 300, height: 260 };
const [DARKEST, LIGHTEST] = [
  [68, 1, 84],
  [253, 231, 37],
];
const exactly =
  (color) =>
  (...parts) =>
    parts.every((part, k) => Math.abs(part - color[k]) <= 1);

/** The middle and the bounds of what `matches`, in the units that a reader takes from the tick labels. */
function readOff(figure, matches, { yLog = false } = {}) {
  const found = drawn(figure).where(matches);
  const reader = (anchor, placeOf, spaced) => {
    const ticks = textsOf(figure).filter((one) => one.anchor === anchor && !Number.isNaN(+one.text));
    const [first, last] = [ticks[0], ticks.at(-1)];
    const slope = (spaced(+last.text) - spaced(+first.text)) / (placeOf(last) - placeOf(first));
    return (place) => spaced(+first.text) + (place - placeOf(first)) * slope;
  };
  // Text is placed by its baseline.
  const [xAt, yAt] = [
    reader("middle", ({ x }) => x, Number),
    reader("end", ({ y }) => y - 4.2, yLog ? Math.log10 : Number),
  ];
  return {
    x: xAt(found.x),
    y: yAt(found.y),
    left: xAt(found.left),
    right: xAt(found.right),
    top: yAt(found.top),
    bottom: yAt(found.bottom),
  };
}

/** To about two pixels on an axis of ten units. */
const about = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 0.7)]));
const TEN = { ...SMALL, xRange: [0, 10], yRange: [0, 10] };

describe("marks lie where the tick labels say", () => {
  const cone = Matrix.fromFunction(21, 41, (row, col) => Math.hypot(col / 4 - 6, row / 2 - 4));
  const places = (count) => Array.from({ length: count }, (_, i) => (10 * i) / (count - 1));
  const pink = (r, g, b) => r > 240 && g < 210 && b < 210;
  test.each([
    [
      "error bars",
      scatter([4], [5], { color: "red", xError: 2, yError: [[1], [3]] }),
      red,
      { left: 2, right: 6, bottom: 4, top: 8 },
    ],
    [
      "a band",
      plot([]).band([2, 7, 8], [3, 1, Number.NaN], [4, 20, 9], { color: "red" }),
      pink,
      { left: 2, right: 7, bottom: 1, top: 10 },
    ],
    ["a bar", barPlot([3, 8], [6, Number.NaN], { color: "red" }), red, { left: 1, right: 5, bottom: 0, top: 6 }],
    [
      "the second of two bars",
      barPlot(
        [3, 8],
        [
          [1, 1],
          [7, 0],
        ],
      ),
      (r, g, b) => r > 200 && g < 150 && b < 90,
      { left: 3, right: 5, top: 7 },
    ],
    [
      "a contour",
      contourPlot(cone, { x: places(41), y: places(21), levels: [3], color: "red" }),
      red,
      { left: 3, right: 9, bottom: 1, top: 7 },
    ],
    [
      "a contour over a heatmap",
      heatmap(cone, { x: places(41), y: places(21) }).contours(cone, { levels: [2], color: "red" }),
      red,
      { x: 6, y: 4 },
    ],
    [
      "an arrow",
      plot([]).arrows(
        [[1, 8], null],
        [
          [3, 6],
          [0, 0],
        ],
        { color: "red", scale: 2 },
      ),
      red,
      { left: 1, top: 8, right: 5, bottom: 4 },
    ],
    [
      "a flow",
      flowPlot([[3]], [[4]], { x: [2], y: [1], scale: 1, color: "red" }),
      red,
      { left: 2, bottom: 1, right: 5, top: 5 },
    ],
    [
      "uneven, falling cells",
      heatmap(
        [
          [0, 1, 0],
          [0, 0, 0],
        ],
        { x: [9, 7, 1], y: [6, 2], range: [0, 1] },
      ).with({ width: 400 }),
      exactly(LIGHTEST),
      { left: 4, bottom: 4 },
    ],
  ])("%s", (_, figure, matches, expected) => {
    expect(readOff(figure.with(TEN), matches)).toMatchObject(about(expected));
  });

  test("on a log axis cells meet at geometric means, and one at 0 is counted", () => {
    const figure = heatmap([[0], [0], [1], [0]], {
      ...SMALL,
      x: [1],
      y: [0, 1, 100, 1e4],
      yLog: true,
      colormap: "gray",
    });
    const pastTheBar = figure.scatter([1], [100], { color: "red" });
    expect(readOff(pastTheBar, red, { yLog: true }).y).toBeCloseTo(2, 1);
    const { x, y } = drawn(pastTheBar).where(red);
    const levels = [-45, -25, 25, 45].map((dy) => drawn(figure).at(Math.round(x), Math.round(y) + dy)[0]);
    expect(levels).toEqual([0, 255, 255, 0]);
    expect(wordsOf(figure)).toContain("1 value ≤ 0 left off the log axis");
  });

  test("rows run down unless they have a y, and yDown decides over both", () => {
    const runsDown = (figure) =>
      textsOf(figure)
        .filter(({ anchor }) => anchor === "end")
        .every((tick, i, all) => i === 0 || tick.y > all[i - 1].y);
    const field = Matrix.identity(3);
    const figures = [
      contourPlot(field),
      flowPlot(field, field),
      plot([1, 2], { yDown: true }),
      heatmap(field, { y: [1, 2, 3] }),
      heatmap(field, { yDown: false }),
    ];
    expect(figures.map(runsDown)).toEqual([true, true, true, false, false]);
  });
});

test.skipIf(!skimage)("contours have the segments of scikit-image, but for saddles, and none next to NaN", () => {
  const field = Matrix.fromFunction(12, 15, (row, col) =>
    row === 5 && col === 6 ? Number.NaN : Math.sin(row / 2) + Math.cos(col / 3 + row / 7),
  );
  const theirs = skimage(
    `import json, sys, numpy as np; from skimage.measure import find_contours
lines = find_contours(np.array(json.load(sys.stdin), float), 0.3)
print(json.dumps([[*a[::-1], *b[::-1]] for line in lines for a, b in zip(line.tolist(), line.tolist()[1:])]))`,
    field.toArray(),
  );
  const { xs, ys } = contourPlot(field, { levels: [0.3] }).description.layers[0].levels[0].segments;
  const ours = Array.from({ length: xs.length / 3 }, (_, i) => [xs[3 * i], ys[3 * i], xs[3 * i + 1], ys[3 * i + 1]]);
  const named = (segments) =>
    segments
      .map((ends) =>
        [0, 2]
          .map((at) => ends.slice(at, at + 2).map((v) => v.toFixed(9)))
          .sort()
          .join(),
      )
      .sort();
  expect(theirs.length).toBeGreaterThan(20);
  expect(named(ours)).toEqual(named(theirs));
});

test.each([0.4, 0.6])("at a saddle, the contour at %f cuts off the corners on the other side of the mean", (level) => {
  const { xs, ys } = contourPlot(Matrix.identity(2), { levels: [level] }).description.layers[0].levels[0].segments;
  const cutsDiagonalCorners = [0, 3].map((i) => Math.abs(xs[i] + xs[i + 1] - ys[i] - ys[i + 1]) < 1e-9);
  expect(cutsDiagonalCorners).toEqual([level > 0.5, level > 0.5]);
});

describe("each point's own look", () => {
  const three = (options) => scatter([2, 5, 8], [5, 5, 5], { ...TEN, size: 20, ...options });
  const middles = (figure) =>
    [...figure.toSVG().matchAll(/<circle .*?r="(.*?)" fill="(.*?)"/g)].map(([, r, fill]) => [2 * r, fill]);

  test.each([
    [
      { color: [10, Number.NaN, 30] },
      [
        [20, "#440154"],
        [20, "#fde725"],
      ],
    ],
    [
      { color: [-5, 1, 9], range: [0, 2], colormap: "gray" },
      [
        [20, "#000000"],
        [20, "#808080"],
        [20, "#ffffff"],
      ],
    ],
    [
      { color: ["red", "lime", "blue"], size: [4, Number.NaN, 9] },
      [
        [4, "#ff0000"],
        [9, "#0000ff"],
      ],
    ],
    [
      { color: Matrix.identity(3) },
      [
        [20, "#ff0000"],
        [20, "#00ff00"],
        [20, "#0000ff"],
      ],
    ],
    [
      { color: Matrix.identity(3).mul(128).cast("u8") },
      [
        [20, "#800000"],
        [20, "#008000"],
        [20, "#000080"],
      ],
    ],
  ])("%j", (options, expected) => {
    expect(middles(three(options))).toEqual(expected);
  });

  test("a PNG has the colours and sizes, and the colour bar tells the values", () => {
    const picture = drawn(three({ color: ["red", "lime", "blue"], size: [10, 20, 30] }));
    expect([red, lime, blue].map((color) => Math.round(Math.sqrt(picture.where(color).count / Math.PI)))).toEqual([
      5, 10, 15,
    ]);
    const figure = three({ color: [100, 200, 300], size: 0.1, colorLabel: "depth" });
    const labelAt = (text) => textsOf(figure).find((one) => one.text === text).y - 4.2;
    expect(drawn(figure).where(exactly(DARKEST)).bottom).toBeCloseTo(labelAt("100"), -0.5);
    expect(drawn(figure).where(exactly(LIGHTEST)).top).toBeCloseTo(labelAt("300"), -0.5);
    expect(wordsOf(figure)).toContain("depth");
  });

  test("series share a colour bar only where their colours mean the same", () => {
    const bars = (range) =>
      heatmap([[0, 1]])
        .scatter([0], [0], { color: [0.5], range })
        .toSVG()
        .match(/<image/g).length - 1;
    expect([bars([0, 1]), bars([0, 2])]).toEqual([1, 2]);
  });
});

test("an overlay's range holds for all its pictures, and a flow says how it is stretched", () => {
  const [dim, bright] = [10, 40].map((value) => Channel.zeros(8, 8).fill(value));
  const levels = (options) =>
    [10, 190].map((x) =>
      drawn(overlay([dim, bright], { width: 200, ...options }))
        .at(x, 20)
        .slice(0, 3),
    );
  expect(levels({ range: [0, 50] }).map(([level]) => level)).toEqual([51, 204]);
  expect(
    drawn(overlay([dim, bright], { colormap: "viridis" }))
      .at(20, 20)
      .slice(0, 3),
  ).toEqual(DARKEST);
  expect(wordsOf(overlay(dim).flow(dim, dim.mul(0), { step: 2 }))).toContain("arrows at 0.2 × the true length");
});

test("subplots put panels and titles in reading order, line up their axes, and hide legends on request", () => {
  const [narrow, wide] = [1, 50_000].map((top) => plot([0, top], { label: "series", title: "own" }));
  const figure = subplots(
    [
      [narrow, Image.create(9, 9, { color: "red" })],
      [wide, null],
    ],
    { titles: ["a", "b", ""], width: 500, height: 400 },
  );
  const [a, b, own] = ["a", "b", "own"].map((title) => textsOf(figure).find(({ text }) => text === title));
  expect([a.x, a.y, a.x < b.x, a.y < own.y]).toEqual([own.x, b.y, true, true]);
  const picture = drawn(figure);
  expect([picture.width, picture.height]).toEqual([500, 400]);
  expect(picture.where(red).x).toBeCloseTo(b.x, -1.5);
  expect([figure, figure.with({ legend: false })].map((one) => wordsOf(one).includes("series"))).toEqual([true, false]);
});

test("names of bars stay text, and stand upright when they are too long", () => {
  const svg = (name) => barPlot([name, "b", "c"], [1, 2, 3], SMALL).toSVG();
  expect(svg("<i>")).toMatch(/"middle"[^>]*>&#60;i&#62;</);
  expect(svg("a name that is much too long")).toMatch(/rotate\(-90[^>]*>a name.*…</);
});

test("any numbers give a drawing with finite coordinates", () => {
  const value = fc.oneof(fc.double(), fc.constantFrom(0, 1, 1 + 1e-15, 5e-324, Number.NaN, Infinity));
  const property = fc.property(fc.array(value, { minLength: 4, maxLength: 4 }), fc.boolean(), (v, yLog) => {
    const field = [v.slice(0, 2), v.slice(2)];
    const panels = [
      scatter(v, v, { color: v, yError: v.map(Math.abs), yLog }).band(v, v.toReversed(), v),
      barPlot(v, { yLog }),
      contourPlot(field, { yLog }).flow(field, field),
      plot([]).arrows(field, field.toReversed()),
    ];
    expect(
      subplots([panels], { width: 500, height: 100 })
        .toSVG()
        .replace(/base64,[^"]*/g, ""),
    ).not.toMatch(/NaN|Infinity/);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  [() => scatter([1, 2], [1, 2], { color: [1, 2, 3] }), ShapeError, "color has 3 values, but there are 2 points"],
  [() => scatter([1], [1], { color: [[255, 0, 0]] }), RangeError, "give a range"],
  [() => scatter([1], [1], { size: [400] }), RangeError, "size[0], a diameter,"],
  [() => scatter([1], [1], { colormap: "magma" }), RangeError, "colormap has no effect"],
  [
    () => [1, 2, 3, 4].reduce((all, top) => all.scatter([0], [0], { color: [top] }), plot([])),
    RangeError,
    "same range",
  ],
  [() => plot([1, 2], { yError: -1 }), RangeError, "cannot be -1"],
  [
    () =>
      plot(
        [
          [1, 2],
          [3, 4],
        ],
        { yError: 1 },
      ),
    RangeError,
    "single series",
  ],
  [() => plot([1]).band([1, 2], [0], [1, 2]), ShapeError, "low has 1"],
  [() => barPlot([1, 1], [2, 3]), RangeError, "twice"],
  [() => barPlot(["a"], [1, 2]), ShapeError, "x has 1"],
  [() => barPlot(["a"], [1], { xLog: true }), RangeError, "log axis"],
  [() => heatmap([[1, 2, 3]], { x: [0, 2, 1] }), RangeError, "x[2] is 1"],
  [() => heatmap([[1, 2, 3]], { x: [0, 1] }), ShapeError, "3 columns"],
  [() => contourPlot([[1, 2]]), ShapeError, "2×2"],
  [() => flowPlot([[1]], [[1, 2]]), ShapeError, "shapes differ"],
  [() => overlay(Channel.zeros(2, 2)).flow([[1]], [[1]]), ShapeError, "overlay"],
  [() => overlay(Image.create(2, 2), { colormap: "gray" }), RangeError, "grey pictures"],
  [() => subplots([[plot([1])], []]), ShapeError, "Row 1"],
  [() => subplots([[plot([1])]], { titles: ["a", "b"] }), ShapeError, "2 titles"],
])("%s is refused", (call, Kind, message) => {
  expect(call).toThrow(Kind);
  expect(call).toThrow(message);
});

test.each([
  (picture) => subplots([[picture]]).toSVG(),
  (picture) => overlay([picture, picture]).toSVG(),
  (picture) => inspectPixels(picture).toSVG(),
  (picture) => Image.hstack([picture, picture]).toRGBA8(),
])("a mask stands for its picture in %s", (use) => {
  const pixels = [
    [0, 255, 0],
    [255, 255, 0],
  ];
  expect(use(Matrix.from(pixels).gt(0))).toEqual(use(Channel8.from(pixels)));
});

test("an image times a mask keeps the marked pixels as they are", () => {
  const masked = Image.create(2, 1, { color: "orange" }).mul(Matrix.from([[0, 1]]).gt(0));
  expect([...masked.toRGBA8()]).toEqual([0, 0, 0, 255, 255, 165, 0, 255]);
});
