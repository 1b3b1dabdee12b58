import { describe, expect, it } from "vitest";
import { Channel, detectCorners } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { failure } from "../geometry/support.ts";
import { distance, scene, texture } from "./support.ts";

const python = pythonWith("numpy", "scipy");
const nearest = (points, place) => Math.min(...points.map((point) => distance(point, place)));

/** Four squares of a chessboard that meet at `center`, turned by `angle`. */
const saddle = (center, angle) =>
  Channel.fromFunction(48, 48, (y, x) => {
    const u = (x - center.x) * Math.cos(angle) + (y - center.y) * Math.sin(angle);
    const v = (y - center.y) * Math.cos(angle) - (x - center.x) * Math.sin(angle);
    return 0.5 + 0.4 * Math.tanh(u) * Math.tanh(v);
  });

describe.each(["shi-tomasi", "harris"])("%s corners", (method) => {
  it("are the four of a square, and none on its edges", () => {
    const square = Channel.zeros(40, 50).drawRect({ x: 10, y: 12, width: 25, height: 15 }, { fill: true });
    const corners = detectCorners(square, { method });
    expect(corners).toHaveLength(4);
    for (const x of [9.5, 34.5]) for (const y of [11.5, 26.5]) expect(nearest(corners, { x, y })).toBeLessThan(0.2);
  });

  it("lie within a twentieth of a pixel of a chessboard's crossing", () => {
    for (let i = 0; i < 10; i++) {
      const center = { x: 23 + 0.1 * i, y: 24 - 0.37 * i };
      expect(distance(detectCorners(saddle(center, 0.3 * i), { method, max: 1 })[0], center)).toBeLessThan(0.05);
    }
  });

  it("do not depend on contrast or sample type", () => {
    const picture = scene(1, 120, 90).convert("u8");
    const found = (channel) => detectCorners(channel, { method, max: 20, subpixel: false }).map(String).sort();
    expect(found(picture.convert("f32").mul(2 ** -40))).toEqual(found(picture));
  });

  it.skipIf(!python)("are the strongest maxima of the measure as SciPy computes it", () => {
    const picture = texture(3, 90, 70);
    const expected = python(
      `
import json, sys, numpy as np, scipy.ndimage as nd
pixels, method = json.load(sys.stdin)
pixels, scharr = np.array(pixels), np.outer([3, 10, 3], [-1, 0, 1])
dx, dy = (nd.correlate(pixels, kernel, mode="mirror") for kernel in (scharr, scharr.T))
xx, xy, yy = (nd.gaussian_filter(p, 2, truncate=2.5) for p in (dx * dx, dx * dy, dy * dy))
r = xx * yy - xy ** 2 - 0.04 * (xx + yy) ** 2 if method == "harris" else xx + yy - np.hypot(xx - yy, 2 * xy)
peaks = sorted(zip(*np.nonzero(r == nd.maximum_filter(r, 3))), key=lambda at: -r[at])
print(json.dumps([{"x": int(x), "y": int(y)} for y, x in peaks if 9 < x < 80 and 9 < y < 60][:12]))`,
      [picture.toArray(), method],
    );
    const found = detectCorners(picture, { method, sigma: 2, minDistance: 0, subpixel: false });
    const inner = found.filter(({ x, y }) => x > 9 && x < 80 && y > 9 && y < 60);
    expect(inner.slice(0, 12).map(({ x, y }) => ({ x, y }))).toEqual(expected);
  });
});

describe("detectCorners", () => {
  it("keeps to max, minDistance and quality", () => {
    const picture = texture(1, 160, 120);
    expect(detectCorners(picture, { max: 7 })).toHaveLength(7);
    const apart = detectCorners(picture, { minDistance: 15 });
    for (const corner of apart)
      expect(
        nearest(
          apart.filter((other) => other !== corner),
          corner,
        ),
      ).toBeGreaterThanOrEqual(15);
    expect(detectCorners(picture, { quality: 0.5 }).length).toBeLessThan(detectCorners(picture).length / 2);
  });

  it("finds none in flat, sloping or tiny pictures", () => {
    const ramp = Channel.fromFunction(40, 40, (y, x) => (x + 2 * y) / 120);
    for (const picture of [
      Channel.zeros(30, 30),
      Channel.zeros(30, 30).fill(0.7),
      ramp,
      texture(1, 1, 50),
      Channel.zeros(0, 0),
    ]) {
      expect(detectCorners(picture)).toEqual([]);
    }
  });

  it("refuses bad pixels and options", () => {
    const picture = texture(1, 20, 20);
    expect(() => detectCorners(picture, { k: 0.05 })).toThrow(failure("RangeError", /harris/));
    expect(() => detectCorners(picture, { sigma: 0 })).toThrow(failure("RangeError", /sigma/));
    picture.set(3, 5, NaN);
    expect(() => detectCorners(picture)).toThrow(failure("RangeError", /\(5, 3\) is NaN/));
  });
});
