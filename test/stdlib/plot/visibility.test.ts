import { expect, test } from "vitest";
import { Channel, histogram, mat, overlay, plot, scatter, scatter3d, surface3d } from "../../../stdlib/index.ts";
import { session } from "../../support/sandbox.ts";
import { drawn, pixelsOf, red } from "./support.ts";

const FIGURES = {
  plot: (color) => plot([1, 3, 2], { color, lineWidth: 3 }),
  scatter: (color) => scatter([1, 2, 3], [1, 3, 2], { color }),
  histogram: (color) => histogram([1, 3, 3], { color }),
  scatter3d: (color) =>
    scatter3d(
      [
        [0, 0, 0],
        [1, 1, 1],
      ],
      { color },
    ),
};

/** Where a figure in red is fully red, it is the series that shows. */
function levelOfSeries(figureIn, color, theme) {
  const [marked, shown] = ["red", color].map((name) =>
    pixelsOf(figureIn(name).with({ width: 120, height: 100 }).toPNG({ theme, scale: 1 })),
  );
  const { left, top, bottom } = marked.where((r, g) => r > 200 && g < 40);
  const x = Math.floor(left);
  let y = Math.floor(top);
  while (y < bottom && !(marked.at(x, y)[0] > 200 && marked.at(x, y)[1] < 40)) y++;
  return Math.min(...shown.at(x, y).slice(0, 3));
}

test.each(Object.entries(FIGURES))("%s in black or white shows on any page", (_, figureIn) => {
  for (const theme of ["dark", "transparent"]) {
    for (const color of ["black", "navy"]) expect(levelOfSeries(figureIn, color, theme)).toBeGreaterThan(80);
  }
  for (const theme of ["light", "transparent"]) expect(levelOfSeries(figureIn, "white", theme)).toBeLessThan(190);
  expect(levelOfSeries(figureIn, "black", "light")).toBeLessThan(40);
  expect(levelOfSeries(figureIn, "white", "dark")).toBeGreaterThan(190);
});

test("marks over a picture keep their colours", () => {
  expect(
    overlay(Channel.zeros(9, 9))
      .points([[4, 4]], { color: "white" })
      .toSVG(),
  ).toContain('stroke="#ffffff"');
});

test.each([
  [plot([5], { color: "red" }), 1],
  [plot([1, Number.NaN, 3, Infinity, 2], { color: "red", dashed: true }), 3],
  [plot([2, 2], [7, 7], { color: "red" }), 1],
  [plot([-1, 5, 0, 7], { color: "red", yLog: true }), 2],
])("a value with no neighbour is a dot: %s", (figure, dots) => {
  expect(drawn(figure).where(red).count / dots).toBeGreaterThan(18);
});

test("a matrix of one column or one row counts as a vector", async () => {
  const { evaluate } = await session();
  await evaluate(
    "const x = [1, 2, 4], y = [3, 1, 2], forms = (v) => [mat([v]), mat([v]).transpose(), v.map(e => [e]), v]",
  );
  const drawings = await evaluate(`forms(x).flatMap(X => forms(y).map(Y =>
    [plot(X, Y, { title: "t" }), plot(Y), scatter(X, Y), plot(y).line(X, Y).scatter(X, Y)].map(f => f.toSVG()).join()))`);
  expect(drawings).toHaveLength(16);
  expect(new Set(drawings).size).toBe(1);
  await expect(evaluate("plot(Matrix.ones(3, 2), Matrix.ones(3, 2))")).rejects.toThrow(/x must be a vector.*3×2/);
  const heights = [
    [0, 1],
    [1, 2],
  ];
  expect(surface3d(heights, { x: mat([[3], [5]]) }).toSVG()).toBe(surface3d(heights, { x: [3, 5] }).toSVG());
});

test("one row with one x, or with a label for each column, is still several series", () => {
  expect(plot([0], mat([[1, 2, 3]])).description.layers).toHaveLength(3);
  expect(plot(mat([[1, 2]]), { labels: ["a", "b"] }).description.layers).toHaveLength(2);
});
