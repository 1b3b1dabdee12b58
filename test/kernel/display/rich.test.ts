import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { renderRich } from "../../../kernel/display/rich.ts";
import {
  barPlot,
  Channel,
  Channel16,
  Channel16S,
  ComplexMatrix,
  complex,
  contourPlot,
  heatmap,
  histogram,
  Image,
  latex,
  Matrix,
  mat,
  overlay,
  plot,
  scatter,
  scatter3d,
  subplots,
  surface3d,
  vec,
} from "../../../stdlib/index.ts";
import { pixelsOf } from "../../stdlib/plot/support.ts";

const notebook = { kind: "notebook", columns: 80, rows: 24, colorLevel: 0, graphics: false };
const terminal = { ...notebook, kind: "terminal", colorLevel: 3 };
const inNotebook = (value) => renderRich(value, notebook).data;
const inTerminal = (value, target = {}) => renderRich(value, { ...terminal, ...target }).data["text/plain"];
const cellsOf = (html) =>
  html.match(/<tr>.*?<\/tr>/g).map((row) => [...row.matchAll(/<td>(?:<b>)?(.*?)<\//g)].map((cell) => cell[1]));

describe("in a notebook", () => {
  test("a matrix is a table with its indices, beside its text", () => {
    const data = inNotebook(
      mat([
        [1, -2.5],
        [1 / 3, Number.NaN],
      ]),
    );
    expect(cellsOf(data["text/html"])).toEqual([
      ["2×2", "0", "1"],
      ["0", "1", "-2.5"],
      ["1", "0.333333", "NaN"],
    ]);
    expect(data["text/plain"]).toContain("0.333333");
  });

  test("a large matrix shows its corners", () => {
    const cells = cellsOf(inNotebook(Matrix.identity(1000))["text/html"]);
    expect(cells).toHaveLength(12);
    expect(cells[6]).toContain("⋱");
    expect(cells[11]).toEqual(["999", "0", "0", "0", "0", "0", "⋯", "0", "0", "0", "0", "1"]);
  });

  test("complex matrices have the same forms", () => {
    const matrix = ComplexMatrix.from([[complex(1, -2), 3]]);
    expect(cellsOf(inNotebook(matrix)["text/html"])[1]).toEqual(["0", "1-2i", "3+0i"]);
    expect(latex(matrix).source).toContain("1-2i & 3+0i");
    expect(latex(matrix.row(0)).source).toContain(String.raw`1-2i \\ 3+0i`);
  });

  test("LaTeX comes on request", () => {
    expect(inNotebook(latex(`x = ${latex(vec(2e-9, Infinity))}`))["text/latex"]).toBe(
      String.raw`$\displaystyle x = \left[\begin{array}{r} 2 \times 10^{-9} \\ \infty \end{array}\right]$`,
    );
    expect(latex(Matrix.identity(100)).source).toContain(String.raw`\ddots`);
  });

  test("a small channel is enlarged with sharp pixels, from black at 0 to white at 1", () => {
    const data = inNotebook(Channel.from([[0.2, 0.6]]));
    const picture = pixelsOf(data["image/png"]);
    expect([picture.width, picture.height, picture.at(159, 0)[0], picture.at(160, 0)[0]]).toEqual([320, 160, 51, 153]);
    expect(data["text/plain"]).toBe("Channel 2×1 px f32\n  0.2  0.6");
    expect(data["image/svg+xml"]).toMatch(/<image.*>0\.2<.*>0\.6</s);
    expect(inNotebook(Channel.from([Array(9).fill(0.5)]))["text/plain"]).toBe("Channel 9×1 px f32");
  });

  test("a spectrum shows its magnitude on a log scale", () => {
    const data = inNotebook(Channel.from([[3, 3]]).fft());
    expect(data["text/plain"]).toBe("ChannelC 2×1 px f32, log(1 + magnitude), stretched from 0 to 1.946");
  });

  test("a channel's histogram shows as its bars", () => {
    const channel = Channel.from([[0.1, 0.2, 0.9]]);
    expect(inNotebook(channel.histogram({ bins: 4 }))).toEqual(
      inNotebook(histogram(channel, { bins: 4, range: [0, 1] })),
    );
  });

  test("a large picture is shrunk without aliasing", () => {
    const picture = pixelsOf(inNotebook(Channel.zeros(100, 1600).map((_, row, col) => (row + col) % 2))["image/png"]);
    expect([picture.width, picture.height]).toEqual([800, 50]);
    expect(picture.where((r) => Math.abs(r - 127.5) < 1).count).toBe(800 * 50);
  });

  test("floats outside 0 to 1 are stretched, which every form says; NaN is transparent", () => {
    const data = inNotebook(Channel.from([[-3, 5, Number.NaN]]));
    const picture = pixelsOf(data["image/png"]);
    expect([picture.at(10, 0)[0], picture.at(160, 0)[0], picture.at(300, 0)[3]]).toEqual([0, 255, 0]);
    for (const type of ["text/plain", "image/svg+xml"]) expect(data[type]).toContain("stretched from -3 to 5");
  });

  test.each([
    [Channel16, 0, 4095],
    [Channel16, 300, 16383],
    [Channel16S, -1024, 3071],
  ])("a camera's values in 16 bits are stretched", (Class, low, high) => {
    const data = inNotebook(Class.from([[low, high]]));
    const picture = pixelsOf(data["image/png"]);
    expect([picture.at(10, 0)[0], picture.at(300, 0)[0]]).toEqual([0, 255]);
    expect(data["text/plain"]).toContain(`stretched from ${low} to ${high}`);
  });

  test("16 bits that are bright or flat are not stretched", () => {
    expect(inNotebook(Channel16.from([[0, 30000]]))["text/plain"]).toBe("Channel 2×1 px u16\n  0  30000");
    expect(inNotebook(Channel16.from([[0, 0]]))["text/plain"]).toBe("Channel 2×1 px u16\n  0  0");
    expect(inNotebook(Channel16.from([[900, 900]]))["text/plain"]).toBe(
      "Channel 2×1 px u16, every value is 900\n  900  900",
    );
  });

  test.each(["u8", "u16", "f32"])("an image of %s keeps its colour and alpha", (type) => {
    const image = Image.fromData(1, 1, Uint8Array.of(200, 100, 50, 128)).convert({ type });
    expect(pixelsOf(inNotebook(image)["image/png"]).at(5, 5)).toEqual([200, 100, 50, 128]);
  });

  test("a plot is SVG, and PNG for notebooks that are not trusted, both with no background", () => {
    const data = inNotebook(plot([1, 2], { title: "Rise" }));
    expect(data["text/plain"]).toBe('Plot "Rise": line of 2 points');
    expect(data["image/svg+xml"]).not.toContain("<rect");
    expect(pixelsOf(data["image/png"]).at(0, 0)[3]).toBe(0);
  });

  test("what has nothing to draw is left to plain text", () => {
    for (const value of [Matrix.zeros(0, 3), Channel.zeros(0, 0), vec(1, 2), {}]) {
      expect(renderRich(value, notebook)).toBeUndefined();
    }
    expect(renderRich(plot([1]), { ...notebook, kind: "text" })).toBeUndefined();
  });
});

describe("in a terminal", () => {
  test("a plot is braille between labelled axes", () => {
    expect(`\n${inTerminal(plot([0, 1, 0]), { columns: 30, rows: 12, colorLevel: 0 })}\n`).toMatchInlineSnapshot(`
      "
      1.0 ┤         ⢀⠜⠢⡀
          │       ⢀⠔⠁  ⠈⠢⡀
      0.5 ┤      ⡠⠃      ⠘⢄
          │    ⡠⠊          ⠑⢄
          │  ⢀⠎              ⠱⡀
      0.0 ┤⢀⠔⠁                ⠈⠢⡀
          └┬─────────┬──────────┬
           0         1          2
      "
    `);
  });

  test.each([
    [3, "38;2;255;0;0"],
    [2, "38;5;196"],
    [1, "91"],
  ])("a picture is half blocks in the colours of level %i", (colorLevel, code) => {
    const text = inTerminal(Image.create(2, 2, { color: "red" }), { colorLevel });
    expect(text).toContain(`\x1b[${code};`);
    const numbers = "  (255, 0, 0)  (255, 0, 0)";
    expect(stripVTControlCharacters(text).split("\n").slice(0, 4)).toEqual([
      "Image 2×2 px rgb u8",
      numbers,
      numbers,
      "▀".repeat(24),
    ]);
  });

  test("a terminal with graphics gets a PNG too", () => {
    for (const value of [plot([1, 2]), Channel.zeros(4, 4)]) {
      expect(renderRich(value, { ...terminal, graphics: true }).data).toHaveProperty("image/png");
      expect(renderRich(value, terminal).data).not.toHaveProperty("image/png");
    }
  });

  test("subplots show every panel, even in a low window", () => {
    const rows = ["first", "second", "third"].map((xLabel) => [
      plot([1, 2], { title: "t", label: "l", xLabel, yLabel: "y" }),
    ]);
    expect(inTerminal(subplots(rows), { rows: 12, colorLevel: 0 })).toMatch(/first.*second.*[⠁-⣿].*third/s);
  });

  test("every figure fits every window, and its labels send no escape sequence", () => {
    const label = "한글 😀 \x1b]0;title\x07\r\n\x9b2J long enough to be cut short";
    const data = Matrix.random(6, 3, { seed: 1 });
    const figures = [
      plot(data, { title: label, label, xLabel: label, yLabel: label }),
      histogram(data),
      heatmap(data, { title: label }),
      overlay(Channel.from(data)).points([[1, 1]], { label }),
      scatter3d(data, { zLabel: label }),
      surface3d(data),
      scatter(data.col(0), data.col(1), { color: data.col(2), colorLabel: label, yError: 0.1 }).band(
        [0, 1],
        [0, 0],
        [1, 1],
      ),
      barPlot([label, label], [1, 2]),
      contourPlot(data, { colorLabel: label }).flow(data, data, { label }),
    ];
    const sizes = fc.record({ columns: fc.integer({ min: 1, max: 130 }), rows: fc.integer({ min: 1, max: 50 }) });
    const property = fc.property(fc.constantFrom(...figures), sizes, (figure, size) => {
      const lines = inTerminal(figure, size).split("\n");
      expect(lines.length).toBeLessThanOrEqual(size.rows);
      for (const line of lines) {
        expect(stringWidth(line)).toBeLessThanOrEqual(size.columns);
        expect(line.replace(/\p{Cc}\[[\d;]+m/gu, "")).not.toMatch(/\p{Cc}/u);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });
});

test("a mask shows as a picture, unless it is narrow", () => {
  const gray = Channel.random(12, 16, { seed: 1 });
  expect(inNotebook(gray.gt(0.5))).toEqual({ ...inNotebook(gray.threshold(0.5)), "text/plain": "Mask 16×12 px" });
  expect(renderRich(gray.row(0).gt(0.5), notebook)).toBeUndefined();
});
