import { expect, test } from "vitest";
import { FormatError } from "../../../../stdlib/core/errors.ts";
import { encodeImage, readImage, readImageInfo } from "../../../../stdlib/io/image/index.ts";
import { hasShared } from "../../../support/shared-data.ts";
import { pngFile, tiffFile } from "./builders.ts";
import {
  expectCases,
  expectRefusal,
  hasPython,
  noiseImage,
  oracle,
  samplesOf,
  shapeOf,
  sharedFiles,
} from "./support.ts";

test.skipIf(!hasShared || !hasPython)("PngSuite gives libpng's pixels, at their full depth", () => {
  const cases = oracle(
    `
for name, data in given_files():
    pixels = np.atleast_3d(by_opencv(data))
    depth, is_gray = data[24], data[25] in (0, 4)
    if is_gray and pixels.shape[2] == 4: pixels = pixels[..., [0, 3]]
    # OpenCV leaves out the transparent level of a grey file.
    if is_gray and b"tRNS" in data:
        white, at = np.iinfo(pixels.dtype).max, data.index(b"tRNS") + 4
        key = int.from_bytes(data[at:at + 2], "big") * white // (2**depth - 1)
        pixels = np.dstack([pixels, (pixels != key) * white])
    emit(name, data, pixels)`,
    sharedFiles("pngsuite", /\.png$/),
  );
  expectCases(cases);
});

test("colour under transparent pixels is kept", () => {
  expect(samplesOf(pngFile({ width: 1, height: 1, colorType: 6 }, [0, 10, 20, 30, 0]))).toEqual([10, 20, 30, 0]);
  const keyed = pngFile(
    { width: 2, height: 1, colorType: 2, chunks: { tRNS: [0, 1, 0, 2, 0, 3] } },
    [0, 1, 2, 3, 1, 2, 4],
  );
  expect(samplesOf(keyed)).toEqual([1, 2, 3, 0, 1, 2, 4, 255]);
});

test.each(["chunks", "lateChunks"])("an eXIf chunk among the %s turns the picture", (place) => {
  const file = pngFile({ width: 2, height: 1, [place]: { eXIf: tiffFile({ Orientation: 8 }, []) } }, [0, 1, 2]);
  expect([shapeOf(readImage(file)), samplesOf(file)]).toEqual([
    [2, 1, 1],
    [2, 1],
  ]);
});

test("the size of a file that is cut off after its first pixels can still be read", () => {
  const file = pngFile({ width: 2, height: 1 }, [0, 1, 2]).subarray(0, -10);
  expect(readImageInfo(file).width).toBe(2);
  expectRefusal(file, "cut off");
});

test("a change to any byte before the last chunk is noticed", () => {
  const file = Buffer.from(encodeImage(noiseImage("rgb", "u8", 4, 3)));
  for (let at = 0; at < file.length - 12; at++) {
    expect(() => readImage(file.map((byte, i) => (i === at ? byte ^ 4 : byte))), `byte ${at}`).toThrow(FormatError);
  }
});

test.each([
  [{ colorType: 1 }, [0, 0], "no colour type 1"],
  [{ colorType: 2, depth: 3 }, [0, 0], "no bit depth of 3"],
  [{ width: 0 }, [0], "0×1"],
  [{}, [5, 0], "no row filter 5"],
  [{ height: 2 }, [0, 0], "cut off"],
  [{ colorType: 3 }, [0, 0], "no PLTE"],
  [{ colorType: 3, chunks: { PLTE: [1, 2, 3] } }, [0, 1], "colour 1 of a palette of 1"],
  [{ chunks: { ABCD: [] } }, [0, 0], "critical chunk ABCD"],
])("%j with rows %j is refused: %s", (header, rows, message) => {
  expectRefusal(pngFile({ width: 1, height: 1, ...header }, rows), message);
});
