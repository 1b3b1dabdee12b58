import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { encodeImage, readImage, readImageInfo } from "../../../../stdlib/io/image/index.ts";
import { hasShared } from "../../../support/shared-data.ts";
import { jpegSegments, longs, tiffFile } from "./builders.ts";
import {
  bytesOfBits,
  expectCases,
  expectRefusal,
  expectSamples,
  hasCommand,
  hasPython,
  noiseImage,
  oracle,
  packBits,
  samplesOf,
  setHost,
  sharedFiles,
} from "./support.ts";

describe.skipIf(!hasShared)("the public files", () => {
  test("of the sequence set follow their formulas", () => {
    for (const [name, file] of Object.entries(sharedFiles("tiff/seq", /\.tiff$/))) {
      if (/palette/.test(name)) continue;
      const [, channels, signedBits, bits, kind] = /^seq-(\d)c-(?:i(\d+)|(\d+)([bf]))/.exec(name);
      const image = readImage(file);
      const white = 2 ** (8 * image.toData().BYTES_PER_ELEMENT) - 1;
      const levels = 2 ** Number(bits);
      const stored = (index) => (/planar/.test(name) ? Math.floor(index / 3) + 100 * (index % 3) : index) % levels;
      const expected = Array.from({ length: 256 * Number(channels) }, (_, index) => {
        if (kind === "f") return index / (256 * Number(channels) - 1);
        if (signedBits) return (index % 256) - 128;
        const alpha = stored(index | 3);
        if (/rgba-[0-9]/.test(name) && index % 4 < 3) return Math.round((white * stored(index)) / alpha);
        return Math.round((white * stored(index)) / (levels - 1));
      });
      expectCases([{ name, file, shape: [16, 16, Number(channels)], samples: expected }], kind === "f" ? 1e-7 : 0);
    }
  });

  test.skipIf(!hasPython)("give what tifffile, Pillow or OpenCV reads", () => {
    const cases = oracle(
      `
import tifffile
for name, data in given_files():
    page = tifffile.TiffFile(io.BytesIO(data)).pages[0]
    if page.predictor == 3: pixels = by_opencv(data)
    elif page.bitspersample < 8 or page.photometric in (3, 6) or page.compression == 5: pixels = by_pillow(data, "RGB" if page.photometric == 6 else None)
    else: pixels = by_tifffile(data)
    if pixels.dtype == "u8": pixels = pixels / 2.0**64
    if name == "minisblack-2c-8b-alpha.tiff":
        gray, alpha = np.moveaxis(pixels, -1, 0)
        pixels = np.dstack([np.where(alpha, (255.0 * gray / alpha).clip(0, 255), gray), alpha])
    emit(name, data, pixels)`,
      { ...sharedFiles("tiff/misc", /\.tiff?$/), ...sharedFiles("tiff/seq", /palette/) },
    );
    const isRounded = ({ name }) => /alpha|strike|ycbcr-cat/.test(name);
    expectCases(cases.filter(isRounded), 1);
    expectCases(cases.filter((each) => !isRounded(each)));
  });
});

