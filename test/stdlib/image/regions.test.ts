import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { PixelQueue } from "../../../stdlib/image/regions/pixel-queue.ts";
import {
  Channel,
  Channel8,
  Channel32S,
  Channel64F,
  colorLabels,
  mat,
  measureRegions,
  Region,
  ShapeError,
} from "../../../stdlib/index.ts";
import { pictureOf } from "../../../stdlib/plot/scene/picture.ts";
import { anyChannel, CLASSES, expectClose, forAll, noise, sketch, TYPES, VIEWS } from "./support.ts";

const drawn = (...rows) => Channel8.from(rows.map((row) => [...row].map((cell) => Number(cell) || 0)));
const pairs = (points) => points.map(({ x, y }) => [x, y]);
const anyMask = fc
  .tuple(
    anyChannel,
    fc.constantFrom(0.02, 0.3, 0.6),
    fc.constantFrom(...TYPES),
    fc.constantFrom(...Object.values(VIEWS)),
  )
  .map(([channel, level, type, view]) =>
    view(CLASSES[type].from(channel.convert("f32").threshold(level).sign().toArray())),
  );

describe("masks of any type and storage", () => {
  test("distances are those to the nearest zero", () => {
    forAll([anyMask], (mask) => {
      const zeros = [...mask.pixels()].filter(({ value }) => value === 0);
      const nearest = (y, x) => Math.min(...zeros.map((zero) => Math.hypot(zero.x - x, zero.y - y)));
      expect(mask.distanceTransform().toArray()).toEqual(Channel.fromFunction(mask.rows, mask.cols, nearest).toArray());
    });
  });

  test("labels and their measures are those of the components", () => {
    forAll([anyMask, fc.constantFrom(4, 8)], (mask, connectivity) => {
      const parts = Region.fromMask(mask).components({ connectivity });
      expect([...measureRegions(mask.label({ connectivity }))]).toMatchObject(
        parts.map(({ area, centroid: { x, y } }, index) => ({ label: index + 1, area, x, y })),
      );
    });
  });

  test("measures do not depend on the storage, and shapes not on a mirror", () => {
    forAll([anyMask], (mask) => {
      const shape = (labels) => measureRegions(labels).toMatrix(["area", "perimeter", "solidity", "majorAxis"]);
      if (mask.max() > 0) expectClose(shape(mask), shape(mask.transpose().flipCols()), 1e-9);
    });
  });
});

test("holes are closed off at corners, and large ones may stay", () => {
  const rings = drawn(".1..1111.1.", "1.1.1..1.1.", ".1..1111.11");
  expect(sketch(rings.fillHoles())[1]).toBe("###.####.#.");
  expect(sketch(rings.fillHoles({ maxArea: 1 }))[1]).toBe("###.#..#.#.");
});

test("labels that touch are removed apart, and the rest keep their numbers", () => {
  const labels = drawn(".....", "1772.", ".....");
  expect(labels.removeSmallObjects(2).row(1).toArray()).toEqual([0, 7, 7, 0, 0]);
  expect(labels.removeBorderObjects().row(1).toArray()).toEqual([0, 7, 7, 2, 0]);
  expect(drawn("1..", ".1.", "...").removeBorderObjects({ connectivity: 4 }).sum()).toBe(1);
});

test("maxima are the highest of their windows, in falling order", () => {
  forAll([anyChannel, fc.integer({ min: 1, max: 50 })], (channel, distance) => {
    const pixels = [...channel.pixels()];
    const gap = (a, b) => Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y));
    const peaks = [];
    for (const pixel of pixels) {
      const isTop = pixels.every((other) => other.value <= pixel.value || gap(other, pixel) > distance);
      if (isTop && pixel.value > channel.min() && peaks.every((peak) => gap(peak, pixel) >= distance))
        peaks.push(pixel);
    }
    expect(pairs(channel.localMaxima({ distance }))).toEqual(pairs(peaks.sort((a, b) => b.value - a.value)));
  });
  expect(pairs(drawn(".33333.2.").localMaxima({ distance: 2, threshold: 2 }))).toEqual([1, 3, 5].map((x) => [x, 0]));
});

