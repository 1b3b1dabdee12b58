import { readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { Random } from "../../../stdlib/core/random.ts";
import { Channel, Ellipse, EllipseExtractor, ProjectiveTransform2D, readImage } from "../../../stdlib/index.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { blank, noisy, outlines, paint, paintEllipse, scattered, score } from "./scenes.ts";
import { expectClose, rows } from "./support.ts";

const extract = (picture, options) => new EllipseExtractor(options).extract(picture);
const painted = (width, height, ellipses, options) =>
  ellipses.reduce((picture, ellipse) => paintEllipse(picture, ellipse, 0.15, options), blank(width, height));
const photographed = (picture) => noisy(picture.gaussianBlur(0.6), new Random(1), 0.01);

function expectFound(picture, truth, tolerance) {
  const { recall, precision } = score(extract(picture), truth, tolerance);
  expect(recall, "recall").toBeGreaterThanOrEqual(0.95);
  expect(precision, "precision").toBeGreaterThanOrEqual(0.95);
}

describe.skipIf(!hasShared)("the calibration photo", () => {
  const photo = () => readImage(sharedPath("data/ellipses/circle1img1.pgm")).gray();
  const labels = () =>
    readFileSync(sharedPath("data/ellipses/circle1img1.txt"), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(",").map(Number))
      .map(([x, y, a, b, angle]) => new Ellipse([x - 0.75, y - 0.75], a, b, angle));
  const ramp = Array.from({ length: 1024 }, (_, col) => 0.1 + col / 900);

  it("gives every dot and nothing else, whole and within 0.6 px", () => {
    const found = extract(photo());
    expect(score(found, labels(), 0.6)).toEqual({ recall: 1, precision: 1 });
    expect(found.every(({ coverage }) => coverage === 1)).toBe(true);
  });

  it.each([
    ["inverted, in bytes", (picture) => picture.mapLinear(0, 1, 1, 0).convert("u8")],
    ["dim", (picture) => picture.mapLinear(0, 1, 0.1, 0.18).convert("u8")],
    ["unevenly lit", (picture) => picture.map((value, _, col) => value * ramp[col])],
    ["noisy", (picture) => noisy(picture, new Random(1), 0.12)],
    ["blurred and noisy", (picture) => noisy(picture.gaussianBlur(4), new Random(2), 0.02)],
    ["as an edge map", (picture) => picture.canny()],
  ])("gives them when %s", (_, change) => expectFound(change(photo()), labels(), 1.5));

  it.each(["nearest", "linear"])("gives them when enlarged by %s interpolation", (interpolation) => {
    const part = photo().roi({ x: 320, y: 320, width: 370, height: 80 });
    const truth = labels()
      .filter(({ center: [x, y] }) => x > 320 && x < 690 && y > 320 && y < 400)
      .map(({ center, a, b }) => new Ellipse(center.sub(319.5).mul(4).sub(0.5), 4 * a, 4 * b));
    expectFound(part.resize(1480, 320, { interpolation }), truth, 2.5);
  });

  it.each([
    ["shrunk until the dots are 2 px", "0.1 0 0; 0 0.1 0; 0 0 1", 4, 0.6],
    ["seen at a slant", "0.9 0.3 0; 0 0.8 0; 0 0.0009 1", 0.8, 1],
    ["cut by the picture's edges", "1.35 0 -199; 0 1.5 -190; 0 0 1", 0.5, 2.5],
  ])("gives them when %s", (_, matrix, blur, tolerance) => {
    const view = new ProjectiveTransform2D(rows(matrix));
    const picture = view.warp(photo().gaussianBlur(blur), { width: 890, height: 695, border: "replicate" });
    expectFound(
      picture,
      labels().map((label) => Ellipse.fit(view.apply(label.points(24)))),
      tolerance,
    );
  });
});

describe.each([
  ["a photograph", 4, photographed, 1],
  ["a picture without anti-aliasing", 1, (picture) => picture, 1.5],
  ["an edge map", 4, (picture) => picture.canny({ sigma: 0.7, low: 0.2, high: 0.4 }), 2],
])("in %s", (_, samples, finish, slack) => {
  it("finds semi-axes down to 2 px", () => {
    const truth = scattered(new Random(1), 10, 6, 14, [2, 4]);
    expectFound(finish(painted(140, 84, truth, { samples })), truth, 0.5 * slack);
  });

  it("keeps concentric rings apart, however alike their radii", () => {
    const picture = blank(300, 100);
    const truth = scattered(new Random(2), 3, 1, 100, [44, 45]).flatMap(({ center, a, b, angle }) =>
      [0, 1, 2, 3, 4].map((ring) => new Ellipse(center, a - 4 * ring, b - 4 * ring, angle)),
    );
    for (const [i, ring] of truth.entries()) paintEllipse(picture, ring, (i % 5) % 2 ? 0.8 : 0.15, { samples });
    expectFound(finish(picture), truth, 0.3 * slack);
  });

  it("finds ellipses of which a third is hidden", () => {
    const truth = scattered(new Random(3), 5, 4, 80, [18, 36]);
    const picture = blank(400, 320);
    for (const [i, ellipse] of truth.entries()) {
      paintEllipse(picture, ellipse, 0.15, { samples, keeps: (u, v) => u * Math.cos(i) + v * Math.sin(i) < 0.5 });
    }
    expectFound(finish(picture), truth, slack);
  });

  it("finds ellipses that the picture's edge cuts, and says how much is seen", () => {
    const truth = rows("15 60 35 35 0; 100 12 40 25 0.3; 195 100 30 22 1; 90 160 45 45 0").map(
      ([x, y, ...shape]) => new Ellipse([x, y], ...shape),
    );
    const picture = finish(painted(200, 160, truth, { samples }));
    expectFound(picture, truth, slack);
    expectClose(extract(picture).find(({ a }) => a > 43).coverage, 0.48, 0.03);
  });

  it("finds ellipses that overlap and merge", () => {
    const truth = scattered(new Random(4), 3, 2, 130, [30, 40]).flatMap(({ center, a, b, angle }, i) => [
      new Ellipse(center.add([-20, 0]), a, b, angle),
      new Ellipse(center.add([20, 5]), 32, 24, i),
    ]);
    expectFound(finish(painted(390, 260, truth, { samples })), truth, slack);
  });

  it("takes no polygon, rounded box or chessboard for one", () => {
    const picture = blank(330, 200);
    const shapes = [
      (x, y) => y < 15 && y > 2 * Math.abs(x) - 28,
      (x, y) => Math.max(Math.abs(x + y / 3), Math.abs(y - x / 3)) < 22,
      (x, y) => Math.max(Math.abs(x), Math.abs(x) / 2 + 0.866 * Math.abs(y)) < 26,
      (x, y) => Math.hypot(Math.max(0, Math.abs(x) - 18), Math.max(0, Math.abs(y) - 14)) < 10,
    ];
    for (const [i, isInside] of shapes.entries()) paint(picture, [45 + 80 * i, 40], 35, isInside, 0.15, samples);
    const isDark = (x, y) => Math.abs(y) < 50 && Math.sin((x + y / 4) / 6) * Math.sin((y - x / 4) / 6) > 0;
    expect(extract(finish(paint(picture, [160, 140], 80, isDark, 0.15, samples)))).toEqual([]);
  });
});

it.each([
  [5, 7, 0.8],
  [7, 9, 0.9],
])("finds ellipses of %i to %i px of which a grey box hides a third", (least, most, leastRecall) => {
  const truth = scattered(new Random(11), 8, 5, 36, [least, most]);
  const picture = painted(288, 180, truth);
  for (const [i, { center, a, b, angle }] of truth.entries()) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const depth = (x, y) => ((x * cos + y * sin) / a) * Math.cos(i) + ((y * cos - x * sin) / b) * Math.sin(i);
    paint(picture, center, a + 5, (x, y) => Math.max(Math.abs(x), Math.abs(y)) < a + 4 && depth(x, y) >= 0.5, 0.45);
  }
  const { recall, precision } = score(extract(photographed(picture)), truth, 1);
  expect(recall, "recall").toBeGreaterThanOrEqual(leastRecall);
  expect(precision, "precision").toBeGreaterThanOrEqual(0.9);
});

