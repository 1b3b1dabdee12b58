import { expect, test } from "vitest";
import { BinMapper, Channel, Histogram1D, Histogram2D, Image } from "../../../stdlib/index.ts";

const json = JSON.stringify;

test("an image converts by the name of a type, as a channel does", () => {
  const image = Image.create(3, 2, { color: "orange" });
  expect(image.convert("f32").equals(image.convert({ type: "f32" }))).toBe(true);
  expect(String(image.convert("u16", { model: "rgba", layout: "planar" }))).toBe("Image 3×2 rgba u16 planar");
});

test("histograms take a range, as plots do", () => {
  const noise = Channel.random(9, 9, { seed: 1 });
  const [range, ends] = [
    { range: [0.25, 2], bins: 4 },
    { min: 0.25, max: 2, bins: 4 },
  ];
  expect(json(noise.histogram(range))).toBe(json(noise.histogram(ends)));
  for (const Class of [BinMapper, Histogram1D, Histogram2D]) expect(json(new Class(range))).toBe(json(new Class(ends)));
  const { mapper } = new Histogram2D({
    range: [
      [0, 10],
      [-1, 1],
    ],
    bins: [5, 4],
  });
  expect(mapper.toJSON()).toEqual({ min: [0, -1], max: [10, 1], bins: [5, 4] });
  expect(() => new BinMapper({ ...range, ...ends })).toThrow("Give either range, or min and max");
});
