import { expect, test } from "vitest";
import { Channel8, DataSegment, Image, mat, Vector } from "../../../stdlib/index.ts";

const rowsOf = (segment) => segment.toMatrix().toArray();
const counting = (length) => Vector.from(Array.from({ length }, (_, i) => i));

test("views the rows of a matrix, and writes through", () => {
  const cloud = mat([
    [1, 2, 3, 4],
    [5, 6, 7, 8],
  ]);
  const middle = DataSegment.view(cloud).selectComponents(1, 2);
  expect([middle.length, middle.components, middle.isOrganized, middle.get(1).toArray()]).toEqual([
    2,
    2,
    false,
    [6, 7],
  ]);
  middle.fill([0, -1]).set(0, 9);
  expect(cloud.toArray()).toEqual([
    [1, 9, 9, 4],
    [5, 0, -1, 8],
  ]);
});

test.each(["interleaved", "planar"])("views the pixels of a region of a %s image, in rows", (layout) => {
  const image = Image.create(4, 3, { layout });
  const pixels = DataSegment.view(image.roi({ x: 1, y: 1, width: 3, height: 2 }));
  pixels.setAt([2, 1], [1.5, 300, -4]);
  expect([image.at([3, 2]), pixels.get(5).toArray(), pixels.at([2, 1]).toArray()]).toEqual(Array(3).fill([2, 255, 0]));
  expect([pixels.width, pixels.height, pixels.type, pixels.isOrganized]).toEqual([3, 2, "u8", true]);
});

test("views a vector at any offset and stride", () => {
  const values = counting(10);
  const segment = DataSegment.viewFlat(values, 2, { offset: 1, stride: 3 });
  expect([...segment].map((element) => element.toArray())).toEqual([
    [1, 2],
    [4, 5],
    [7, 8],
  ]);
  segment.set(2, [0, 0]);
  expect(values.sum()).toBe(30);
  expect(rowsOf(DataSegment.viewFlat(counting(4).slice(undefined, undefined, -1), 2, { length: 1 }))).toEqual([[3, 2]]);
  expect(DataSegment.viewFlat([1], 3).length).toBe(0);
});

test("is packed just where there is no gap", () => {
  const [image, region] = [Image.create(4, 3), { x: 0, y: 1, width: 3, height: 2 }];
  const gapped = [image.roi(region), image.channel(0), image.convert({ layout: "planar" })].map(DataSegment.view);
  gapped.push(DataSegment.viewFlat(counting(6), 2, { stride: 3 }), DataSegment.zeros(2, 3).selectComponents(0, 2));
  const packed = [
    image,
    image.roi({ ...region, width: 4 }),
    image.roi({ ...region, height: 1 }),
    Channel8.zeros(2, 2),
    [
      [1, 2],
      [3, 4],
    ],
  ].map(DataSegment.view);
  for (const segment of gapped) expect([segment.isPacked, segment.clone().isPacked]).toEqual([false, true]);
  for (const segment of packed) expect(segment.isPacked).toBe(true);
});

test("copies between types and shapes, rounding and saturating", () => {
  const source = DataSegment.viewFlat([0.4, 1.5, 300, -2, 5, 6, 7, 8], 2);
  const image = Image.create(2, 2, { model: "grayAlpha", layout: "planar" });
  DataSegment.view(image).setAll(source);
  expect(rowsOf(DataSegment.view(image))).toEqual([
    [0, 2],
    [255, 0],
    [5, 6],
    [7, 8],
  ]);
  expect(source.organize(1, 4).cast("u8").equals(DataSegment.view(image))).toBe(true);
  expect(`${source.organize(1, 4).cast("u8")}`).toBe("DataSegment of 4 × 2 u8, organized 1×4");
});

test("copies between components that overlap", () => {
  const all = DataSegment.viewFlat(counting(6), 3);
  all.selectComponents(1, 2).setAll(all.selectComponents(0, 2));
  expect(rowsOf(all)).toEqual([
    [0, 0, 1],
    [3, 3, 4],
  ]);
});

test("compares with a tolerance", () => {
  const [a, b] = [DataSegment.view([[1, 2]]), DataSegment.view([[1, 2.1]])];
  expect([a.equals(b), a.equals(b, 0.2), a.equals(DataSegment.view([[1], [2]]), 9)]).toEqual([false, true, false]);
});

test.each([
  [() => DataSegment.zeros(2, 0), /number of components/],
  [() => DataSegment.zeros(2, 3).get(2), /Element 2 is out of range/],
  [() => DataSegment.zeros(2, 3).set(0, [1, 2]), /3 components, not 2/],
  [() => DataSegment.zeros(2, 3).at([0, 0]), /organize it first/],
  [() => DataSegment.zeros(6, 3).organize(3, 2).at([3, 0]), /outside/],
  [() => DataSegment.zeros(6, 3).organize(4, 2), /6 elements in 2 rows of 4/],
  [() => DataSegment.view(Channel8.zeros(3, 3).block(0, 0, 2, 2)).organize(4, 1), /clone it first/],
  [() => DataSegment.zeros(2, 3).selectComponents(2, 2), /from 1 to 1/],
  [() => DataSegment.zeros(2, 3).setAll(DataSegment.zeros(3, 2)), /Cannot copy 3 × 2 to 2 × 3/],
  [() => DataSegment.viewFlat([1, 2, 3], 2, { stride: 1 }), /stride/],
  [() => DataSegment.viewFlat([1, 2, 3], 2, { length: 2 }), /length/],
])("refuses %s", (call, message) => {
  expect(call).toThrow(message);
});
