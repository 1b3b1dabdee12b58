import { expect, test } from "vitest";
import { Channel8 } from "../../../../stdlib/image/index.ts";
import { encodeImage, readImage } from "../../../../stdlib/io/image/index.ts";
import { pythonWith } from "../../../support/python.ts";

const python = pythonWith("PIL");
const FORMATS = [{ format: "png" }, { format: "tiff" }, { format: "tiff", compression: "deflate" }];
const FILES = [1, 8, 13, 601].flatMap((width) => {
  const gray = Channel8.random(9, width, { seed: width });
  const pixels = gray.threshold(127).flatten().toArray();
  return FORMATS.map((options) => ({ pixels, bytes: encodeImage(gray, { ...options, bilevel: true }) }));
});

test("files of one bit read back as black and white", () => {
  for (const { pixels, bytes } of FILES) expect([...readImage(bytes).toData()]).toEqual(pixels);
});

test.skipIf(!python)("Pillow reads them in its mode of one bit", () => {
  const program = `import io, json, sys
from PIL import Image
images = [Image.open(io.BytesIO(bytes(file))) for file in json.load(sys.stdin)]
print(json.dumps([[image.mode, list(image.convert("L").getdata())] for image in images]))`;
  expect(
    python(
      program,
      FILES.map(({ bytes }) => [...bytes]),
    ),
  ).toEqual(FILES.map(({ pixels }) => ["1", pixels]));
});

test("other formats and types are refused", () => {
  const gray = Channel8.zeros(2, 2);
  expect(() => encodeImage(gray, { format: "jpeg", bilevel: true })).toThrow("JPEG files have no option bilevel");
  expect(() => encodeImage(gray, { type: "u16", bilevel: true })).toThrow("Bilevel PNG files hold");
});
