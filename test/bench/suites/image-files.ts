import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Sandbox } from "../../../dist/index.js";
import { Channel, Image, writeImage } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

const SIZES = [
  { label: "2.4 MP", width: 1900, height: 1264, runs: 2 },
  { label: "24 MP", width: 6000, height: 4000, runs: 1 },
];

/** OpenCV's settings come as close to ours as it allows. OpenCV.js has no codecs, so there is no peer. */
const FILES = [
  { name: "JPEG", file: "a.jpg", options: { quality: 85 }, native: "[cv2.IMWRITE_JPEG_QUALITY, 85]" },
  { name: "PNG", file: "a.png", options: {}, native: "[]" },
  { name: "plain TIFF", file: "a.tif", options: {}, native: "[cv2.IMWRITE_TIFF_COMPRESSION, 1]" },
  { name: "BMP", file: "a.bmp", options: {}, native: "[]" },
  // Only OpenCV writes this one.
  { name: "LZW TIFF", file: "lzw.tif", native: "[cv2.IMWRITE_TIFF_COMPRESSION, 5]" },
];

const NATIVE = `
import json, os, sys, timeit, cv2
cv2.setNumThreads(1)
given = json.load(sys.stdin)
os.chdir(given["folder"])
photo = cv2.imread("photo.ppm")
best = lambda job: 1e3 * min(timeit.repeat(job, number=1, repeat=given["runs"]))
def measure(file, settings):
    write = best(lambda: cv2.imwrite(file, photo, eval(settings)))
    return {"write": write, "read": best(lambda: cv2.imread(file)), "green": cv2.mean(cv2.imread(file))[1]}
print(json.dumps([measure(each["file"], each["native"]) for each in given["files"]]))`;

export default async function* (): AsyncGenerator<Row> {
  const folder = mkdtempSync(join(tmpdir(), "gluepad-bench-"));
  try {
    for (const size of SIZES) yield* jobs(size, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Detail at every fourth pixel compresses about as a photograph does. */
function photograph(width, height) {
  const noise = (step, seed) => Channel.random(Math.ceil(height / step), Math.ceil(width / step), { seed });
  const detail = noise(4, 0);
  const channel = (seed) => noise(64, seed).resize(detail.width, detail.height).mul(0.8).add(detail.mul(0.2));
  return Image.merge([1, 2, 3].map((seed) => Channel.from(channel(seed)).convert("u8"))).resize(width, height);
}

async function* jobs({ label, width, height, runs }, folder): AsyncGenerator<Row> {
  const quoted = (file) => JSON.stringify(join(folder, file));
  writeImage(join(folder, "photo.ppm"), photograph(width, height));
  const natives = pythonWith("cv2")?.(NATIVE, { folder, runs, files: FILES });
  const sandbox = await Sandbox.create({ allowRead: [folder], allowWrite: [folder] });
  const row = async (job, code, nativeMs): Promise<Row> => {
    const run = () => sandbox.evaluate(`void ${code}`);
    const start = performance.now();
    const peakMb = await peakMbDuring(run);
    const ours = runs > 1 ? await bestOf(runs, run) : performance.now() - start;
    return {
      job: `${job}, ${label}`,
      unit: "ms",
      ours,
      native: nativeMs && { name: "OpenCV", value: nativeMs },
      peakMb,
    };
  };
  try {
    await sandbox.evaluate(`let read, photo = readImage(${quoted("photo.ppm")})`);
    for (const [index, { name, file, options }] of FILES.entries()) {
      const native = natives?.[index];
      if (!native && !options) continue;
      // Both read the file that OpenCV wrote. Without OpenCV it is ours.
      const target = quoted(native ? `ours-${file}` : file);
      if (options)
        yield await row(`write ${name}`, `writeImage(${target}, photo, ${JSON.stringify(options)})`, native?.write);
      const reading = await row(`read ${name}`, `(read = readImage(${quoted(file)}))`, native?.read);
      const green = await sandbox.evaluate("read.channel(1).mean()");
      if (native && !(Math.abs(green - native.green) < 1e-6)) throw new Error(`${name}: the pixels differ`);
      await sandbox.evaluate("read = undefined");
      yield reading;
    }
    const region = JSON.stringify({ x: width - 256, y: height - 256, width: 256, height: 256 });
    yield await row("read 256×256 of a plain TIFF", `readImage(${quoted("a.tif")}, { region: ${region} })`, undefined);
  } finally {
    await sandbox.dispose();
  }
}
