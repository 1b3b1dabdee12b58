import { expect, it } from "vitest";
import {
  Channel,
  Channel8,
  EuclideanTransform2D,
  Image,
  Matrix,
  ProjectiveTransform2D,
} from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { expectClose, failure, rows } from "./support.ts";

const python = pythonWith("numpy", "scipy");
const shift = (x, y = 0) => new EuclideanTransform2D({ translation: [x, y] });

it("moves content forwards and keeps the channel's class", () => {
  const warped = shift(1, 1).warp(Channel8.from(rows("10 20; 30 40")), { width: 4, height: 3 });
  expect(warped).toBeInstanceOf(Channel8);
  expect(warped.toArray()).toEqual(rows("0 0 0 0; 0 10 20 0; 0 30 40 0"));
});

it("follows the border and interpolation options", () => {
  const line = Channel8.from(rows("10 20 41"));
  const moved = (x, options) => shift(x).warp(line, options).toArray()[0];
  expect(moved(1, { border: "replicate" })).toEqual([10, 10, 20]);
  expect(moved(1, { border: "wrap" })).toEqual([41, 10, 20]);
  expect(moved(1, { border: "mirror" })).toEqual([20, 10, 20]);
  expect(moved(0.25)).toEqual([8, 18, 36]);
  expect(moved(0.25, { interpolation: "nearest" })).toEqual([10, 20, 41]);
});

it("leaves a view as it is under the identity, NaN included", () => {
  const view = Channel.from(rows("1 2 3 4; 5 6 NaN 8; 9 10 11 12")).block(0, 1, 3, 3);
  expect(shift(0).warp(view).toArray()).toEqual(view.toArray());
});

it("warps each channel of an image, and keeps transparent colours from bleeding", () => {
  const format = { width: 2, height: 1, type: "u8", layout: "interleaved" };
  const rgb = Image.wrap(Uint8Array.of(200, 0, 0, 0, 100, 0), { ...format, model: "rgb" });
  expect([...shift(0.5).warp(rgb).toRGBA8()]).toEqual([100, 0, 0, 255, 100, 50, 0, 255]);
  const rgba = Image.wrap(Uint8Array.of(200, 0, 0, 200, 0, 100, 0, 0), { ...format, model: "rgba" });
  expect([...shift(0.5).warp(rgba).toRGBA8()]).toEqual([200, 0, 0, 100, 200, 0, 0, 100]);
});

it.skipIf(!python)("agrees with SciPy's bilinear sampling", () => {
  const source = Channel.from(Matrix.random(20, 30, { seed: 1 }));
  const matrix = rows("1.1 0.3 -2; -0.2 0.9 4; 0.004 -0.003 1");
  const expected = python(
    `
import json, sys, numpy as np
from scipy.ndimage import map_coordinates
source, matrix = json.load(sys.stdin)
y, x = np.mgrid[:25, :35]
u, v, w = np.tensordot(np.linalg.inv(matrix), [x, y, np.ones_like(x)], 1)
print(json.dumps(map_coordinates(source, [v / w, u / w], order=1, mode="grid-constant").tolist()))`,
    [source.toArray(), matrix],
  );
  expectClose(new ProjectiveTransform2D(matrix).warp(source, { width: 35, height: 25 }), expected, 1e-6);
});

it("refuses impossible sizes", () => {
  expect(() => shift(0).warp(Channel.zeros(2, 2), { width: 1.5 })).toThrow(failure("RangeError", /width must be/));
  expect(() => shift(0).warp(Channel.zeros(0, 2))).toThrow(failure("ShapeError", /no pixels/));
});
