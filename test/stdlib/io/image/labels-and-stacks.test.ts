import { describe, expect, test } from "vitest";
import { encodeImage, Image, readImage, readImageInfo, readImageRows } from "../../../../stdlib/index.ts";
import { expectSamples, hasPython, oracle, setHost } from "./support.ts";

const INDICES = { palette: "indices" };

test("a file without a palette has no indices", () => {
  for (const format of ["png", "tiff", "bmp", "jpeg"]) {
    expect(() => readImage(encodeImage(Image.create(2, 2), { format }), INDICES)).toThrow("it has no palette");
  }
});

describe.skipIf(!hasPython)("against Pillow and tifffile", () => {
  test("a palette image gives its labels", () => {
    const cases = oracle(`
import tifffile
for bits in (1, 2, 4, 8):
    labels = rng.integers(0, 2**bits, (9, 13), "u1")
    image = Image.fromarray(labels, "P")
    image.putpalette(rng.bytes(3 * 2**bits))
    emit(f"PNG {bits}", saved(image, "PNG", bits=bits, transparency=0), labels)
    for format in ("TIFF", "BMP"):
        emit(f"{format} {bits}", saved(image, format), labels)
labels, file = rng.integers(0, 2**16, (9, 13), "u2"), io.BytesIO()
tifffile.imwrite(file, labels, photometric="palette", colormap=rng.integers(0, 2**16, (3, 2**16), "u2"))
emit("TIFF 16", file.getvalue(), labels)`);
    for (const { name, file, samples } of cases) {
      expect(readImageInfo(file, INDICES), name).toMatchObject({ model: "gray", channelCount: 1 });
      for (const type of [undefined, "i32", "f32"]) {
        expectSamples(readImage(file, { ...INDICES, type }).toData(), samples, name);
      }
      const [band] = readImageRows(file, { ...INDICES, region: { x: 3, y: 1, width: 5, height: 2 } });
      expectSamples(band.toData(), samples.subarray(16, 21), name);
    }
    expect(() => readImage(cases.at(-1).file, { ...INDICES, type: "u8" })).toThrow("cannot hold the 16-bit indices");
  });

  test("a stack under one directory gives its pages", () => {
    const cases = oracle(`
import tifffile
for type, shape, options in [
    ("u1", (5, 7, 9), dict(imagej=True)),
    ("u2", (5, 70, 90), dict(imagej=True, byteorder=">", rowsperstrip=8)),
    ("f4", (5, 7, 9), dict(imagej=True)),
    ("u1", (5, 7, 9, 3), dict(imagej=True, photometric="rgb")),
    ("u2", (5, 7, 9), dict(photometric="minisblack")),
]:
    stack, file = rng.integers(0, 256, shape).astype(type), io.BytesIO()
    tifffile.imwrite(file, stack, truncate=True, **options)
    emit(f"{type} {options}", file.getvalue(), stack)
first = Image.open(io.BytesIO(base64.b64decode(cases[0]["file"])))
emit("one page, saved again", saved(first, "TIFF", description=first.tag_v2[270]), np.asarray(first))`);
    expect(readImageInfo(cases.pop().file).pages).toBe(1);
    for (const { name, file, samples } of cases) {
      expect(readImageInfo(file).pages, name).toBe(5);
      const pages = [0, 1, 2, 3, 4].flatMap((page) => [...readImage(file, { page }).toData()]);
      expectSamples(pages, samples, name);
      expect(() => readImage(file, { page: 5 }), name).toThrow("from 0 to 4");
    }
    const warnings = [];
    setHost({ warn: (message) => warnings.push(message) });
    expect(readImageInfo(cases[1].file.subarray(0, -15_000)).pages).toBe(3);
    expect(warnings).toEqual([expect.stringContaining("3 of the 5 pages")]);
  });
});
