import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  Channel,
  detectFeatures,
  mat,
  matchFeatures,
  ProjectiveTransform2D,
  RansacEstimator,
  vec,
} from "../../../stdlib/index.ts";
import { hasShared } from "../../support/shared-data.ts";
import { failure } from "../geometry/support.ts";
import {
  aboutCenter,
  distance,
  interruptingAt,
  meanCornerError,
  oxfordHomography,
  scene,
  sharedGray,
  texture,
  under,
  withNoise,
} from "./support.ts";

function registrationError(first, second, truth, features = detectFeatures(first)) {
  const { from, to } = matchFeatures(features, detectFeatures(second));
  return meanCornerError(first, new RansacEstimator(ProjectiveTransform2D).estimate(from, to).model, truth);
}

const CHANGES = [
  ["blur", 0.05, 1, (picture) => picture.gaussianBlur(4)],
  ["dim light", 0.02, 1, (picture) => picture.map((value) => 0.3 * value * value)],
  ["rotation with a zoom in", 0.7, 2, (picture) => picture],
  ["rotation with a zoom out", 2.5, 0.5, (picture) => picture],
];

function itSurvivesChanges(load) {
  const first = {};
  it.each(CHANGES)("registers within 3 px under %s", (_, angle, scale, change) => {
    first.picture ??= load();
    first.features ??= detectFeatures(first.picture);
    const { picture, features } = first;
    const truth = aboutCenter(picture, angle, scale);
    expect(registrationError(picture, withNoise(change(truth.warp(picture)), 0.008), truth, features)).toBeLessThan(3);
  });
}

describe.skipIf(!hasShared)("on the Oxford photographs", () => {
  it.each([
    ["graf/graf1.png", "graf/graf3.png", "graf/H1to3p"],
    ["boat/img1.pgm", "boat/img2.pgm", "boat/H1to2p"],
  ])("registers %s with %s", (first, second, truth) => {
    const pictures = [first, second].map((name) => sharedGray(`oxford/${name}`));
    expect(registrationError(...pictures, oxfordHomography(truth))).toBeLessThan(1.5);
  });
  describe("graf", () => itSurvivesChanges(() => sharedGray("oxford/graf/graf1.png")));
  describe("boat", () => itSurvivesChanges(() => sharedGray("oxford/boat/img1.pgm")));
});

describe("on a generated scene", () => itSurvivesChanges(() => scene(1, 480, 360)));

describe("detectFeatures", () => {
  const picture = texture(1, 160, 120);

  it("gives a row of 32 bytes, an angle and a size for each point, up to max", () => {
    const { points, descriptors, angles, sizes } = detectFeatures(picture, { max: 77 });
    expect([points.length, descriptors.rows, angles.length, sizes.length]).toEqual([77, 77, 77, 77]);
    expect([descriptors.cols, descriptors.type]).toEqual([32, "u8"]);
    expect(Math.max(...sizes) / Math.min(...sizes)).toBeGreaterThan(2);
    expect(new Set(detectFeatures(picture, { levels: 1 }).sizes)).toEqual(new Set([32]));
  });

  it("finds the centre of a blob", () => {
    const blob = Channel.fromFunction(64, 64, (y, x) => Math.exp(-((x - 30.3) ** 2 + (y - 33.6) ** 2) / 32));
    const { points } = detectFeatures(blob, { max: 1, levels: 1 });
    expect(distance(points[0], { x: 30.3, y: 33.6 })).toBeLessThan(0.05);
  });

  it("turns its angles with the picture", () => {
    const [before, after] = [picture, picture.transpose().flipCols()].map((channel) => detectFeatures(channel));
    const { indices } = matchFeatures(before, after, { maxDistance: 3 });
    expect(indices.length).toBeGreaterThan(0.9 * before.points.length);
    for (const [i, j] of indices) expect(Math.sin(after.angles[j] - before.angles[i])).toBeCloseTo(1, 2);
  });

  it("keeps its sampling pattern, on which saved vocabularies depend", () => {
    const wave = Channel.fromFunction(64, 64, (y, x) => Math.sin(x / 4 + y / 9) * Math.cos(y / 5) + x / 50);
    expect(
      Buffer.from(detectFeatures(wave, { max: 1, levels: 1 }).descriptors.toArray()[0]).toString("hex"),
    ).toMatchInlineSnapshot(`"fb38ee08130ad6a06a43544ffbc7478267d7a5d581d1ffc192cdc8060075daa1"`);
  });

  it("searches a reduced copy of a large picture, and answers in the original's pixels", () => {
    const large = picture.resize(640, 480, { interpolation: "cubic" });
    const { from, to } = matchFeatures(detectFeatures(picture), detectFeatures(large, { maxPixels: 160 * 120 }), {
      maxDistance: 5,
    });
    expect(from.length).toBeGreaterThan(100);
    const errors = from.map((point, i) => distance(point.mul(4).add(1.5), to[i])).sort((a, b) => a - b);
    expect(errors[errors.length >> 1]).toBeLessThan(0.2);
  });

  it("reads views and other sample types, whatever their scale", () => {
    const count = (channel) => detectFeatures(channel, { max: 50 }).points.length;
    const others = [
      picture.convert("u8"),
      picture.mul(1e30),
      picture.mul(1e-30),
      picture.roi({ x: 9, y: 5, width: 140, height: 100 }),
    ];
    expect(others.map(count)).toEqual([50, 50, 50, 50]);
  });

  it("gives none for flat and tiny pictures, and they match nothing", () => {
    for (const blank of [
      Channel.zeros(60, 60),
      Channel.zeros(60, 60).fill(0.3),
      texture(1, 9, 200),
      Channel.zeros(0, 0),
    ]) {
      const features = detectFeatures(blank);
      expect([features.points.length, features.descriptors.rows]).toEqual([0, 0]);
      expect(matchFeatures(features, detectFeatures(picture, { max: 5 })).from).toEqual([]);
    }
  });

  it("refuses infinite pixels, and can be interrupted", () => {
    expect(() => detectFeatures(picture.div(0))).toThrow(failure("RangeError", /finite/));
    expect(() => under(interruptingAt(500), () => detectFeatures(picture))).toThrow("interrupted");
  });
});