describe("the watershed", () => {
  const relief = Channel.from([[0, 1, 5, 2, 0, 9, 0]]);

  test("takes points, rows of points and labels, and masks of both kinds", () => {
    const ends = [0.2, 3.8].map((x) => [x, 0]);
    for (const markers of [ends, mat(ends), ends.map(([x, y]) => ({ x, y })), [[1, 0, 0, 0, 2, 0, 0]]]) {
      expect(relief.watershed(markers).toArray()).toEqual([[1, 1, 1, 2, 2, 2, 2]]);
      for (const mask of [relief.lt(9), relief.threshold(8, { invert: true })]) {
        expect(relief.watershed(markers, { mask }).toArray()).toEqual([[1, 1, 1, 2, 2, 0, 0]]);
      }
    }
    expect(relief.watershed([]).max()).toBe(0);
    expect(relief.watershed([[5, 0]], { mask: relief.lt(9) }).max()).toBe(0);
  });

  test("has a queue that gives the lowest pixel, and of equals the oldest", () => {
    const step = fc.oneof(fc.constantFrom("pop", 0, -0, 1, -Infinity), fc.integer({ min: 0, max: 9000 }));
    forAll(
      [fc.array(step, { maxLength: 900, size: "max" })],
      (steps) => {
        const [queue, waiting, ours, expected] = [new PixelQueue(steps.length), [], [], []];
        for (const [pixel, height] of [...steps, ...steps.map(() => "pop")].entries()) {
          if (height !== "pop") {
            queue.push(pixel, height);
            waiting.splice(waiting.findLastIndex((other) => steps[other] <= height) + 1, 0, pixel);
          } else {
            ours.push(queue.isEmpty ? undefined : queue.pop());
            expected.push(waiting.shift());
          }
        }
        expect(ours).toEqual(expected);
      },
      40,
    );
  });
});

describe("template matching", () => {
  test("is the correlation coefficient of each window, across tiles", () => {
    const side = (max) => fc.integer({ min: 1, max });
    forAll(
      [side(4), side(5), side(140), side(6), fc.constantFrom(...TYPES)],
      (rows, cols, down, across, type) => {
        const template = noise("f64", rows + 1, cols, 7);
        const picture = VIEWS.reversed(noise(type, rows + down, cols + across - 1));
        const unit = (part) =>
          mat(part.toArray())
            .sub(part.mean())
            .flatten()
            .div(part.std() || 1);
        const score = (y, x) =>
          unit(picture.block(y, x, rows + 1, cols))
            .mulElements(unit(template))
            .mean();
        expectClose(picture.matchTemplate(template), Channel.fromFunction(down, across, score), 1e-5);
      },
      30,
    );
  });

  test("does not depend on the unit or the offset, and is 0 where the picture is flat", () => {
    const picture = Channel64F.zeros(90, 150).fill(0.3);
    picture.block(50, 70, 20, 20).setAll(noise("f64", 20, 20));
    const template = picture.block(55, 75, 8, 8);
    const scores = picture.matchTemplate(template);
    expect([scores.get(55, 75), scores.block(0, 0, 42, 143).abs().max()]).toEqual([1, 0]);
    for (const other of [picture.mul(1e200), picture.mul(1e-200), picture.add(1e6)]) {
      expectClose(other.matchTemplate(template.mul(1e-180)), scores, 1e-6);
    }
  });
});

describe("measures", () => {
  test("of points and lines are finite, and angles turn from x towards y", () => {
    const table = measureRegions(drawn("1.222.3", "4....53", ".4..5.3"));
    expect(table.numbers("orientation").toArray()).toEqual([0, 0, 2, 1, -1].map((eighths) => (eighths * Math.PI) / 4));
    expect(table.numbers("minorAxis").toArray()).toEqual([0, 0, 0, 0, 0]);
    expect(table.numbers("eccentricity").toArray()).toEqual([0, 1, 1, 1, 1]);
  });

  test("take sparse labels in several pieces, and let NaN spoil only its region", () => {
    const [small, large] = measureRegions([[4e9, 7, 4e9]], { intensity: [[1e9 + 1, NaN, 1e9 + 3]] });
    expect(small).toMatchObject({ label: 7, mean: NaN, min: NaN, max: NaN });
    expect(large).toMatchObject({ label: 4e9, area: 2, width: 3, solidity: 2 / 3, std: 1 });
  });

  test("of a mask in pieces come with advice", () => {
    const said = [];
    const restore = installHost({ advise: (message) => said.push(message) });
    measureRegions([[255, 255, 0]]);
    measureRegions([[255, 0, 255]]);
    restore();
    expect(said).toEqual([expect.stringContaining("mask.label()")]);
  });
});

