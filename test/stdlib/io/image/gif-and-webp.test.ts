import { describe, expect, test } from "vitest";
import { readImage, readImageInfo } from "../../../../stdlib/io/image/index.ts";
import { expectCases, expectRefusal, expectSamples, hasPython, oracle, setHost } from "./support.ts";

/** A square that moves over a ground, so that writers store patches. */
const FRAMES = `
def frames(mode, alpha=255):
    ground = picture("RGB").quantize(60).convert(mode)
    if mode == "RGBA": ground.paste((0, 0, 0, 0), (0, 0, 30, 20))
    for i in range(4):
        frame = ground.copy()
        frame.paste((250, 0, 60 * i, alpha)[: len(mode)], (6 + 8 * i, 4 + 2 * i, 16 + 8 * i, 14 + 2 * i))
        yield frame

def emit_frames(format, mode, alpha=255, **options):
    first, *rest = frames(mode, alpha)
    data = saved(first, format, save_all=True, append_images=rest, **options)
    image = Image.open(io.BytesIO(data))
    for page in range(4):
        image.seek(page)
        emit(f"{mode} {options}, page {page}", data, np.asarray(image.convert("RGBA")))
`;

/** The colour of a transparent pixel means nothing. */
const visible = (rgba) => rgba.map((value, i) => (rgba[i | 3] === 0 ? 0 : value));

function expectFrames(cases, tolerance = 0) {
  for (const [i, { name, file, samples }] of cases.entries()) {
    const page = i % 4;
    expect(readImageInfo(file).pages).toBe(4);
    const image = readImage(file, { page });
    expectSamples(visible(image.convert({ model: "rgba" }).toData()), visible(samples), name, tolerance);
    const region = { x: 9, y: 7, width: 20, height: 9 };
    expectSamples(readImage(file, { page, region }).toData(), image.crop(region).toData(), name);
  }
  expect(() => readImage(cases[0].file, { page: 4 })).toThrow("page 4 is out of range");
}

describe.skipIf(!hasPython)("as in Pillow", () => {
  test("GIF of any size and palette, interlaced or transparent", () => {
    const cases = oracle(`
for width, height in [(1, 1), (17, 18), (160, 120)]:
    for colors in [2, 5, 256]:
        for options in [dict(interlace=False), dict(interlace=True), dict(transparency=0, comment="c" * 300)]:
            data = saved(picture("RGB", width, height).quantize(colors), "GIF", **options)
            emit((width, colors, list(options)), data, by_pillow(data, "RGBA" if "transparency" in options else "RGB"))`);
    expectCases(cases);
  });

  test("the indices of a GIF", () => {
    const [{ file, samples }] = oracle(`
data = saved(picture("P"), "GIF")
emit("indices", data, np.asarray(Image.open(io.BytesIO(data))))`);
    expectSamples(readImage(file, { palette: "indices" }).toData(), samples, "indices");
  });

  test("GIF frames with each kind of disposal", () => {
    const program = `
emit_frames("GIF", "RGB")
emit_frames("GIF", "RGB", disposal=[1, 3, 1, 1])
emit_frames("GIF", "RGBA", disposal=2)`;
    expectFrames(oracle(FRAMES + program));
  });

  test("WebP, lossy and lossless, with alpha and orientation", () => {
    const cases = oracle(`
exif = Image.Exif()
exif[274] = 6
for mode in ["RGB", "RGBA"]:
    for size in [(1, 1), (61, 37)]:
        for options in [{}, dict(lossless=True), dict(exif=exif.tobytes())]:
            data = saved(picture(mode, *size), "WEBP", **options)
            emit((mode, size, list(options)), data, by_pillow(data))`);
    expectCases(cases);
  });

  test("WebP frames", () => {
    const program = `
for options in [{}, dict(lossless=True), dict(lossless=True, minimize_size=True)]:
    emit_frames("WEBP", "RGB", **options)
    emit_frames("WEBP", "RGBA", 128, **options)`;
    // libwebp blends in fixed point.
    expectFrames(oracle(FRAMES + program), 1);
  });

  test("a file that is cut off is refused, and one that was stopped can be read again", () => {
    const cases = oracle(`
for format, options in [("GIF", {}), ("WEBP", {}), ("WEBP", dict(lossless=True, method=0))]:
    emit(format, saved(picture("RGB", 400, 400), format, **options), 0)`);
    for (const { file } of cases) {
      for (const share of [0.1, 0.9]) expectRefusal(file.subarray(0, share * file.length), "cut off");
      const expected = readImage(file).toData();
      let polls = 0;
      setHost({
        checkInterrupt: () => {
          if (++polls === 12) throw new Error("stopped");
        },
      });
      expect(() => readImage(file)).toThrow("stopped");
      expectSamples(readImage(file).toData(), expected, "after a stop");
    }
  });
});

test("an undefined code in a GIF is an error", () => {
  const file = "474946383961080008008100000000000000000000000000002c0000000008000800000203c47105003b";
  expectRefusal(Buffer.from(file, "hex"), "undefined code");
});

test("a small WebP that states a huge size meets the memory limit, even for a small region", () => {
  const file = Buffer.from("5249464612000000574542505650384c060000002fffffff0f00", "hex");
  expect(readImageInfo(file).width).toBe(16_384);
  setHost({
    reserve: (bytes) => {
      if (bytes > 2 ** 28) throw new RangeError("Out of memory");
    },
  });
  expect(() => readImage(file, { region: { x: 0, y: 0, width: 1, height: 1 } })).toThrow("Out of memory");
});
