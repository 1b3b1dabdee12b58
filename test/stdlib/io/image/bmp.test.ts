import { expect, test } from "vitest";
import { encodeImage, readImage } from "../../../../stdlib/io/image/index.ts";
import { hasShared } from "../../../support/shared-data.ts";
import { bmpFile, longs, pngFile, words } from "./builders.ts";
import { bytesOfBits, expectCases, expectRefusal, noiseImage, samplesOf, shapeOf, sharedFiles } from "./support.ts";

test.skipIf(!hasShared)("the BMP Suite gives its reference pictures", () => {
  const references = sharedFiles("bmp/reference", /\.png$/);
  for (const [name, file] of Object.entries(sharedFiles("bmp/g", /\.bmp$/))) {
    // A reference's name is the longest start of the file's.
    const matches = (each) => name.replace("rgb32", "rgb24").startsWith(each.replace(/(-e)?\.png$/, ""));
    const [best] = Object.keys(references)
      .filter(matches)
      .sort((a, b) => b.length - a.length);
    const reference = readImage(references[best]).convert({ model: readImage(file).model });
    expectCases([{ name, file, shape: shapeOf(reference), samples: reference.toData() }]);
  }
});

/** Index i is the grey level i. */
const greys = (count) => Array.from({ length: count }, (_, i) => [i, i, i, 0]).flat();

test.each([
  ["2 bits", { width: 3, height: 1, bits: 2, extra: greys(4) }, [0b00_11_10_00, 0, 0, 0], [0, 3, 2]],
  ["a palette longer than the depth needs", { width: 1, height: 1, bits: 1, colors: 5, extra: greys(5) }, [128], [1]],
  ["rows from the top", { width: 1, height: -2, bits: 24 }, [1, 2, 3, 0, 4, 5, 6, 0], [3, 2, 1, 6, 5, 4]],
  ["a short OS/2 header", { width: 1, height: 1, bits: 8, headerBytes: 16, extra: greys(9) }, [8], [8]],
  ["32 bits without masks, which have no alpha", { width: 1, height: 1, bits: 32 }, [1, 2, 3, 4], [3, 2, 1]],
  [
    "alpha in the header",
    { width: 1, height: 1, bits: 16, coding: 3, headerBytes: 56, extra: longs(0xf00, 0xf0, 0xf, 0xf000) },
    words(0x1234),
    [34, 51, 68, 17],
  ],
  [
    "alpha after the header",
    { width: 1, height: 1, bits: 32, coding: 6, extra: longs(0xff000000, 0xff, 0xff00, 0xff0000) },
    [1, 2, 3, 4],
    [4, 1, 2, 3],
  ],
  [
    "10 bits a channel",
    { width: 1, height: 1, bits: 32, coding: 3, extra: longs(0x3ff00000, 0xffc00, 0x3ff) },
    longs(0x3ff00001),
    [65_535, 0, 64],
  ],
  ["an empty mask", { width: 1, height: 1, bits: 16, coding: 3, extra: longs(0xff00, 0xff, 0) }, [1, 2], [2, 1, 0]],
  [
    "runs of 8 bits with a move",
    { width: 3, height: 3, bits: 8, coding: 1, extra: greys(9) },
    [0, 3, 1, 2, 3, 0, 0, 0, 0, 2, 1, 1, 2, 7, 0, 1],
    [0, 7, 7, 0, 0, 0, 1, 2, 3],
  ],
  [
    "runs of 4 bits that end early",
    { width: 8, height: 2, bits: 4, coding: 2, extra: greys(9) },
    [0, 5, 0x12, 0x34, 0x50, 0, 3, 0x78, 0, 1],
    [...Array(8).fill(0), 1, 2, 3, 4, 5, 7, 8, 7],
  ],
  [
    "runs of 24 bits",
    { width: 2, height: 1, bits: 24, coding: 4, headerBytes: 64, extra: Array(24).fill(0) },
    [2, 1, 2, 3, 0, 1],
    [3, 2, 1, 3, 2, 1],
  ],
  [
    "fax codes",
    { width: 5, height: 2, bits: 1, coding: 3, headerBytes: 64, extra: [...Array(24).fill(0), ...greys(2)] },
    bytesOfBits("000000000001 0111 10 000000000001 1100"),
    [0, 0, 0, 0, 0, 0, 0, 1, 1, 1],
  ],
  ["an embedded PNG", { width: 2, height: 1, bits: 0, coding: 5 }, pngFile({ width: 2, height: 1 }, [0, 5, 6]), [5, 6]],
])("reads %s", (_, header, data, samples) => {
  expect(samplesOf(bmpFile(header, data))).toEqual(samples);
});

test("64-bit pixels are linear light", () => {
  const file = bmpFile({ width: 1, height: 1, bits: 64 }, words(0, 0.2159 * 8192, 8192, 2048));
  expect([...readImage(file).toRGBA8()]).toEqual([255, 128, 0, 64]);
});

test("reads an embedded JPEG", () => {
  const jpeg = encodeImage(noiseImage("rgb", "u8"), { format: "jpeg" });
  expect(samplesOf(bmpFile({ width: 23, height: 17, bits: 0, coding: 4 }, jpeg))).toEqual(samplesOf(jpeg));
});

test.each([
  [{ bits: 30_000 }, [0], "no depth of 30000 bits"],
  [{ headerBytes: 66 }, [0], "header has 66 bytes"],
  [{ planes: 30_000 }, [0], "30000 planes"],
  [{ width: -1 }, [0], "-1×1"],
  [{ width: 3_000_000, height: 2_000_000 }, [0], "cut off"],
  [{}, [2], "colour 2 of a palette of 2"],
  [{ coding: 1 }, [9, 1, 0, 1], "passes the end of its row"],
  [{ coding: 1, height: 2 }, [1, 1, 0, 0], "cut off"],
  [{ coding: 11 }, [0], "compression method 11"],
  [{ bits: 16, coding: 3, extra: longs(5, 2, 8) }, [0, 0], "mask 0x5"],
])("%j with data %j is refused: %s", (header, data, message) => {
  expectRefusal(bmpFile({ width: 1, height: 1, bits: 8, extra: greys(2), ...header }, data), message);
});