test("labels show in distinct colours, and other 32-bit channels in grey", () => {
  const labels = Channel8.fromFunction(1, 200, (_, x) => x % 2).label();
  const colors = colorLabels(labels).split();
  expect(new Set(Array.from({ length: 200 }, (_, x) => colors.map((plane) => plane.get(0, x)).join())).size).toBe(101);
  expect(colors.map((plane) => plane.get(0, 0))).toEqual([0, 0, 0]);
  for (const shown of [labels, labels.removeSmallObjects(1), labels.watershed(labels), labels.block(0, 9, 1, 191)]) {
    expect(pictureOf(shown)).toMatchObject({ planes: { length: 3 }, note: "labels up to 100" });
  }
  expect(pictureOf(Channel32S.from(labels))).toMatchObject({ planes: { length: 1 }, note: "stretched from 0 to 100" });
});

test.each([0, 3])("a picture of %i×0 gives empty results", (rows) => {
  const empty = Channel8.zeros(rows, 0);
  const results = [
    empty.label(),
    empty.fillHoles(),
    empty.distanceTransform(),
    empty.removeBorderObjects(),
    empty.watershed([]),
  ];
  for (const result of results) expect([result.rows, result.cols]).toEqual([rows, 0]);
  expect([empty.localMaxima().length, measureRegions(empty).rows]).toEqual([0, 0]);
});

test("a comparison can be counted and cleaned as it is", () => {
  const bright = Channel.from([
    [0.9, 0, 0, 0, 0],
    [0, 0, 0.7, 0.8, 0],
    [0, 0, 0, 0, 0],
  ]).gt(0.5);
  expect(bright.label().toArray()).toEqual([
    [1, 0, 0, 0, 0],
    [0, 0, 2, 2, 0],
    [0, 0, 0, 0, 0],
  ]);
  for (const kept of [bright.removeSmallObjects(2), bright.removeBorderObjects()])
    expect(kept.ne(0).indices()).toEqual([7, 8]);
  expect(bright.not().fillHoles().eq(0).indices()).toEqual([0]);
  expect(bright.not().distanceTransform().get(2, 0)).toBe(2);
});

test("bad input is refused with its cause", () => {
  const [good, gap] = [Channel.from([[0, 1, 2]]), Channel.from([[0, NaN, 2]])];
  for (const [call, cause] of [
    [() => good.label({ connectivity: 6 }), "4 or 8"],
    [() => good.fillHoles({ maxArea: NaN }), "maxArea"],
    [() => good.removeSmallObjects(-1), "minArea"],
    [() => good.div(4).removeSmallObjects(1), "as threshold() and label() give, but is 0.25 at (1, 0)"],
    [() => gap.localMaxima(), "NaN at (1, 0)"],
    [() => good.localMaxima({ distance: 0 }), "distance"],
    [() => gap.watershed([[0, 0]]), "NaN at (1, 0)"],
    [() => good.watershed([[3, 0]]), "outside the picture"],
    [() => good.watershed([0.9, 1.1].map((x) => [x, 0])), "markers[0] and markers[1] are both at (1, 0)"],
    [() => good.watershed([[0, -1, 0]]), "is -1 at (1, 0)"],
    [() => good.watershed([[0, 1, 0, 0]]), ShapeError],
    [() => good.watershed([], { mask: [[1]] }), ShapeError],
    [() => good.matchTemplate([[0.1, 0.1, 0.1]]), "flat"],
    [() => good.matchTemplate(good.transpose()), "does not fit"],
    [() => gap.matchTemplate([[0, 1]]), "NaN at (1, 0)"],
    [() => measureRegions(gap), "NaN at (1, 0)"],
    [() => measureRegions(good, { intensity: [[1]] }), ShapeError],
    [() => colorLabels([[0.5]]), "whole numbers"],
  ]) {
    expect(call, String(call)).toThrow(cause);
  }
});
