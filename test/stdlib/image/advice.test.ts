import fc from "fast-check";
import { expect, test } from "vitest";
import { ELEMENT_TRAITS } from "../../../stdlib/core/element-type.ts";
import { installHost } from "../../../stdlib/core/host.ts";
import { Channel, Channel8, Channel8S, Channel16, Image, Kernel2D, Matrix, mat, vec } from "../../../stdlib/index.ts";
import { session } from "../../support/sandbox.ts";
import { CLASSES } from "./support.ts";

function adviceOn(action) {
  const messages = [];
  const restore = installHost({ advise: (message) => messages.push(message) });
  try {
    action();
  } finally {
    restore();
  }
  return messages;
}

const bytes = Channel8.from([[100, 201]]);
const photo = Channel8.random(40, 60, { seed: 1 });
const gray = Channel.random(8, 8, { seed: 1 });
const CLIPPED = /rounded or clipped.*cast/;

test.each([
  [() => gray.mul(gray), /mulElements/],
  [() => gray.premul(gray.threshold(0.5)), /mulElements/],
  [() => gray.fft().mul(gray), /mulElements/],
  [() => gray.fft().premul(gray), /mulElements/],
  [() => gray.fft().mul(gray.fft()), /mulElements/],
  [() => gray.pow(2), /powElements/],
  [() => bytes.div(255), CLIPPED],
  [() => photo.div(255), CLIPPED],
  [() => photo.div(photo.maxElements(1).flipRows()), CLIPPED],
  [() => bytes.sub(bytes.mean()), CLIPPED],
  [() => photo.add(photo), CLIPPED],
  [() => photo.neg(), CLIPPED],
  [() => bytes.log(), CLIPPED],
  [() => bytes.powElements(2), CLIPPED],
  [() => photo.mul(Number.NaN), CLIPPED],
  [() => Channel8S.from([[-128]]).abs(), CLIPPED],
  [() => Channel16.from([[1000, 4095]]).div(65535), CLIPPED],
  [() => photo.map((value) => value / 255), CLIPPED],
  [() => photo.zip(photo, (a, b) => a * b), CLIPPED],
  [() => photo.clone().subInPlace(10), CLIPPED],
  [() => bytes.normalizeRows(), CLIPPED],
  [
    () =>
      mat([[1, 2]])
        .cast("i32")
        .scaleInPlace(0.3),
    CLIPPED,
  ],
  [() => photo.convolve(Kernel2D.laplacian()), /clipped.*convert/],
  [() => Image.from(photo).correlate([0.1, 0.2, -0.3]), /clipped.*convert/],
  [() => vec(5, 6, 7, 8).pick(vec(0, 1, 1, 0)), /mask.*indices/],
  [() => Matrix.identity(3).pickRows([1, 1, 0]), /mask.*indices/],
  [() => photo.flatten().pick(photo.threshold(99).flatten()), /mask.*indices/],
])("%s gets advice", (action, message) => {
  expect(adviceOn(action)).toEqual([expect.stringMatching(message)]);
});

test.each([
  () => gray.mul(2).mulElements(gray).powElements(2),
  () => Matrix.identity(8).mul(gray).mul(gray).pow(2),
  () => gray.mul(Matrix.from(gray)),
  () => photo.transpose().mul(photo),
  () => gray.fft().mulElements(gray),
  () => photo.mul(0.5).add(photo.div(3)),
  () => photo.subFrom(255),
  () => photo.threshold(99).div(255).mulElements(photo),
  () => photo.cast("f64").div(255),
  () => photo.cast("u8").div(255),
  () => photo.convert("f32").sub(2).convert("u8"),
  () => Channel8.from(photo.cast("f64").add(99)),
  () => Channel8.fromFunction(4, 4, (y, x) => x / 3 + y),
  () => photo.gaussianBlur(1).convolve([-1, 3, -1]),
  () => Channel8.from([[1, 2, 4]]).correlate([-1, 0, 1]),
  () => Channel8.zeros(0, 0).div(3),
  () => vec(5, 6).pick([1, 0]),
  () => vec(5, 6, 7).pick([0, 1, 1, 0]),
  () => vec(5, 6, 7).pick([2, 0, 2]),
])("%s gets none", (action) => {
  expect(adviceOn(action)).toEqual([]);
});

test("one clipped value is noticed at any place, in any integer type", () => {
  const types = fc.constantFrom("u8", "i8", "u16", "i16", "u32", "i32");
  fc.assert(
    fc.property(types, fc.integer({ min: 1, max: 5000 }), fc.nat(), fc.boolean(), (type, length, place, isTop) => {
      const { min, max } = ELEMENT_TRAITS[type];
      const [end, step] = isTop ? [max, 1] : [min, -1];
      const channel = CLASSES[type].zeros(1, length).fill(end - step);
      expect(adviceOn(() => channel.add(step))).toEqual([]);
      channel.set(0, place % length, end);
      expect(adviceOn(() => channel.add(step))).toHaveLength(1);
    }),
    { seed: 1 },
  );
});

test("a script keeps its results, and what the warnings say to write works", async () => {
  const { evaluate, printed } = await session();
  await evaluate("const c = Channel8.from([[100, 200]]), g = Channel.from([[1, 2], [3, 4]]), mask = vec(0, 1, 1, 0)");
  const advised = `[(c.cast("f64") / 200)[0], (Matrix.from(g) * g)[0], (Matrix.from(g) ** 2)[0],
    vec(5, 6, 7, 8).pick([...mask].flatMap((keep, i) => keep ? [i] : [])),
    (ComplexMatrix.from(ChannelC.from(g)) * g).real()[0]].map(v => [...v])`;
  expect(await evaluate(advised)).toEqual([
    [0.5, 1],
    [7, 10],
    [7, 10],
    [6, 7],
    [7, 10],
  ]);
  expect(printed.stderr).toBe("");
  const released =
    "[(c / 255)[0],\n(c - c.mean())[0],\n(g * g)[0],\n(g ** 2)[0],\nvec(5, 6, 7, 8).pick(mask)].map(v => [...v])";
  expect(await evaluate(released)).toEqual([
    [0, 1],
    [0, 50],
    [7, 10],
    [7, 10],
    [5, 6, 6, 5],
  ]);
  expect(printed.stderr.match(/Warning/g)).toHaveLength(5);
});

test("the product of two pictures that are not square is an error that names mulElements", () => {
  expect(() => photo.mul(photo)).toThrow(/inner sizes 60 and 40 differ; mulElements/);
  expect(() => photo.fft().mul(photo.fft())).toThrow(/mulElements/);
  expect(() => photo.mul(gray)).toThrow(/differ$/);
});
