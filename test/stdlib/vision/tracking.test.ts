import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Channel, Estimator, EuclideanTransform2D, LkTracker } from "../../../stdlib/index.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { failure } from "../geometry/support.ts";
import { distance, gridPoints, interruptingAt, sharedGray, texture, under, withNoise } from "./support.ts";

const shifted = (channel, x, y) =>
  new EuclideanTransform2D({ translation: [x, y] }).warp(channel, { border: "mirror" });

function trackOnce(first, second, points, options) {
  const tracker = new LkTracker(options);
  tracker.start(first, points);
  return tracker.track(second);
}

/** The share of the points that come within half a pixel of where `motionAt` takes them. */
function shareRight(first, second, motionAt, points = gridPoints(first), options = {}) {
  const isRight = (found, i) => {
    const [u, v] = motionAt(points[i]);
    return found !== null && distance(found, { x: points[i].x + u, y: points[i].y + v }) <= 0.5;
  };
  return trackOnce(first, second, points, options).filter(isRight).length / points.length;
}

/** Textures that are known everywhere, so that a moved copy needs no interpolation. */
const PATTERNS = {
  waves: (x, y) => 0.5 + 0.2 * Math.sin(0.35 * x) * Math.cos(0.29 * y) + 0.15 * Math.sin(0.13 * x + 0.21 * y),
  "fine waves": (x, y) => 0.5 + 0.2 * Math.sin(0.5 * x + 0.1 * y) + 0.2 * Math.cos(0.43 * y - 0.17 * x),
  "bent waves": (x, y) =>
    0.5 + 0.25 * Math.sin(0.3 * x + 2 * Math.sin(0.11 * y)) + 0.25 * Math.cos(0.25 * y + Math.sin(0.07 * x)),
  lattice: (x, y) => 0.5 + 0.25 * Math.sin(x / 3) + 0.25 * Math.sin(y / 4),
};
const drawn = (pattern, size, u = 0, v = 0) => Channel.fromFunction(size, size, (y, x) => pattern(x - u, y - v));

describe.skipIf(!hasShared)("on RubberWhale", () => {
  it.each([
    [0, 0],
    [20, 0],
    [-14, 14],
  ])("tracks 88 in 100 within 0.5 px, with a further motion of (%d, %d)", (u, v) => {
    const [first, second] = [10, 11].map((frame) => sharedGray(`middlebury/RubberWhale/frame${frame}.png`));
    const flow = readFileSync(sharedPath("data/middlebury/RubberWhale/flow10.flo"));
    const motionAt = ({ x, y }) =>
      [u, v].map((more, axis) => more + flow.readFloatLE(12 + 8 * (y * first.width + x) + 4 * axis));
    const known = gridPoints(first).filter((point) => motionAt(point)[0] < 1e8);
    expect(shareRight(first, shifted(second, u, v), motionAt, known)).toBeGreaterThan(0.88);
  });
});

