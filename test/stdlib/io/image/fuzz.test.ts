import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { FormatError } from "../../../../stdlib/core/errors.ts";
import { Random } from "../../../../stdlib/core/random.ts";
import { encodeImage, readImage, readImageInfo } from "../../../../stdlib/io/image/index.ts";
import { hasShared } from "../../../support/shared-data.ts";
import { jpegDifference, jpegFile, tiffFile } from "./builders.ts";
import { hasCommand, hasPython, noiseImage, oracle, randomRegion, setHost, shapeOf, sharedFiles } from "./support.ts";

/** Set FUZZ_ROUNDS to search for longer. */
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 400);
const MOST_BYTES = 2 ** 21;
const MOST_POLLS = 200_000;

class OutOfMemory extends Error {}

function mutated(file, random) {
  const bytes = Uint8Array.from(file);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    // Headers are at the start, and TIFF directories often at the end.
    const near = random.below(Math.min(bytes.length, 200));
    const at = [near, bytes.length - 1 - near, random.below(bytes.length)][random.below(3)];
    const edit = random.below(8);
    if (edit === 0) bytes.copyWithin(at, random.below(bytes.length));
    else if (edit === 1) bytes.fill(255 * random.below(2), at, at + 4);
    else if (edit < 4) bytes[at] ^= 1 << random.below(8);
    else bytes[at] = random.below(edit < 6 ? 10 : 256);
  }
  return bytes;
}

/** Nearly every change to a PNG would only fail its checksum. */
function withChecksums(bytes) {
  const file = Buffer.from(bytes);
  for (let at = 8; at + 12 <= file.length && at + 12 + file.readUInt32BE(at) <= file.length; ) {
    const end = at + 8 + file.readUInt32BE(at);
    at = file.writeUInt32BE(crc32(file.subarray(at + 4, end)), end);
  }
  return file;
}

/** A damaged file gives a picture of the size that it states, a FormatError, or meets the memory limit. */
function fuzz(files) {
  const random = new Random(2026);
  let polls = 0;
  setHost({
    warn: () => {},
    reserve: (bytes) => {
      if (!(bytes >= 0)) throw new Error(`${bytes} bytes were reserved`);
      if (bytes > MOST_BYTES) throw new OutOfMemory();
    },
    checkInterrupt: () => {
      if (++polls > MOST_POLLS) throw new Error("it does not end");
    },
  });
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const file = files[round % files.length];
    const bytes = file[1] === 0x50 ? withChecksums(mutated(file, random)) : mutated(file, random);
    polls = 0;
    try {
      const info = readImageInfo(bytes);
      const region = round % 3 === 0 ? randomRegion(info, random) : undefined;
      const { width, height } = region ?? info;
      expect(shapeOf(readImage(bytes, { region })).slice(0, 2)).toEqual([height, width]);
    } catch (error) {
      const isExpected = error instanceof FormatError || error instanceof OutOfMemory;
      if (!isExpected) throw new Error(`Round ${round}: ${Buffer.from(bytes).toString("base64")}`, { cause: error });
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(ROUNDS);
}

const small = (folder, pattern) => Object.values(sharedFiles(folder, pattern)).filter(({ length }) => length < 10_000);

test.each(["png", "jpeg", "tiff", "bmp", "pnm", "pam", "pbm", "pfm"])("changes to our own %s files", (format) => {
  setHost({ warn: () => {} });
  fuzz(["gray", "rgb", "rgba"].map((model) => encodeImage(noiseImage(model, "u8", 9, 7), { format })));
});

test("changes to plain PNM, lossless JPEG and old-style JPEG in TIFF", () => {
  const jpeg = encodeImage(noiseImage("rgb", "u8", 9, 7), { format: "jpeg" });
  fuzz([
    Buffer.from("P3\n# two pixels\n2 1\n255\n1 2 3 4 5 6\n"),
    jpegFile(
      { marker: 0xc3, precision: 16, width: 2, height: 2, scan: [4, 0, 0] },
      [9, 8, 7, 6].map(jpegDifference).join(""),
    ),
    tiffFile({ ImageWidth: 9, ImageLength: 7, SamplesPerPixel: 3, Compression: 6, JPEGInterchangeFormat: 8 }, jpeg),
  ]);
});

test.skipIf(!hasShared).each([
  ["pngsuite", /\.png$/],
  ["jpeg", /\.jpg$/],
  ["tiff/seq", /\.tiff$/],
  ["bmp/g", /\.bmp$/],
])("changes to the public files in %s", (folder, pattern) => fuzz(small(folder, pattern)));

test.skipIf(!hasPython || !hasCommand("tiffcp") || !hasCommand("cjpeg"))(
  "changes to files in the rarer codings",
  () => {
    const cases = oracle(`
import cv2
color, page = picture("RGB", 20, 18), picture("1", 40, 18)
for options in ["-c zstd", "-c jpeg -r 16", "-c lzw:2 -p separate -t -w 16 -l 16"]: emit(options, tiffcp(options, saved(color, "TIFF")), 0)
for options in ["-c g3:2d", "-c g4"]: emit(options, tiffcp(options, saved(page, "TIFF")), 0)
for options in ["", "-progressive -restart 1"]: emit(options, piped("cjpeg -arithmetic " + options, saved(color, "PPM")), 0)
emit("LogLuv", cv2.imencode(".tif", photo(9, 7, 3).astype("f4"), [cv2.IMWRITE_TIFF_COMPRESSION, 34676])[1].tobytes(), 0)`);
    fuzz(cases.map(({ file }) => file));
  },
);

test.skipIf(!hasPython).each(["GIF", "WEBP"])("changes to %s files", (format) => {
  const cases = oracle(`
for mode in ["RGB", "RGBA"]:
    first, second = picture(mode, 20, 18), picture(mode, 20, 18)
    for options in [{}, dict(lossless=True), dict(save_all=True, append_images=[second])]:
        emit(mode, saved(first, "${format}", **options), 0)`);
  fuzz(cases.map(({ file }) => file));
});