describe("matchFeatures", () => {
  const featuresOf = (rows) => ({ points: rows.map((_, i) => vec(i, 0)), descriptors: mat(rows) });
  const hamming = (a, b) => a.reduce((sum, byte, i) => sum + (byte ^ b[i]).toString(2).replaceAll("0", "").length, 0);
  const firstLeast = (values) => values.indexOf(Math.min(...values));

  it("agrees with a plain search for any length, count and options", () => {
    const setOf = (length) =>
      fc.array(fc.array(fc.nat(255), { minLength: length, maxLength: length }), { minLength: 1 });
    const sets = fc.constantFrom(1, 7, 32, 61).chain((length) => fc.tuple(setOf(length), setOf(length)));
    const options = fc.record({
      crossCheck: fc.boolean(),
      ratio: fc.constantFrom(0.5, 0.875, 1),
      maxDistance: fc.nat(300),
    });
    const agrees = ([a, b], { crossCheck, ratio, maxDistance }) => {
      const table = a.map((row) => b.map((other) => hamming(row, other)));
      const expected = table
        .map((row, i) => [i, firstLeast(row)])
        .filter(([i, j]) => !crossCheck || firstLeast(table.map((row) => row[j])) === i)
        .filter(([i, j]) => table[i][j] <= maxDistance)
        .filter(([i, j]) => ratio === 1 || table[i].every((other, k) => k === j || table[i][j] < ratio * other))
        .sort(([i, j], [k, l]) => table[i][j] - table[k][l]);
      const { indices, distances, from, to } = matchFeatures(featuresOf(a), featuresOf(b), {
        crossCheck,
        ratio,
        maxDistance,
      });
      expect(indices).toEqual(expected);
      expect(distances).toEqual(expected.map(([i, j]) => table[i][j]));
      expect(from.map(({ x }, i) => [x, to[i].x])).toEqual(expected);
    };
    fc.assert(fc.property(sets, options, agrees), { seed: 1, numRuns: 200 });
  });

  it("does not take one spot at two scales for a rival", () => {
    const [query, twins] = [featuresOf([[0]]), featuresOf([[1], [2]])];
    expect(matchFeatures(query, twins).indices).toEqual([]);
    expect(matchFeatures(query, { ...twins, sizes: [32, 40] }).indices).toEqual([[0, 0]]);
  });

  it("refuses descriptors that do not fit", () => {
    const one = featuresOf([[1, 2]]);
    expect(() => matchFeatures(one, featuresOf([[1]]))).toThrow(failure("ShapeError", /2 and 1 bytes/));
    expect(() => matchFeatures(one, featuresOf([[1, 0.5]]))).toThrow(failure("RangeError", /column 1 is 0.5/));
    expect(() => matchFeatures({ ...one, points: [] }, one)).toThrow(failure("ShapeError", /0 points, but 1/));
  });
});
