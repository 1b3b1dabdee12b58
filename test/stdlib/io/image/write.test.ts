import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Channel } from "../../../../stdlib/image/channel.ts";
import { Image } from "../../../../stdlib/image/image.ts";
import { encodeImage, readImage, readImageInfo, writeImage } from "../../../../stdlib/io/image/index.ts";
import { scratchFolder } from "../../../support/scratch.ts";
import { expectSamples, hasPython, noiseImage, oracle, samplesOf, setHost, shapeOf } from "./support.ts";

const MODELS = ["gray", "grayAlpha", "rgb", "rgba", "cmyk"];
const TYPES = ["u8", "u16", "u32", "i8", "i16", "i32", "f32", "f64"];

/** Every model and type that each kind of file holds without loss. */
const LOSSLESS = [
  [{ format: "png" }, MODELS.slice(0, 4), ["u8", "u16"]],
  [{ format: "tiff" }, MODELS, TYPES],
  [{ format: "tiff", compression: "deflate" }, MODELS, TYPES],
  [{ format: "bmp" }, ["gray", "rgb", "rgba"], ["u8"]],
  [{ format: "pnm" }, ["gray", "rgb"], ["u8", "u16"]],
  [{ format: "pam" }, MODELS, ["u8", "u16"]],
  [{ format: "pfm" }, ["gray", "rgb"], ["f32"]],
].flatMap(([options, models, types]) =>
  models.flatMap((model) =>
    types.map((type) => {
      const image = noiseImage(model, type);
      return {
        name: `${JSON.stringify(options)} ${model} ${type}`,
        ...options,
        image,
        file: encodeImage(image, options),
      };
    }),
  ),
);

function expectReadBack(reader, written) {
  const files = written.map(({ file }) => file);
  for (const [index, { samples, shape }] of oracle(
    `for name, data in given_files(): emit(name, data, ${reader}(data))`,
    files,
  ).entries()) {
    const { name, image } = written[index];
    expect(shape, name).toEqual(shapeOf(image));
    expectSamples(samples, image.toData(), name);
  }
}

test("lossless files give back the model, the type and every sample", () => {
  for (const { name, image, file } of LOSSLESS) {
    const read = readImage(file);
    expect([read.model, read.type], name).toEqual([image.model, image.type]);
    expectSamples(read.toData(), image.toData(), name);
  }
});

describe.skipIf(!hasPython)("other programs read back what is written", () => {
  test("Pillow: all that it has a mode for", () => {
    const hasMode = ({ model, type }) => type === "u8" || (model === "gray" && ["u16", "i32", "f32"].includes(type));
    expectReadBack(
      "by_pillow",
      LOSSLESS.filter(({ format, image }) => !["pam", "pfm"].includes(format) && hasMode(image)),
    );
  });

  test("Pillow: PBM, split at mid-grey", () => {
    const gray = noiseImage("gray", "u8");
    const image = Image.wrap(
      gray.toData().map((value) => (value < 128 ? 0 : 255)),
      { width: 23, height: 17, type: "u8", model: "gray", layout: "interleaved" },
    );
    expectReadBack("by_pillow", [{ name: "PBM", image, file: encodeImage(gray, { format: "pbm" }) }]);
  });

  test("tifffile: every TIFF, in many strips too", () => {
    const image = noiseImage("rgb", "u16", 300, 400);
    const large = ["none", "deflate"].map((compression) => ({
      name: compression,
      image,
      file: encodeImage(image, { format: "tiff", compression }),
    }));
    expectReadBack("by_tifffile", [...LOSSLESS.filter(({ format }) => format === "tiff"), ...large]);
  });

  test("OpenCV: colour of 16 bits and floats", () => {
    expectReadBack(
      "by_opencv",
      LOSSLESS.filter(
        ({ format, image }) => format !== "pam" && image.model === "rgb" && ["u16", "f32"].includes(image.type),
      ),
    );
  });

  test("Pillow: JPEG, as small and as faithful as its own", () => {
    const peers = oracle(`
for mode in ["L", "RGB", "CMYK"]:
    for quality in [10, 75, 95]:
        image = picture(mode, 125, 99)
        emit(quality, saved(image, "JPEG", quality=quality, subsampling=2 if mode == "RGB" and quality < 90 else 0), image)`);
    const files = peers.map(({ name, samples, shape: [height, width, channels] }) => {
      const format = {
        width,
        height,
        type: "u8",
        model: { 1: "gray", 3: "rgb", 4: "cmyk" }[channels],
        layout: "interleaved",
      };
      return encodeImage(Image.wrap(Uint8Array.from(samples), format), { format: "jpeg", quality: Number(name) });
    });
    const ours = oracle("for name, data in given_files(): emit(name, data, by_pillow(data))", files);
    for (const [index, { file, samples }] of peers.entries()) {
      const error = (decoded) => samples.reduce((sum, value, i) => sum + (value - decoded[i]) ** 2, 0);
      expect(error(ours[index].samples) / error(samplesOf(file))).toBeLessThan(1.03);
      expect(files[index].length / file.length).toBeLessThan(1.03);
    }
  });
});