describe("tracking", () => {
  const picture = texture(1, 240, 180);

  it.each([0.7, 2, 4])("follows 20 px in any direction on noise blurred by %d", (sigma) => {
    const first = texture(2, 240, 180, sigma);
    for (const [u, v] of [
      [20, 0],
      [0, -20],
      [-12, 16],
    ])
      expect(shareRight(first, shifted(first, u, v), () => [u, v])).toBeGreaterThan(0.97);
  });

  it.each(Object.entries(PATTERNS))("finds a small motion of %s, which coarse levels alias", (_, pattern) => {
    for (const size of [96, 160, 256]) {
      const points = gridPoints({ width: size, height: size });
      const found = trackOnce(drawn(pattern, size), drawn(pattern, size, 2.3, -1.6), points);
      const errors = found.map((point, i) =>
        point ? distance(point, { x: points[i].x + 2.3, y: points[i].y - 1.6 }) : Infinity,
      );
      expect(Math.max(...errors)).toBeLessThan(0.15);
    }
  });

  it("withstands a change of brightness, and heavy noise", () => {
    expect(shareRight(picture, shifted(picture, 3, 2).mul(0.8).add(0.2), () => [3, 2])).toBeGreaterThan(0.95);
    expect(
      shareRight(withNoise(picture, 0.1, 1), withNoise(shifted(picture, 3, 2), 0.1, 2), () => [3, 2]),
    ).toBeGreaterThan(0.9);
  });

  it.each([
    [
      "a few 16-bit steps on a bright ground",
      (frame) =>
        frame
          .mul(40 / 65535)
          .add(0.8)
          .convert("u16"),
    ],
    ["a fifth of a degree in kelvins", (frame) => frame.mul(0.2).add(293)],
    ["dim beside a hot pixel", (frame) => frame.map((value, row, col) => (row === 3 && col === 3 ? 1 : value / 2000))],
    ["tiny values", (frame) => frame.mul(1e-25)],
    ["huge values", (frame) => frame.mul(1e25)],
  ])("follows a texture that is %s", (_, change) => {
    expect(shareRight(change(picture), change(shifted(picture, 5, -3)), () => [5, -3])).toBeGreaterThan(0.97);
  });

  it("needs its levels for large motions", () => {
    expect(shareRight(picture, shifted(picture, 20, 0), () => [20, 0], undefined, { levels: 1 })).toBeLessThan(0.1);
  });

  it("follows its own corners through a sequence, in a channel that is filled again", () => {
    const frame = picture.clone();
    const tracker = new LkTracker({ maxCorners: 40 });
    const corners = tracker.start(frame);
    expect(corners).toHaveLength(40);
    for (let step = 1; step <= 8; step++) tracker.track(frame.setAll(shifted(picture, 3.5 * step, -step)));
    for (const [i, point] of tracker.points.entries()) {
      const truth = corners[i].add([28, -8]);
      if (truth.x > 240 || truth.y < -1) expect(point).toBeNull();
      else if (truth.x < 238 && truth.y > 1) expect(distance(point, truth)).toBeLessThan(0.2);
    }
    expect(tracker.lostCount).toBe(tracker.points.filter((point) => point === null).length);
    expect(tracker.lostCount).toBeGreaterThan(0);
  });
});

describe("a point is lost", () => {
  const picture = texture(1, 200, 160);

  it("when it leaves a 64×64 frame, while one in the middle is kept", () => {
    const crop = (large, x) => large.roi({ x, y: 0, width: 64, height: 64 });
    const noises = Array.from({ length: 24 }, (_, seed) => texture(seed, 69, 64, 0.8 + (seed % 4)));
    const pairs = [
      ...noises.flatMap((large) => [
        [crop(large, 5), crop(large, 0)],
        [crop(large, 0), shifted(crop(large, 0), 5, 0)],
      ]),
      ...Object.values(PATTERNS).map((pattern) => [drawn(pattern, 64), drawn(pattern, 64, 5)]),
    ];
    for (const [first, second] of pairs) {
      const [leaving, staying] = trackOnce(first, second, [
        [61, 32],
        [30, 32],
      ]);
      expect(leaving).toBeNull();
      expect(distance(staying, { x: 35, y: 32 })).toBeLessThan(0.05);
    }
  });

  it("on flat ground and on a straight edge", () => {
    const edge = Channel.fromFunction(100, 100, (_, x) => Math.tanh((x - 70) / 2));
    expect(
      trackOnce(edge, edge, [
        [20, 50],
        [70, 50],
      ]),
    ).toEqual([null, null]);
  });

  it("when it is covered, or the scene is cut", () => {
    const covered = picture.clone().drawRect({ x: 30, y: 30, width: 50, height: 50 }, { color: 0.5, fill: true });
    expect(
      trackOnce(picture, covered, [
        [55, 55],
        [150, 100],
      ]).map(Boolean),
    ).toEqual([false, true]);
    const found = trackOnce(picture, texture(2, 200, 160), gridPoints(picture));
    expect(found.filter(Boolean).length).toBeLessThan(0.1 * found.length);
  });

  it("by minCorrelation and maxReturnError", () => {
    const kept = (options) =>
      trackOnce(picture, withNoise(picture, 0.05), gridPoints(picture), options).filter(Boolean).length;
    expect([kept({}), kept({ minCorrelation: 0.99 }), kept({ maxReturnError: 1e-5 })]).toEqual([54, 0, 0]);
  });
});

