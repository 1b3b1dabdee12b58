import { describe, expect, test } from "vitest";
import { encodeImage, readImage } from "../../../../stdlib/io/image/index.ts";
import { hasShared, sharedPath } from "../../../support/shared-data.ts";
import { jpegDifference, jpegFile, jpegSegment, jpegSegments } from "./builders.ts";
import {
  expectCases,
  expectRefusal,
  expectSamples,
  hasCommand,
  hasPython,
  noiseImage,
  oracle,
  samplesOf,
  setHost,
  sharedFiles,
} from "./support.ts";

describe.skipIf(!hasShared)("the public files", () => {
  test("are within a few levels of their references", () => {
    for (const [name, file] of Object.entries(sharedFiles("jpeg", /\.jpg$/))) {
      const reference = readImage(sharedPath("data/jpeg", name.replace(".jpg", ".png")));
      expectSamples(readImage(file).toRGBA8(), reference.toRGBA8(), name, 3);
    }
  });

  test.skipIf(!hasPython)("give libjpeg's pixels exactly, upright", () => {
    const files = { ...sharedFiles("jpeg", /\.jpg$/), ...sharedFiles("jpeg/exif", /\.jpg$/) };
    expectCases(oracle("for name, data in given_files(): emit(name, data, by_pillow(data))", files));
  });
});

describe.skipIf(!hasPython)("libjpeg's pixels", () => {
  test("for every model, subsampling and size around an MCU", () => {
    expectCases(
      oracle(`
for mode, subsampling in [("L", 0), ("RGB", 0), ("RGB", 1), ("RGB", 2), ("CMYK", 0)]:
    for size in [(1, 1), (2, 3), (4, 17), (5, 16), (16, 15), (33, 34)]:
        for progressive, quality in [(False, 100), (True, 60), (False, 3)]:
            data = saved(picture(mode, *size), "JPEG", subsampling=subsampling, progressive=progressive, quality=quality)
            emit((mode, subsampling, size, progressive, quality), data, by_pillow(data))`),
    );
  });

  test.skipIf(!hasCommand("cjpeg"))("for odd sampling, restarts, RGB and arithmetic coding", () => {
    expectCases(
      oracle(`
source = saved(picture("RGB", 75, 53), "PPM")
for layout in ["-sample 1x2", "-sample 4x1", "-sample 3x2", "-sample 1x4", "-sample 2x2,2x1,1x2", "-sample 1x1,2x2,1x1", "-rgb", "-grayscale"]:
    for coding in ["-restart 3B", "-progressive -restart 1", "-arithmetic", "-arithmetic -progressive -restart 5B"]:
        data = piped(f"cjpeg {layout} {coding}", source)
        emit((layout, coding), data, by_pillow(data))`),
    );
  });
});

test("12-bit samples span 16 bits", () => {
  const bits = [-2048, 4095, -1000].map((difference) => `${jpegDifference(difference)}0`).join("");
  const samples = samplesOf(jpegFile({ marker: 0xc1, precision: 12, width: 24, height: 1, scan: [0, 63, 0] }, bits));
  expect([samples[0], samples[8], samples[16]]).toEqual([0, 65_535, Math.round((3095 * 65_535) / 4095)]);
});

test.each([
  [1, 300],
  [2, 200],
  [3, 100],
  [4, 400],
  [5, 350],
  [6, 300],
  [7, 250],
])("lossless predictor %i gives %i from 100, 200 above and 300 to the left", (predictor, predicted) => {
  const bits = [100 - 32_768, 100, 200, 0].map(jpegDifference).join("");
  const file = jpegFile({ marker: 0xc3, precision: 16, width: 2, height: 2, scan: [predictor, 0, 0] }, bits);
  expect(samplesOf(file)).toEqual([100, 200, 300, predicted]);
});

describe("an edited file", () => {
  const file = Buffer.from(encodeImage(noiseImage("rgb", "u8"), { format: "jpeg" }));
  const segments = jpegSegments(file);
  const frame = segments.find(({ marker }) => marker === 0xc0);
  const inserted = (bytes, at, into = file) =>
    Buffer.concat([into.subarray(0, at), Buffer.from(bytes), into.subarray(at)]);
  const changed = (at, ...bytes) => file.map((byte, i) => bytes[i - at] ?? byte);
  const withoutCodes = segments
    .filter(({ marker }) => marker !== 0xc4)
    .flatMap(({ start, end }) => [...file.subarray(start, end)]);

  test.each([
    [
      "no Huffman tables, as in Motion JPEG",
      Buffer.from([0xff, 0xd8, ...withoutCodes, ...file.subarray(segments.at(-1).end)]),
    ],
    ["padding and stray bytes between segments", inserted([1, 2, 0xff, 0xff], frame.start)],
    [
      "a thumbnail inside a segment",
      inserted(jpegSegment(0xed, [...encodeImage(noiseImage("gray", "u8"), { format: "jpeg" })]), 2),
    ],
    ["broken EXIF data", inserted(jpegSegment(0xe1, [...Buffer.from("Exif\0\0II*\0\xff\xff")]), 2)],
    ["bytes after its end", inserted(file, file.length)],
    [
      "its height after the scan",
      inserted(jpegSegment(0xdc, [0, 17]), file.length - 2, changed(frame.start + 5, 0, 0)),
    ],
    ["no end marker", file.subarray(0, -2)],
  ])("with %s gives the same pixels", (name, edited) => {
    setHost({ warn: expect.fail });
    expectSamples(samplesOf(edited), samplesOf(file), name);
  });

  test("with unused data gives a warning", () => {
    const warnings = [];
    setHost({ warn: (message) => warnings.push(message) });
    readImage(inserted(Array(30).fill(7), file.length - 2));
    expect(warnings).toEqual([expect.stringContaining("may be damaged")]);
  });

  test.each([
    [changed(frame.start + 1, 0xc5), "hierarchical coding"],
    [changed(frame.start + 1, 0xf7), "JPEG-LS"],
    [changed(frame.start + 4, 9), "precision of 9 bits"],
    [Buffer.concat([file.subarray(0, -100), file.subarray(-2)]), "cut off"],
  ])("is refused with its cause (%#)", (edited, message) => expectRefusal(edited, message));
});