test("the extension picks the format, in either case", () => {
  const folder = scratchFolder();
  const formats = { "a.PNG": "png", "a.jpg": "jpeg", "a.tif": "tiff", "a.bmp": "bmp", "a.pbm": "pnm", "a.ppm": "pnm" };
  for (const [name, format] of Object.entries(formats)) {
    writeImage(join(folder, name), Channel.from([[0, 1, 0]]));
    expect(readImageInfo(join(folder, name)).format).toBe(format);
    expectSamples(readImage(join(folder, name)).gray().toArray().flat(), [0, 1, 0], name, 0.05);
  }
});

test("floats are clipped and rounded where the file holds integers", () => {
  const channel = Channel.from([[-1, 0.5, 2]]);
  expect(samplesOf(encodeImage(channel))).toEqual([0, 128, 255]);
  expect(samplesOf(encodeImage(channel, { type: "u16" }))).toEqual([0, 32_768, 65_535]);
  expect(samplesOf(encodeImage(channel, { format: "tiff" }))).toEqual([-1, 0.5, 2]);
});

test("views are written as they look, and stay as they were", () => {
  const image = noiseImage("rgb", "u16");
  for (const view of [
    image,
    image.roi({ x: 2, y: 3, width: 9, height: 5 }),
    image.convert({ layout: "planar" }).transpose(),
  ]) {
    const samples = () => [...view.convert({ layout: "interleaved" }).toData()];
    const before = samples();
    for (const options of [{}, { format: "tiff", compression: "deflate" }, { format: "ppm" }]) {
      expect(samplesOf(encodeImage(view, options))).toEqual(before);
    }
    expect(samples()).toEqual(before);
  }
});

test("losing alpha is announced", () => {
  const warnings = [];
  setHost({ warn: (message) => warnings.push(message) });
  expect(readImage(encodeImage(noiseImage("rgba", "u8"), { format: "jpeg" })).model).toBe("rgb");
  expect(warnings).toEqual(["JPEG files have no alpha channel, so it is left out"]);
});

test.each([
  ["a.gif", {}, "Cannot tell a format"],
  ["a.webp", { format: "webp" }, "read but not written"],
  ["a.png", { quality: 50 }, "PNG files have no option quality"],
  ["a.jpg", { quality: 0 }, "quality must be a whole number from 1 to 100"],
  ["a.jpg", { type: "u16" }, "samples of type u8, not u16"],
])("%s with %j is an error that leaves the old file", (name, options, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), "old");
  expect(() => writeImage(join(folder, name), Channel.from([[0]]), options)).toThrow(message);
  expect([readdirSync(folder), readFileSync(join(folder, name), "utf8")]).toEqual([[name], "old"]);
});
