import { appendFileSync, existsSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { FormatError } from "../../../../stdlib/core/errors.ts";
import { Image } from "../../../../stdlib/image/image.ts";
import { encodeImage, readImage, readImageInfo, readImageRows } from "../../../../stdlib/io/image/index.ts";
import { scratchFolder } from "../../../support/scratch.ts";
import { bmpFile, jpegFile, pngFile, tiffFile } from "./builders.ts";
import { expectCases, expectRefusal, noiseImage, samplesOf, setHost } from "./support.ts";

const FORMATS = ["png", "jpeg", "tiff", "bmp", "pnm"];
const sample = (format) => encodeImage(noiseImage("rgb", "u8"), { format });

describe.each(FORMATS)("%s", (format) => {
  const file = sample(format);
  const whole = readImage(file);

  test("is known by its content, whatever its name", () => {
    const path = join(scratchFolder(), "picture.txt");
    writeFileSync(path, file);
    const info = {
      format,
      width: 23,
      height: 17,
      model: "rgb",
      channelCount: 3,
      type: "u8",
      bitsPerSample: 8,
      orientation: 1,
      pages: 1,
    };
    expect(readImageInfo(path)).toEqual(info);
    expect(readImage(path).equals(whole)).toBe(true);
  });

  test("is read as another type, or one channel of it", () => {
    expect(samplesOf(file, { type: "u16" })).toEqual([...whole.toData()].map((value) => 257 * value));
    expect(samplesOf(file, { channel: 2 })).toEqual(whole.channel(2).toArray().flat());
    expect(() => readImage(file, { channel: 3 })).toThrow("channel 3 is out of range");
  });

  test("is read in bands that stay valid", () => {
    const bands = [...readImageRows(file, { rows: 5 })];
    expect(bands.map(({ height }) => height)).toEqual([5, 5, 5, 2]);
    expect(bands.flatMap((band) => [...band.toData()])).toEqual([...whole.toData()]);
  });

  test("is a FormatError wherever it is cut", () => {
    // The last three bytes can be padding or an end marker.
    for (let length = 0; length < file.length - 3; length += length < 200 ? 1 : 7) {
      expect(() => readImage(file.subarray(0, length)), `${length} bytes`).toThrow(FormatError);
    }
  });

  test("can be interrupted, while it is read and while it is written", () => {
    setHost({ checkInterrupt: () => expect.fail("interrupted") });
    expect(() => readImage(file)).toThrow("interrupted");
    expect(() => encodeImage(whole, { format })).toThrow("interrupted");
  });
});

test.each([
  [1, [1, 2, 3, 4, 5, 6]],
  [2, [3, 2, 1, 6, 5, 4]],
  [3, [6, 5, 4, 3, 2, 1]],
  [4, [4, 5, 6, 1, 2, 3]],
  [5, [1, 4, 2, 5, 3, 6]],
  [6, [4, 1, 5, 2, 6, 3]],
  [7, [6, 3, 5, 2, 4, 1]],
  [8, [3, 6, 2, 5, 1, 4]],
])("orientation %i applies to the whole, to regions and to rows", (Orientation, upright) => {
  const file = tiffFile({ ImageWidth: 3, ImageLength: 2, Orientation }, [1, 2, 3, 4, 5, 6]);
  const shape = Orientation < 5 ? [2, 3, 1] : [3, 2, 1];
  expectCases(Array(8).fill({ name: "turned", file, shape, samples: upright }));
  expect([...readImageRows(file)].flatMap((row) => [...row.toData()])).toEqual(upright);
  expect(samplesOf(file, { ignoreOrientation: true })).toEqual([1, 2, 3, 4, 5, 6]);
});

describe("memory", () => {
  const SIDE = 30_000;

  function limitTo(bytes) {
    let used = 0;
    setHost({
      reserve: (more) => {
        used += more;
        if (used > bytes) throw new RangeError("out of memory");
      },
    });
  }

  test.each([
    ["PNM", Buffer.from(`P5 ${SIDE} ${SIDE} 255\n`)],
    ["TIFF", tiffFile({ ImageWidth: SIDE, ImageLength: SIDE, StripOffsets: 200, StripByteCounts: SIDE ** 2 }, [])],
  ])("a corner of a %s file of 900 MB costs under 1 MB", (name, header) => {
    const path = join(scratchFolder(), "huge");
    writeFileSync(path, header);
    truncateSync(path, (name === "TIFF" ? 200 : header.length) + SIDE ** 2 - 1);
    appendFileSync(path, Uint8Array.of(77));
    limitTo(2 ** 20);
    const region = { x: SIDE - 2, y: SIDE - 2, width: 2, height: 2 };
    expect(samplesOf(path, { region })).toEqual([0, 0, 0, 77]);
    expect(readImageRows(path).next().value.width).toBe(SIDE);
    expect(() => readImage(path)).toThrow("out of memory");
  });

  test("only the tiles of a region are decoded", () => {
    const tiles = {
      TileWidth: 16,
      TileLength: 16,
      TileOffsets: [9999, 9999, 9999, 8],
      TileByteCounts: [256, 256, 256, 256],
    };
    const file = tiffFile({ ImageWidth: 20, ImageLength: 20, ...tiles }, Array(256).fill(5));
    expect(samplesOf(file, { region: { x: 16, y: 19, width: 2, height: 1 } })).toEqual([5, 5]);
  });

  test.each([
    ["PNG", pngFile({ width: SIDE, height: SIDE }, [0])],
    ["JPEG", jpegFile({ marker: 0xc2, precision: 8, width: SIDE, height: SIDE, scan: [0, 0, 0] }, "0")],
    ["TIFF", tiffFile({ ImageWidth: SIDE, ImageLength: SIDE, Compression: 8 }, [0])],
    ["BMP", bmpFile({ width: SIDE, height: SIDE, bits: 8, coding: 1, extra: [0, 0, 0, 0] }, [0, 1])],
  ])("a small %s file that claims a huge picture meets the limit before it is decoded", (_, file) => {
    limitTo(2 ** 20);
    expect(readImageInfo(file).width).toBe(SIDE);
    expect(() => readImage(file)).toThrow("out of memory");
  });

  test("data that expands beyond its picture is not expanded", () => {
    const stream = deflateSync(Buffer.alloc(40e6, 3), { level: 1 });
    // Only a decoder that went on to the end would find the checksum wrong.
    stream[stream.length - 1] ^= 1;
    expect(samplesOf(tiffFile({ ImageWidth: 2, ImageLength: 1, Compression: 8 }, stream))).toEqual([3, 3]);
  });

  test.each(FORMATS)("reading %s charges little more than its pixels and its bytes", (format) => {
    const file = encodeImage(Image.create(1000, 1000, { type: "u8", model: "rgb" }), { format });
    limitTo(3.6e6);
    expect(readImage(file).width).toBe(1000);
  });
});

test.skipIf(!existsSync("/proc/self/fd"))("no file stays open after an error or a dropped iterator", () => {
  const path = join(scratchFolder(), "cut.png");
  writeFileSync(path, sample("png").subarray(0, -20));
  writeFileSync(`${path}.tif`, sample("tiff"));
  const countOpen = () => readdirSync("/proc/self/fd").length;
  const before = countOpen();
  expect(() => readImage(path)).toThrow(`Cannot read "${path}" as PNG: the file is cut off`);
  readImageRows(`${path}.tif`).next();
  expect(countOpen()).toBe(before);
});

test.each([
  ["", "it is empty"],
  ["GIF89a", "as GIF: the file is cut off"],
  ["RIFF\0\0\0\0WEBP", "it holds no picture"],
  ["<!doctype html>", "HTML"],
  ["hello", "not a PNG, JPEG, TIFF, BMP, PNM, GIF or WebP file"],
])("%j is refused: %s", (content, message) => expectRefusal(Buffer.from(content), message));

test.each([
  [{ region: { x: 20, y: 0, width: 4, height: 1 } }, "does not fit in the image of 23×17"],
  [{ region: { x: 0.5, y: 0, width: 4, height: 1 } }, "region.x must be a whole number"],
  [{ region: { x: 0, y: 0, width: 0, height: 1 } }, "region.width"],
  [{ page: 1 }, "page 1 is out of range"],
])("%j is an error", (options, message) => {
  expect(() => readImage(sample("png"), options)).toThrow(message);
});