describe.skipIf(!hasPython)("files from other encoders", () => {
  test("tifffile: every type in strips, tiles, planes, both byte orders and BigTIFF", () => {
    expectCases(
      oracle(`
import tifffile
layouts = [dict(rowsperstrip=5, byteorder=">"), dict(tile=(16, 32), bigtiff=True, byteorder=">"), dict(tile=(48, 48), planarconfig="separate"), dict(rowsperstrip=7, planarconfig="separate", bigtiff=True)]
for dtype in "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8".split():
    is_float = dtype[0] == "f"
    pixels = rng.normal(size=(21, 37, 3)).astype(dtype) if is_float else np.frombuffer(rng.bytes(21 * 37 * 3 * int(dtype[1])), dtype).reshape(21, 37, 3)
    if is_float: pixels[0, :2] = [[np.nan, np.inf, -np.inf], [1e-7, 0, -6e-6]]
    for layout in layouts:
        for coding in [{}, dict(compression="zlib", predictor=not is_float and dtype[1] != "8")]:
            file = io.BytesIO()
            tifffile.imwrite(file, np.moveaxis(pixels, -1, 0) if "planarconfig" in layout else pixels, photometric="rgb", **layout, **coding)
            emit((dtype, layout, coding), file.getvalue(), pixels / {"u8": 2.0**64, "i8": 2.0**63}.get(dtype, 1))`),
    );
  });

  test("Pillow: every mode and compression", () => {
    expectCases(
      oracle(`
for mode in "1 L LA P RGB RGBA CMYK".split():
    for compression in ["packbits", "tiff_lzw", "tiff_adobe_deflate"] + (["group3", "group4", "tiff_ccitt"] if mode == "1" else ["jpeg"] * (mode != "P")):
        data = saved(picture(mode, 161, 150), "TIFF", compression=compression)
        emit((mode, compression), data, by_pillow(data))`),
    );
  });

  test("fax: every length of run, in both colours", () => {
    expectCases(
      oracle(`
runs = np.array([*range(64), *range(64, 2700, 61), 5300, 0])[:, None]
x = np.arange(5400)
bits = np.vstack([x >= runs, x < runs])
for compression in ["tiff_ccitt", "group4"]:
    emit(compression, saved(Image.fromarray(bits), "TIFF", compression=compression), bits * 255)`),
    );
  });

  test.skipIf(!hasCommand("tiffcp"))("libtiff: predictors, bit orders, Zstandard, fax options and JPEG layouts", () => {
    expectCases(
      oracle(`
import tifffile
def plain(pixels):
    file = io.BytesIO()
    tifffile.imwrite(file, pixels)
    return file.getvalue()
rgb = photo(75, 53, 3)
for pixels in [rgb, rgb * np.uint16(251), rgb[..., 0] * np.float32(0.37), rgb[..., 0] / 7]:
    for options in ["-c lzw:2 -B", "-c lzw:2 -t -w 32 -l 16", "-c zstd:2 -r 9", "-c zstd -t", "-c lzw -f lsb2msb", "-c none -f lsb2msb"] + ["-c zip:3", "-c lzw:3 -t -w 16 -l 16"] * (pixels.dtype.kind == "f"):
        emit((pixels.dtype, options), tiffcp(options, plain(pixels)), pixels)
large = np.tile(photo(500, 100, 1), (6, 1, 1))[..., 0]
for options in [ "-c lzw -r 600", "-c packbits -r 600"]:
    emit(options, tiffcp(options, plain(large)), large)
page = saved(picture("1", 203, 90), "TIFF")
for options in ["-c g3:1d:fill", "-c g3:2d", "-c g3:2d:fill -f lsb2msb -r 7", "-c g4 -r 11", "-c g4 -t -w 64 -l 32"]:
    emit(options, tiffcp(options, page), by_pillow(page))
for options in ["-c jpeg -r 16", "-c jpeg:r -r 8", "-c jpeg -t -w 32 -l 32", "-c jpeg:r -p separate -r 16"]:
    data = tiffcp(options, plain(rgb))
    emit(options, data, by_opencv(data))`),
    );
  });

  test.skipIf(!hasCommand("tiffcp"))("libzstd: every level of effort, on noise, repeats and flat areas", () => {
    expectCases(
      oracle(`
words = [rng.integers(0, 9, length) for length in rng.integers(2, 40, 50)]
text = np.concatenate([words[k] for k in rng.integers(0, 50, 9000)])[:150_000]
parts = [text, np.zeros(270_000), rng.integers(0, 256, 140_000), photo(500, 280, 1).ravel(), rng.geometric(0.4, 30_000)]
mixed = np.concatenate(parts).astype("u1").reshape(-1, 500)
for level, rows, pixels in [(1, 9999, np.vstack([mixed, mixed])), (5, 3, mixed[250:350]), (19, 9999, mixed), (9, 1, mixed[::40, :90])]:
    emit(level, tiffcp(f"-c zstd:p{level} -r {rows}", saved(Image.fromarray(pixels), "TIFF")), pixels)`),
    );
  });

  test("OpenCV: LogLuv, to the precision of its coding", () => {
    const cases = oracle(`
import cv2
light = (photo(40, 30, 3) / 255 + 0.5).astype("f4")
data = cv2.imencode(".tif", light, [cv2.IMWRITE_TIFF_COMPRESSION, 34676])[1].tobytes()
emit("LogLuv", data, by_opencv(data))`);
    expectCases(cases, 1e-4);
  });

  test("pages are counted and read", () => {
    const [{ file, samples }] = oracle(`
pages = [picture("L"), picture("RGB", 5, 4), picture("L")]
emit("pages", saved(pages[0], "TIFF", save_all=True, append_images=pages[1:]), pages[1])`);
    expect(readImageInfo(file, { page: 1 })).toMatchObject({ pages: 3, width: 5, model: "rgb" });
    expectSamples(samplesOf(file, { page: 1 }), samples, "page 1");
    expect(() => readImage(file, { page: 3 })).toThrow("from 0 to 2");
  });
});