describe("LkTracker", () => {
  const picture = texture(1, 100, 80);
  const plain = (points) => points.map((point) => point?.toArray().map(Math.round) ?? null);
  function withOneLost() {
    const tracker = new LkTracker();
    tracker.start(picture, [
      [97, 40],
      [50, 40],
    ]);
    tracker.track(shifted(picture, 6, 0));
    return tracker;
  }

  it("keeps a point lost until it is reset", () => {
    const tracker = withOneLost();
    expect(plain(tracker.track(picture))).toEqual([null, [50, 40]]);
    expect(plain(tracker.resetPoints([0], [[20, 30]]))).toEqual([
      [20, 30],
      [50, 40],
    ]);
    expect(tracker.lostCount).toBe(0);
    expect(plain(tracker.track(shifted(picture, 2, 1)))).toEqual([
      [22, 31],
      [52, 41],
    ]);
  });

  it("resets chosen points to corners away from the others, or all points", () => {
    const tracker = withOneLost();
    const [best] = tracker.reset();
    tracker.reset([[5, 5], best]);
    expect(distance(...tracker.resetPoints([0]))).toBeGreaterThanOrEqual(8);
    expect(plain(tracker.reset([[1, 2]]))).toEqual([[1, 2]]);
  });

  it("is an estimator whose clones go their own way", () => {
    const tracker = withOneLost();
    const copy = tracker.clone({ window: 11, levels: 3 });
    expect(copy).toBeInstanceOf(Estimator);
    expect(plain(copy.track(picture))).toEqual([null, [50, 40]]);
    expect(plain(tracker.points)).toEqual([null, [56, 40]]);
    expect(LkTracker.fromJSON(JSON.stringify(copy)).options).toEqual({ ...tracker.options, window: 11, levels: 3 });
  });

  it("is as it was after a failed or interrupted call", () => {
    const tracker = withOneLost();
    expect(() => tracker.track(texture(1, 80, 80))).toThrow(failure("ShapeError", /80×80.*100×80/));
    expect(() => tracker.track(picture.div(0))).toThrow(failure("RangeError", /finite/));
    expect(() => tracker.start(picture, [[100, 3]])).toThrow(failure("RangeError", /outside the frame/));
    expect(() => tracker.resetPoints([1, 2])).toThrow(failure("RangeError", /Point 2/));
    expect(() => tracker.start(Channel.zeros(20, 20))).toThrow(failure("EstimationError", /no corners/));
    expect(() => under(interruptingAt(20), () => tracker.track(picture))).toThrow("interrupted");
    expect(plain(tracker.track(picture))).toEqual([null, [50, 40]]);
  });

  it("works with the least and largest windows at the corners of the least frame", () => {
    const tiny = texture(1, 8, 8, 1);
    const corners = [
      [0, 0],
      [7, 0],
      [0, 7],
      [7, 7],
    ];
    expect(plain(trackOnce(tiny, tiny, corners, { window: 101 }))).toEqual(corners);
    expect(plain(trackOnce(tiny, tiny, [[4, 4]], { window: 5 }))).toEqual([[4, 4]]);
  });

  it("says what is wrong with its use", () => {
    expect(() => new LkTracker().track(picture)).toThrow(failure("EstimationError", /call start/));
    expect(() => new LkTracker({ window: 20 })).toThrow(failure("RangeError", /odd/));
    expect(() => new LkTracker().start(Channel.zeros(3, 50), [])).toThrow(failure("ShapeError", /at least 8×8/));
  });
});
