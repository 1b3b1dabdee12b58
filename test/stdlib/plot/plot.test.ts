import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { heatmap, histogram, Matrix, mat, plot, ShapeError, scatter, scatter3d, vec } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { blue, drawn, lime, pixelsOf, red, textsOf, wordsOf } from "./support.ts";

const numpy = pythonWith("numpy");
const noise = (count, seed) => Float64Array.from(Matrix.random(1, count, { seed }).row(0));

describe("axes", () => {
  test.each([
    [{ xRange: [0, 10], yRange: [-50, 50] }, [4, 20]],
    [{ xRange: [1, 1e4], yRange: [1e-3, 1e3], xLog: true, yLog: true }, [100, 10]],
  ])("a point lies where the tick labels say: %j", (options, [x, y]) => {
    const figure = scatter([x], [y], { ...options, color: "red" });
    const dot = drawn(figure).where(red);
    const label = (anchor, value) => textsOf(figure).find((text) => text.anchor === anchor && +text.text === value);
    expect(Math.abs(dot.x - label("middle", x).x)).toBeLessThan(1);
    // Text is placed by its baseline.
    expect(Math.abs(dot.y + 4 - label("end", y).y)).toBeLessThan(1);
  });

  test.each([
    [[1.7e12, 1.7e12 + 3], "1700000000001"],
    [[1e9 - 0.03, 1e9 + 0.03], "999999999.98"],
    [[0, 4e9], "2e9"],
    [[0, 4e-9], "2e-9"],
  ])("an axis over %j has an exponent only where that shortens its labels", (yRange, label) => {
    expect(wordsOf(plot([], { yRange })).map((word) => word.replace(/\.0$/, ""))).toContain(label);
  });

  test("equalAspect makes a circle round", () => {
    const turns = Array.from({ length: 100 }, (_, i) => (i * Math.PI) / 49);
    const circle = plot(turns.map(Math.cos), turns.map(Math.sin), { color: "red", equalAspect: true });
    const { left, right, top, bottom } = drawn(circle).where(red);
    expect(Math.abs(right - left - (bottom - top))).toBeLessThanOrEqual(2);
  });

  test("a log axis says how many values it left out", () => {
    expect(wordsOf(plot([-1, 0, 1, 10], { yLog: true }))).toContain("2 values ≤ 0 left off the log axis");
  });

  test("title, axis names and legend show, and the legend can be turned off", () => {
    const figure = plot(mat([[1, 2]]), { labels: ["a", "b"], title: "T", xLabel: "X", yLabel: "Y" });
    expect(wordsOf(figure)).toEqual(expect.arrayContaining(["a", "b", "T", "X", "Y"]));
    expect(wordsOf(figure.with({ legend: false }))).not.toContain("a");
  });

  test("a figure has the size that was asked for, however wide its tick labels", () => {
    for (const top of [1, 16, 123, 0.004, 98_765]) {
      for (const figure of [plot([0, top]), heatmap([[0, top]], { equalAspect: false })]) {
        expect(figure.with({ width: 333, height: 222 }).toSVG()).toContain('viewBox="0 0 333 222"');
      }
    }
  });

  test("any numbers give a drawing with finite coordinates", () => {
    const values = fc.array(fc.oneof(fc.double(), fc.constantFrom(0, 1, 1 + 1e-15, 5e-324)), { maxLength: 6 });
    const property = fc.property(values, fc.boolean(), fc.boolean(), (ys, log, equalAspect) => {
      const options = { yLog: log, equalAspect };
      const small = { width: 100, height: 100 };
      const figures = [plot(ys, options), scatter(ys, ys, options), histogram(ys, { yLog: log, density: equalAspect })];
      if (ys.length > 0)
        figures.push(
          heatmap([ys], small),
          scatter3d(
            [
              [ys[0], 0, ys.at(-1)],
              [1, 1, 1],
            ],
            { ...small, equalAspect },
          ),
        );
      for (const figure of figures) expect(figure.toSVG().replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity/);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe("series", () => {
  test("a matrix gives a series for each column, an array one for each element", () => {
    const rows = [
      [1, 2, 3],
      [4, 5, 6],
    ];
    expect(String(plot(rows))).toBe("Plot: line of 3 points, line of 3 points");
    expect(plot(mat(rows).transpose()).toSVG()).toBe(plot(rows).toSVG());
    expect(plot(vec(0, 1, 2), Float32Array.of(4, 5, 6)).toSVG()).toBe(plot([4, 5, 6]).toSVG());
  });

  test("NaN is a gap", () => {
    const inked = (middle) => drawn(plot([1, 1, middle, 1, 1], { color: "red", lineWidth: 4 })).where(red).count;
    expect(inked(Number.NaN) / inked(1)).toBeCloseTo(0.5, 1);
  });

  test("a figure keeps its own copy of the data, and adding to it leaves it as it was", () => {
    const data = vec(1, 2, 3, 4);
    const figure = plot(data);
    const before = figure.toSVG();
    data.set(0, 9);
    figure.line([5, 6]).with({ title: "Other" });
    expect(figure.toSVG()).toBe(before);
  });

  test("one spike among a million points shows, in a small file", () => {
    const ys = new Float64Array(1e6);
    ys[654_321] = 1;
    const figure = plot(ys, { color: "red", lineWidth: 3 });
    const { top, bottom } = drawn(figure).where(red);
    expect(bottom - top).toBeGreaterThan(280);
    expect(figure.toSVG().length).toBeLessThan(100_000);
  });

  test("a dense scatter goes into the SVG as pixels, and keeps its outlier", () => {
    const xs = noise(100_000, 1);
    xs[5] = 10;
    const svg = scatter(xs, noise(100_000, 2), { color: "red", size: 4 }).toSVG();
    expect(svg.length).toBeLessThan(400_000);
    const marks = pixelsOf(/base64,([^"]*)/.exec(svg)[1]);
    expect(marks.where(red).right / marks.width).toBeGreaterThan(0.9);
  });

  test("drawing can be interrupted, and is charged to the memory limit", () => {
    const figure = scatter(noise(1000, 1), noise(1000, 2));
    for (const part of ["checkInterrupt", "reserve"]) {
      const restore = installHost({
        [part]: () => {
          throw new Error(part);
        },
      });
      try {
        expect(() => figure.toSVG()).toThrow(part);
        expect(() => figure.toPNG()).toThrow(part);
      } finally {
        restore();
      }
    }
  });

  test.each([
    [() => plot([1, 2], [1, 2, 3]), ShapeError, "x has 2 values, but y has 3"],
    [() => plot([[1], [2]], { labels: ["a"] }), ShapeError, "2 series, but 1 labels"],
    [() => plot([1], { color: "reddish" }), RangeError, '"reddish"'],
    [() => plot([1], { xRange: [2, 1] }), RangeError, "the lower first"],
    [() => plot([1], { yLog: true, yRange: [0, 1] }), RangeError, "above 0"],
    [() => plot([1], { width: 1e9 }), RangeError, "width"],
    [() => plot(Matrix.zeros(2, 5000)), RangeError, "each column of a matrix is one"],
    [() => histogram([1], { bins: 0 }), RangeError, "bins"],
    [() => histogram([1], { bins: [2, 1] }), RangeError, "rising"],
    [() => heatmap(Matrix.zeros(0, 3)), ShapeError, "nothing to draw"],
    [() => heatmap([[1]], { xLog: true }), RangeError, "log axis"],
  ])("bad input is refused: %s", (make, type, message) => {
    expect(make).toThrow(type);
    expect(make).toThrow(message);
  });
});

describe("histogram", () => {
  const heightsOf = (...args) => [...histogram(...args).description.layers[0].heights];

  test.skipIf(!numpy)("counts as NumPy does", () => {
    const values = [...noise(2000, 3), 0, 0.25, 0.5, 1];
    const cases = [{ bins: 7 }, { bins: 4, range: [0.25, 0.5] }, { bins: [0, 0.1, 0.5, 1], density: true }];
    const expected = numpy(
      `import json, sys, numpy as np
values, cases = json.load(sys.stdin)
print(json.dumps([np.histogram(values, **case)[0].tolist() for case in cases]))`,
      [values, cases],
    );
    expect(cases.map((options) => heightsOf(values, options))).toEqual(
      expected.map((heights) => heights.map((height) => expect.closeTo(height, 10))),
    );
  });

  test("whole numbers get a bin each, and NaN is not counted", () => {
    expect(heightsOf([1, 1, 2, 4, Number.NaN])).toEqual([2, 1, 0, 1]);
  });
});

test("a heatmap has row 0 at the top, and viridis from its least to its greatest value", () => {
  const picture = drawn(
    heatmap([
      [0, 0],
      [0, 1],
    ]),
  );
  const cell = (x, y) => picture.at(Math.round(x * picture.width), Math.round(y * picture.height));
  expect(cell(0.6, 0.25)).toEqual([0x44, 0x01, 0x54, 255]);
  expect(cell(0.6, 0.7)).toEqual([0xfd, 0xe7, 0x25, 255]);
});

describe("files", () => {
  const hostile = '</text><script>alert("&")</script>\0\x1b[31m\ud800';

  test.skipIf(!numpy)("labels stay text in well-formed XML that refers to nothing outside", () => {
    const svg = plot([1, 2], { title: hostile, label: hostile, xLabel: hostile, yLabel: hostile }).toSVG();
    const { tags, texts } = numpy(
      `import json, sys, xml.etree.ElementTree as tree
nodes = list(tree.fromstring(json.load(sys.stdin)).iter())
print(json.dumps({"tags": sorted({node.tag.split("}")[1] for node in nodes}), "texts": [node.text for node in nodes]}))`,
      svg,
    );
    expect(tags).toEqual(["path", "rect", "svg", "text"]);
    expect(texts).toContain('</text><script>alert("&")</script>  [31m ');
  });

  test("save picks the format by the ending, and leaves nothing behind for another", () => {
    const folder = scratchFolder();
    const figure = plot([1, 2], { color: "lime" }).scatter([0], [2], { color: "blue" });
    figure.save(join(folder, "a.svg"));
    figure.save(join(folder, "a.PNG"), { theme: "dark" });
    expect(() => figure.save(join(folder, "a.pdf"))).toThrow(".svg or .png");
    expect(readdirSync(folder).sort()).toEqual(["a.PNG", "a.svg"]);
    expect(readFileSync(join(folder, "a.svg"), "utf8")).toBe(figure.toSVG());
    const picture = pixelsOf(readFileSync(join(folder, "a.PNG")));
    expect([picture.width, picture.at(0, 0)]).toEqual([1200, [24, 24, 28, 255]]);
    expect(Math.min(picture.where(lime).count, picture.where(blue).count)).toBeGreaterThan(50);
  });

  test("without a background, text and series have WCAG's 3:1 contrast with both white and near black", () => {
    const svg = plot(Matrix.random(2, 8, { seed: 1 })).toSVG({ theme: "transparent" });
    const colors = new Set(svg.match(/#[0-9a-f]{6}/g));
    const linear = (byte) => (byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
    const luminance = (color) =>
      vec(0.2126, 0.7152, 0.0722).dot([...Buffer.from(color.slice(1), "hex")].map(linear)) + 0.05;
    expect(colors.size).toBe(9);
    for (const color of colors) {
      expect(luminance("#ffffff") / luminance(color), color).toBeGreaterThan(3);
      expect(luminance(color) / luminance("#1e1e1e"), color).toBeGreaterThan(3);
    }
  });
});