describe("drawn outlines", () => {
  const truth = [new Ellipse([70, 60], 55, 35, 0.4), new Ellipse([110, 70], 50, 30, -0.8)];
  const stroked = (lineWidth) =>
    truth.reduce((picture, ellipse) => picture.drawEllipse(ellipse, { lineWidth }), Channel.zeros(130, 180));

  it.each([
    ["crossing", () => outlines(180, 130, truth)],
    ["dashed", () => outlines(180, 130, truth, (length) => length % 22 < 12)],
    ["dark on white", () => outlines(180, 130, truth).mapLinear(0, 255, 255, 0)],
    ["two pixels thick", () => stroked(2)],
    ["soft", () => photographed(stroked(1))],
  ])("are found once each when %s", (_, draw) => expectFound(draw(), truth, 0.7));

  it("are two ellipses each when thick, unless the input is declared to be edges", () => {
    expect(extract(stroked(5))).toHaveLength(4);
    expect(score(extract(stroked(5), { input: "edges" }), truth, 0.7)).toEqual({ recall: 1, precision: 1 });
  });
});

describe("each option", () => {
  const circle = new Ellipse([70, 70], 55, 55);
  const whole = () => outlines(140, 140, [circle]);
  const gapped = (gap) => () => outlines(140, 140, [circle], (length) => length % 44 > gap);
  const opposite = () =>
    painted(260, 260, [new Ellipse([130, 130], 120, 110, 0.2)]).map((value, row, col) =>
      Math.abs(row - col) < 85 ? value : Number.NaN,
    );
  const faint = () =>
    paintEllipse(painted(200, 100, [new Ellipse([50, 50], 30, 30)]), new Ellipse([150, 50], 30, 30), 0.7);
  const dot = () => painted(30, 30, [new Ellipse([15, 15], 3, 3)]);

  it.each([
    ["input", "gray", gapped(10), "segments"],
    ["sigma", 4, dot, "ellipses"],
    ["minContrast", 0.3, faint, "ellipses"],
    ["maxQuantizationError", 2, whole, "lines"],
    ["minSegmentLength", 4, whole, "segments"],
    ["minLineLength", 30, whole, "lines"],
    ["maxSegmentGap", 8, gapped(7), "arcs"],
    ["maxLineGap", 8, gapped(7), "arcs"],
    ["maxArcGap", 5, gapped(15), "extendedArcs"],
    ["maxLineTangentError", 0.01, whole, "arcs"],
    ["maxArcTangentError", 0.01, gapped(15), "extendedArcs"],
    ["minCoverage", 0.8, gapped(15), "ellipses"],
  ])("%s changes its stage", (name, value, draw, stage) => {
    const [usual, changed] = [{}, { [name]: value }].map((options) => new EllipseExtractor(options).stages(draw()));
    expect(usual.ellipses.length).toBeGreaterThan(0);
    expect(changed[stage].length).not.toBe(usual[stage].length);
  });

  it.each([{ maxCenterMismatch: 0 }, { minRadiusMatch: 1 }])("%o keeps distant arcs apart", (strict) => {
    expect(extract(opposite(), { minCoverage: 0.3 })).toHaveLength(1);
    expect(extract(opposite(), { minCoverage: 0.3, ...strict })).toHaveLength(0);
  });

  it("starts from the documented defaults", () => {
    const { maxLineTangentError, maxArcTangentError, ...others } = new EllipseExtractor().options;
    expectClose([maxLineTangentError, maxArcTangentError], [(14 * Math.PI) / 180, (18 * Math.PI) / 180]);
    expect(others).toMatchObject({
      maxQuantizationError: 0.79,
      minSegmentLength: 2,
      minLineLength: 6,
      maxSegmentGap: 1,
      maxLineGap: 3,
      maxArcGap: 25,
      maxCenterMismatch: 5,
      minRadiusMatch: 0.8,
      minCoverage: 0.25,
    });
  });
});

