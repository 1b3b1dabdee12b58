// What the viewers are sent. test/real-jupyter works them in a browser.
import { inflateSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { renderRich } from "../../../kernel/display/rich.ts";
import { installHost } from "../../../stdlib/core/host.ts";
import { Channel, Image, inspectPixels, Matrix, plot3d, scatter3d, surface3d } from "../../../stdlib/index.ts";

const SMALL = { width: 100, height: 100 };
const bundleOf = (figure) =>
  renderRich(figure, { kind: "notebook", columns: 80, rows: 24, colorLevel: 0, graphics: false }).data;
const payloadOf = (bundle) =>
  JSON.parse(/\npage\.show\(element, (.*)\); \}\)\(\);$/s.exec(bundle["application/javascript"])[1]);
const stepsOf = (base64) => new Uint16Array(Uint8Array.from(Buffer.from(base64, "base64")).buffer);

test("a viewer comes with its still picture, needs no network, and no text can end its script", () => {
  const label = "</script><!--";
  const figures = [
    scatter3d([[1, 2, 3]], { ...SMALL, title: label, label, xLabel: label }),
    inspectPixels(Channel.zeros(2, 2), { ...SMALL, title: label }),
  ];
  for (const bundle of figures.map(bundleOf)) {
    expect(bundle).toHaveProperty("image/png");
    expect(bundle["application/javascript"]).not.toMatch(/<\/script|<!--|https?:(?!\/\/www\.w3\.org)/i);
    expect(payloadOf(bundle).summary).toContain(label);
  }
});

test("a large cloud is thinned with a notice: points keep their colours, and a small set stays whole", () => {
  const points = Matrix.random(230_000, 3, { seed: 1 });
  const corners = [
    [0, 0, 0],
    [1, 1, 1],
    [Number.NaN, 0, 0],
  ];
  const bundle = bundleOf(scatter3d(points, { ...SMALL, color: points }).scatter(corners));
  const { meshes, notice } = payloadOf(bundle);
  expect(notice).toBe("The viewer is thinned to 200,000 of 230,002 points.");
  expect(bundle["text/plain"]).toContain(notice);
  const [positions, colors] = [stepsOf(meshes[0].positions), Buffer.from(meshes[0].colors, "base64")];
  expect([positions.length / 3, stepsOf(meshes[1].positions).length / 3]).toEqual([199_998, 2]);
  expect(colors.every((level, i) => Math.abs(level - positions[i] / 257) < 0.6)).toBe(true);
  expect(JSON.stringify(bundle).length).toBeLessThan(3e6);
});

test("a thinned line keeps its gaps, and a thinned surface its edges", () => {
  const line = Matrix.fromFunction(250_000, 3, (row) => (row === 1001 ? Number.NaN : row));
  expect(
    stepsOf(payloadOf(bundleOf(plot3d(line, SMALL))).meshes[0].positions).filter((step) => step === 0xffff),
  ).toHaveLength(3);
  const { meshes, notice } = payloadOf(
    bundleOf(
      surface3d(
        Matrix.fromFunction(300, 400, (row, col) => row + col),
        SMALL,
      ),
    ),
  );
  const positions = stepsOf(meshes[0].positions);
  expect([...positions.slice(0, 3), ...positions.slice(-3), positions[3 * meshes[0].cols]]).toEqual([
    0, 0, 0, 0xfffe, 0xfffe, 0xfffe, 0,
  ]);
  expect(notice).toMatch(/of 120,000 heights/);
});

test.each([
  [
    "a view of floats",
    Channel.from([
      [1, -2.5, 7],
      [Number.NaN, 1e30, 8],
    ]).block(0, 0, 2, 2),
    Float32Array,
    [[1, -2.5, Number.NaN, Math.fround(1e30)]],
  ],
  [
    "colours",
    Image.fromData(2, 1, Uint8Array.of(9, 8, 7, 6, 1, 2, 3, 255)),
    Uint8Array,
    [
      [9, 1],
      [8, 2],
      [7, 3],
      [6, 255],
    ],
  ],
  ["labels, which show in colours", Channel.from([[1, 0, 1]]).label(), Int32Array, [[1, 0, 2]]],
])("an inspector is sent the exact values of %s", (_, picture, Elements, expected) => {
  const { shown, values = shown } = payloadOf(bundleOf(inspectPixels(picture, SMALL)));
  const planes = values.map((plane) => {
    const bytes = Uint8Array.from(inflateSync(Buffer.from(plane.bytes, "base64")));
    const size = Elements.BYTES_PER_ELEMENT;
    for (let i = 0; i < bytes.length; i++) if (i % (picture.width * size) >= size) bytes[i] += bytes[i - size];
    return [...new Elements(bytes.buffer)];
  });
  expect(planes).toEqual(expected);
});

test("a picture with too many values stays still, with a warning", () => {
  const warnings = [];
  onTestFinished(installHost({ warn: (message) => warnings.push(message) }));
  const bundle = bundleOf(inspectPixels(Channel.random(1200, 1200, { seed: 1 }), SMALL));
  expect([Object.keys(bundle), warnings]).toEqual([["text/plain", "image/png"], [expect.stringContaining("Crop it")]]);
});
