import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { ELEMENT_TRAITS } from "../../../../stdlib/core/element-type.ts";
import { FormatError } from "../../../../stdlib/core/errors.ts";
import { installHost } from "../../../../stdlib/core/host.ts";
import { Random } from "../../../../stdlib/core/random.ts";
import { Image } from "../../../../stdlib/image/image.ts";
import { readImage } from "../../../../stdlib/io/image/index.ts";
import { pythonWith } from "../../../support/python.ts";
import { sharedPath } from "../../../support/shared-data.ts";

const python = pythonWith("numpy", "PIL", "cv2", "tifffile");
export const hasPython = python !== undefined;
export const hasCommand = (name) => spawnSync(name, ["-h"], { input: "" }).error === undefined;

/** Runs `program` after oracle.py, with `files` by name, and gives what it emits. */
export function oracle(program, files = {}) {
  const helpers = readFileSync(new URL("oracle.py", import.meta.url), "utf8");
  const input = Object.fromEntries(
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]),
  );
  const cases = python(`${helpers}\n${program}\nprint(json.dumps(cases))`, input);
  expect(cases.length).toBeGreaterThan(0);
  return cases.map(({ name, file, shape, samples }) => ({
    name,
    shape,
    file: Buffer.from(file, "base64"),
    samples: new Float64Array(Uint8Array.from(Buffer.from(samples, "base64")).buffer),
  }));
}

export const shapeOf = (image) => [image.height, image.width, image.channelCount];
export const samplesOf = (source, options?) => [...readImage(source, options).toData()];

/** Reports the first sample that is too far off, where comparing whole arrays would print them all. */
export function expectSamples(actual, expected, name, tolerance = 0) {
  expect(actual.length, name).toBe(expected.length);
  const at = actual.findIndex(
    (value, i) => !Object.is(value, expected[i]) && !(Math.abs(value - expected[i]) <= tolerance),
  );
  if (at >= 0) expect.fail(`${name}: sample ${at} is ${actual[at]}, not ${expected[at]}`);
}

/** Each file gives its samples, and a region of it gives the same as a crop. */
export function expectCases(cases, tolerance = 0) {
  const random = new Random(1);
  for (const { name, file, shape, samples } of cases) {
    expect(() => readImage(file), name).not.toThrow();
    const image = readImage(file);
    expect(shapeOf(image), name).toEqual(shape);
    expectSamples(image.toData(), samples, name, tolerance);
    const region = randomRegion(image, random);
    expectSamples(
      readImage(file, { region }).toData(),
      image.crop(region).toData(),
      `${name}, ${JSON.stringify(region)}`,
    );
  }
}

export function randomRegion({ width, height }, random) {
  const [x, y] = [random.below(width), random.below(height)];
  return { x, y, width: 1 + random.below(width - x), height: 1 + random.below(height - y) };
}

export function expectRefusal(bytes, message) {
  expect(() => readImage(bytes)).toThrow(FormatError);
  expect(() => readImage(bytes)).toThrow(message);
}

/** The files of a folder of the public data, by name. */
export function sharedFiles(folder, pattern) {
  const names = readdirSync(sharedPath("data", folder)).filter((name) => pattern.test(name));
  expect(names.length).toBeGreaterThan(0);
  return Object.fromEntries(names.map((name) => [name, readFileSync(sharedPath("data", folder, name))]));
}

export function noiseImage(model, type, width = 23, height = 17) {
  const random = new Random(7);
  const { array, isInteger, min, max } = ELEMENT_TRAITS[type];
  const data = new array(width * height * { gray: 1, grayAlpha: 2, rgb: 3, rgba: 4, cmyk: 4 }[model]);
  for (let i = 0; i < data.length; i++) data[i] = isInteger ? min + random.below(max - min + 1) : random.normal();
  return Image.wrap(data, { width, height, type, model, layout: "interleaved" });
}

/** For the rest of the running test. */
export function setHost(parts) {
  onTestFinished(installHost(parts));
}

/** Fields of `bits` bits, packed from the high bit and padded to a byte. */
export function packBits(values, bits) {
  return bytesOfBits(
    values.map((value) => BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, "0")).join(""),
  );
}

export function bytesOfBits(text, padding = "0") {
  return (text.replaceAll(" ", "").match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, padding), 2));
}