it("shows stages that lie on the outline and grow fewer", () => {
  const truth = new Ellipse([70, 60], 55, 35, 0.4);
  const map = outlines(140, 120, [truth], (_, share) => share % 0.25 < 0.2);
  const { edges, segments, lines, arcs, extendedArcs, ellipses } = new EllipseExtractor().stages(map);
  expect(edges.sub(map).max()).toBe(0);
  expect(segments.length).toBeGreaterThan(lines.length);
  expect(lines.length).toBeGreaterThan(arcs.length);
  expect([arcs.length, extendedArcs.length, ellipses.length]).toEqual([4, 1, 1]);
  expect([segments, lines, arcs, extendedArcs].flat(2).every((point) => truth.distance(point) < 1)).toBe(true);
  expectClose(ellipses[0].coverage, 0.8, 0.05);
});

it("finds the same in any element type, range or view, and beside pixels that are not numbers", () => {
  const truth = new Ellipse([30, 25], 18, 11, 0.5);
  const picture = painted(80, 60, [truth]);
  const holed = picture.clone();
  holed.set(50, 70, Number.NaN);
  holed.set(5, 70, Infinity);
  const view = picture.roi({ x: 0, y: 0, width: 60, height: 50 });
  for (const variant of [
    picture.convert("i16"),
    picture.convert("f64"),
    picture.mul(1e-6),
    picture.mul(1e6),
    view,
    holed,
  ]) {
    const found = extract(variant);
    expect(found).toHaveLength(1);
    expectClose([found[0].center, found[0].a, found[0].b, found[0].angle], [30, 25, 18, 11, 0.5], 0.08);
  }
});

it("finds nothing in empty, flat or noisy pictures, and ends under extreme options", () => {
  const sizes = rows("0 0; 0 9; 1 1; 3 50; 4 4; 5 4; 120 90");
  for (const [width, height] of sizes) {
    const flat = blank(width, height, 0.5);
    for (const picture of [flat, flat.add(Number.NaN), noisy(flat, new Random(1), 0.1)])
      expect(extract(picture)).toEqual([]);
  }
  expect(
    extract(Channel.zeros(300, 300).drawRect({ x: 0, y: 0, width: 140, height: 300 }, { fill: true }), {
      input: "edges",
    }),
  ).toEqual([]);
  const line = Channel.zeros(100, 100).drawLine([2, 50], [97, 50]);
  expect(extract(line, { minCoverage: 0, maxArcGap: 1e300, maxCenterMismatch: 1e300, minRadiusMatch: 0 })).toEqual([]);
});

it("reports progress to the end, and can be interrupted", () => {
  const picture = painted(60, 60, [new Ellipse([30, 30], 20, 15)]);
  const reports = [];
  onTestFinished(installHost({ reportProgress: (...report) => reports.push(report) }));
  extract(picture);
  expect(reports).toEqual([1, 2, 3, 4, 5, 6].map((done) => ["Ellipses", done, 6]));
  reports.length = 0;
  installHost({ checkInterrupt: () => expect(reports.length, "interrupted").toBeLessThan(3) });
  expect(() => extract(picture)).toThrow(/interrupted/);
});
