import { describe, expect, test } from "vitest";
import { Channel, Channel8, Image } from "../../../stdlib/image/index.ts";
import { pythonWith } from "../../support/python.ts";
import { sharedSession } from "../../support/sandbox.ts";

const python = pythonWith("numpy", "cv2");
const noise = (channels, seed, options) =>
  Image.merge(
    Array.from({ length: channels }, (_, k) => Channel8.random(23, 70, { seed: seed + k })),
    options,
  );

test.skipIf(!python)("arithmetic, stacks and turns agree with OpenCV", () => {
  const [a, b] = [noise(3, 1), noise(3, 5, { layout: "planar" })];
  const cases = {
    "cv2.add(a, b)": a.add(b),
    "cv2.subtract(b, a)": b.sub(a),
    "cv2.multiply(a, b)": a.mul(b),
    "cv2.absdiff(a, b)": a.absDiff(b),
    "cv2.add(a, (5, -10, 200, 0))": a.add([5, -10, 200]),
    "cv2.divide(a, (3, 3, 3, 1))": a.div(3),
    "255 - a": a.subFrom(255),
    "cv2.hconcat([a, b])": Image.hstack([a, b]),
    "cv2.vconcat([cv2.merge([a[..., 1]] * 3), b])": Image.vstack([a.channel(1), b]),
    "cv2.rotate(a, cv2.ROTATE_90_COUNTERCLOCKWISE)": a.rot90(),
    "cv2.rotate(b, cv2.ROTATE_90_CLOCKWISE)": b.rot90(-1),
    "cv2.rotate(a, cv2.ROTATE_180)": a.rot90(2),
  };
  const samplesOf = (image) => [...image.convert({ layout: "interleaved" }).toData()];
  const program = `import json, sys, numpy as np, cv2
*given, cases = json.load(sys.stdin)
a, b = (np.array(x, np.uint8).reshape(23, 70, 3) for x in given)
print(json.dumps([[r.shape[1], r.ravel().tolist()] for r in map(eval, cases)]))`;
  const expected = python(program, [samplesOf(a), samplesOf(b), Object.keys(cases)]);
  for (const [k, [name, ours]] of Object.entries(cases).entries())
    expect([ours.width, samplesOf(ours)], name).toEqual(expected[k]);
});

test("arithmetic leaves alpha as it is, and a channel scales every colour", () => {
  const image = Image.create(1, 1, { model: "rgba", color: [10, 20, 30, 77] });
  expect(image.add(image).at([0, 0])).toEqual([20, 40, 60, 77]);
  expect(image.mul(Channel.from([[0.5]])).at([0, 0])).toEqual([5, 10, 15, 77]);
});

test("a stack of mixed pictures loses neither colour, alpha nor range", () => {
  const stack = Image.hstack([Channel.from([[0.25]]), Image.create(1, 1, { model: "rgba", color: [255, 0, 0, 0] })]);
  expect([...stack.toData()]).toEqual([0.25, 0.25, 0.25, 1, 1, 0, 0, 0]);
});

test("pictures that do not fit are refused", () => {
  const image = noise(3, 1);
  expect(() => image.add(image.rot90())).toThrow("70×23 and 23×70");
  expect(() => image.sub(image.gray())).toThrow("types u8 and f32");
  expect(() => image.mul([1, 2])).toThrow("2 numbers and the 3 colours");
  expect(() => noise(1, 1).add(image)).toThrow("in gray and rgb");
  expect(() => Image.hstack([image, image.rot90()])).toThrow("heights differ");
  expect(() => Image.vstack([])).toThrow("nothing to stack");
});

describe("in a script", () => {
  const shared = sharedSession();

  test("the operators work from both sides", async () => {
    const code = `const p = Image.create(1, 1, { color: [10, 20, 30] });
      [2 * p + p / 10 - 1, 255 - p, Channel.from([[0.5]]) * p].concat(p * vec(0, 1, 2)).map((image) => image.at([0, 0]).join())`;
    expect(await shared.evaluate(code)).toEqual(["20,41,62", "245,235,225", "5,10,15", "0,20,60"]);
  });
});