describe.skipIf(!hasPython)("built files give libtiff's pixels", () => {
  const byLibtiff = (files) => oracle("for name, data in given_files(): emit(name, data, by_opencv(data))", files);
  const color = {
    ImageWidth: 23,
    ImageLength: 17,
    SamplesPerPixel: 3,
    BitsPerSample: [8, 8, 8],
    PhotometricInterpretation: 6,
  };

  test("YCbCr at every subsampling, with studio ranges", () => {
    const data = [...noiseImage("rgba", "u8").toData()].map((value) => 16 + Math.floor(value * 0.85));
    const files = [
      [1, 1],
      [2, 1],
      [2, 2],
      [4, 1],
      [4, 2],
      [1, 2],
    ].map((YCbCrSubSampling, index) => {
      const ReferenceBlackWhite = index % 2 ? [16, 235, 128, 240, 128, 240] : undefined;
      return tiffFile({ ...color, YCbCrSubSampling, ReferenceBlackWhite }, data);
    });
    // libtiff truncates each component before it converts them.
    expectCases(byLibtiff(files), 3);
  });

  test("old-style JPEG, as a whole stream or with its tables in fields", () => {
    const encode = (image) => Buffer.from(encodeImage(image, { format: "jpeg", quality: 80 }));
    const image = noiseImage("rgb", "u8");
    const jpeg = encode(image);
    const segments = jpegSegments(jpeg);
    const scanAt = segments.at(-1).end;
    const tables = (marker) => segments.filter((each) => each.marker === marker).map(({ start }) => 8 + start + 5);
    const [[lumaSteps, chromaSteps], [lumaDc, lumaAc, chromaDc, chromaAc]] = [tables(0xdb), tables(0xc4)];
    const old = { ...color, Compression: 6, JPEGProc: 1, YCbCrSubSampling: [2, 2] };
    const inFields = {
      ...old,
      JPEGQTables: [lumaSteps, chromaSteps, chromaSteps],
      JPEGDCTables: [lumaDc, chromaDc, chromaDc],
      JPEGACTables: [lumaAc, chromaAc, chromaAc],
    };
    const scan = { StripOffsets: 8 + scanAt, StripByteCounts: jpeg.length - scanAt };
    const [top, bottom] = [
      [0, 16],
      [16, 1],
    ].map(([y, height]) => encode(image.crop({ x: 0, y, width: 23, height })).subarray(scanAt, -2));
    const strips = {
      RowsPerStrip: 16,
      StripOffsets: [8 + scanAt, 8 + scanAt + top.length],
      StripByteCounts: [top.length, bottom.length],
    };
    const inStrips = [...jpeg.subarray(0, scanAt), ...top, ...bottom];
    const files = {
      "in the strip": tiffFile(old, jpeg),
      "as an interchange stream": tiffFile(
        { ...old, ...scan, JPEGInterchangeFormat: 8, JPEGInterchangeFormatLength: jpeg.length },
        jpeg,
      ),
      "in fields": tiffFile({ ...inFields, ...scan }, jpeg),
      "in fields and strips": tiffFile({ ...inFields, ...strips }, inStrips),
      "with only its headers as a stream": tiffFile(
        { ...old, ...strips, JPEGInterchangeFormat: 8, JPEGInterchangeFormatLength: scanAt },
        inStrips,
      ),
    };
    expectCases(byLibtiff(files), 1);
  });

  test.skipIf(!hasCommand("tiffcp"))("ThunderScan", () => {
    const thunder = [0xc5, 0x03, 0b01_01_10_11, 0b10_011_101, 0b10_100_010, 0xcf, 0b01_01_00_01, 0x04, 0xc9];
    const files = [tiffFile({ ImageWidth: 9, ImageLength: 2, BitsPerSample: 4, Compression: 32809 }, thunder)];
    expectCases(oracle('for name, data in given_files(): emit(name, data, by_pillow(tiffcp("-c none", data)))', files));
  });
});

test("integers of every depth from 1 to 64 bits keep their order and their ends", () => {
  for (let bits = 1; bits <= 64; bits++) {
    const levels = 2n ** BigInt(bits);
    const row = (values) =>
      ![16, 32, 64].includes(bits)
        ? packBits(values, bits)
        : values.flatMap((value) => packBits([value], bits).reverse());
    const read = (SampleFormat, values) =>
      samplesOf(
        tiffFile({ ImageWidth: 3, ImageLength: 2, BitsPerSample: bits, SampleFormat }, [
          ...row(values),
          ...row(values),
        ]),
      ).slice(3);
    const white = 2 ** [8, 16, 32].find((each) => each >= bits) - 1;
    const step = Math.round(white / (2 ** bits - 1));
    const unsigned = bits > 32 ? [0, 2 ** -bits, 1 - 2 ** -bits] : [0, step, white];
    const signed =
      bits > 32 ? [-1, 2 ** (1 - bits) - 1, 1 - 2 ** (1 - bits)] : unsigned.map((value) => value - (white + 1) / 2);
    expectSamples(read(1, [0n, 1n, levels - 1n]), unsigned, `unsigned ${bits}`);
    expectSamples(
      read(2, [-levels / 2n, 1n - levels / 2n, levels / 2n - 1n]),
      signed,
      `signed ${bits}`,
      bits > 53 ? 1e-15 : 0,
    );
  }
});

test("integers of 24 bits are read in either order that programs write", () => {
  const ramp = Array.from({ length: 40 }, (_, x) => 100_003 * x);
  const read = (bytesOf) =>
    samplesOf(tiffFile({ ImageWidth: 40, ImageLength: 1, BitsPerSample: 24 }, ramp.flatMap(bytesOf))).map(
      (value) => value >>> 8,
    );
  expect(read((value) => packBits([value], 24))).toEqual(ramp);
  expect(read((value) => packBits([value], 24).reverse())).toEqual(ramp);
});

const twoPixels = (fields, data) => tiffFile({ ImageWidth: 2, ImageLength: 1, ...fields }, data);

test.each([
  ["floats of 24 bits", { BitsPerSample: 24, SampleFormat: 3 }, [0, 0x80, 0x3f, 0, 0, 0xc0], [1.5, -2]],
  [
    "half floats with their predictor",
    { BitsPerSample: 16, SampleFormat: 3, Compression: 8, Predictor: 3 },
    deflateSync(Buffer.from([0x3c, 2, 0xc2, 0])),
    [1, 1.5],
  ],
  [
    "floats where white is zero",
    { BitsPerSample: 32, SampleFormat: 3, PhotometricInterpretation: 0 },
    longs(0, 0x3e800000),
    [1, 0.75],
  ],
  [
    "differences of 12 bits",
    { BitsPerSample: 12, Compression: 8, Predictor: 2 },
    deflateSync(Buffer.from(packBits([4095, 1], 12))),
    [65_535, 0],
  ],
  ["plain data with a stale predictor", { Predictor: 2 }, [5, 6], [5, 6]],
  ["a strip without a length", { StripByteCounts: undefined, Compression: 32773 }, [0x80, 0xff, 9], [9, 9]],
  ["LZW without an end code", { Compression: 5 }, packBits([256, 7, 8], 9), [7, 8]],
  [
    "fax without line ends",
    { BitsPerSample: 1, Compression: 3, PhotometricInterpretation: undefined },
    bytesOfBits("000111 010"),
    [255, 0],
  ],
  [
    "log luminance",
    { BitsPerSample: 16, Compression: 34676, PhotometricInterpretation: 32844 },
    [2, 0x40, 0, 128, 0],
    [Math.fround(2 ** (0.5 / 256)), 0],
  ],
  [
    "fax rows in words",
    { ImageLength: 2, BitsPerSample: 1, Compression: 32771 },
    [0x70, 0, ...bytesOfBits("00110101 11")],
    [0, 0, 255, 255],
  ],
  [
    "a palette of 8-bit values",
    { BitsPerSample: 1, PhotometricInterpretation: 3, ColorMap: [1, 2, 3, 4, 5, 6] },
    [0x40],
    [1, 3, 5, 2, 4, 6],
  ],
  [
    "a palette with alpha",
    {
      BitsPerSample: 1,
      SamplesPerPixel: 2,
      ExtraSamples: 2,
      PhotometricInterpretation: 3,
      ColorMap: [257, 514, 771, 1028, 1285, 1542],
    },
    [0b0110_0000],
    [1, 3, 5, 255, 2, 4, 6, 0],
  ],
  ["alpha that is not declared", { SamplesPerPixel: 2 }, [1, 2, 3, 4], [1, 2, 3, 4]],
  ["premultiplied alpha", { SamplesPerPixel: 2, ExtraSamples: 1 }, [17, 51, 0, 0], [85, 51, 0, 0]],
  ["an orientation", { Orientation: 2 }, [1, 2], [2, 1]],
])("reads %s", (_, fields, data, samples) => {
  expect(samplesOf(twoPixels(fields, data))).toEqual(samples);
});

test.each([1, 2])(
  "further bands are announced, and each can be read (planar configuration %i)",
  (PlanarConfiguration) => {
    const warnings = [];
    setHost({ warn: (message) => warnings.push(message) });
    const planes = { StripOffsets: [8, 10, 12], StripByteCounts: [2, 2, 2] };
    const fields = { SamplesPerPixel: 3, ExtraSamples: [0, 0], PlanarConfiguration };
    const file =
      PlanarConfiguration === 1
        ? twoPixels(fields, [1, 3, 5, 2, 4, 6])
        : twoPixels({ ...fields, ...planes }, [1, 2, 3, 4, 5, 6]);
    expect(readImageInfo(file)).toMatchObject({ model: "gray", channelCount: 3 });
    expect([0, 1, 2].flatMap((channel) => samplesOf(file, { channel }))).toEqual([1, 2, 3, 4, 5, 6]);
    expect(warnings).toEqual([]);
    expect(samplesOf(file)).toEqual([1, 2]);
    expect(warnings).toEqual([expect.stringContaining("1 of its 3 channels")]);
  },
);

test("a chain of pages that loops ends", () => {
  const file = twoPixels({}, [1, 2]);
  file.writeUInt32LE(file.readUInt32LE(4), file.length - 4);
  expect(readImageInfo(file).pages).toBe(1);
});

test.each([
  [{ Compression: 50001 }, "WebP compression is not supported"],
  [{ Compression: 34925 }, "LZMA compression is not supported"],
  [{ Compression: 4711 }, "compression method 4711"],
  [{ Compression: 34677, PhotometricInterpretation: 32844 }, "24 bits"],
  [{ PhotometricInterpretation: 8 }, "CIELab"],
  [{ PhotometricInterpretation: 32803 }, "colour filter array"],
  [{ PhotometricInterpretation: 5, InkSet: 2 }, "inks other than CMYK"],
  [{ PhotometricInterpretation: 2 }, "1 of the 3 samples"],
  [{ SampleFormat: 6 }, "complex"],
  [{ SamplesPerPixel: 3, BitsPerSample: [5, 6, 5] }, "differs between channels (5, 6, 5)"],
  [{ ImageDepth: 2 }, "volume"],
  [{ Compression: 5, Predictor: 34892 }, "predictor 34892"],
  [{ Compression: 5 }, "LZW data has an undefined code"],
  [{ Compression: 8 }, "deflate data is invalid"],
  [{ ImageLength: 9, RowsPerStrip: 1 }, "lists 1 of its 9 strips"],
  [{ StripOffsets: 0 }, "sparse"],
  [{ StripOffsets: 9999 }, "cut off"],
  [{ ImageLength: 2, RowsPerStrip: 1, StripOffsets: [8, 8], StripByteCounts: [2, 1] }, "cut off"],
  [{ ImageWidth: 3 }, "cut off"],
])("%j is refused: %s", (fields, message) => {
  expectRefusal(twoPixels(fields, [0xff, 0xff]), message);
});
