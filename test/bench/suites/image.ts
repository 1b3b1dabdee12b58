import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Engine } from "../../../bindings/quickjs/binary/engine.ts";
import { Sandbox } from "../../../dist/index.js";
import { Channel, Image, Matrix, writeImage } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";
import { loadOpenCv } from "../opencv.ts";

const WEIGHTS = Matrix.random(5, 5, { seed: 2 }).div(12).toArray();
const FULL_HD = { width: 1920, height: 1080, runs: 30 };
const TEN_TIMES = { width: 6072, height: 3415, runs: 2 };

/** `f` is a float channel and `u` the same in bytes; `w` and `h` are two thirds of their size. */
const JOBS = [
  {
    name: "Gaussian blur, σ = 2",
    ours: "f.gaussianBlur(2)",
    peer: ({ cv, f, out }) => cv.GaussianBlur(f, out, new cv.Size(13, 13), 2),
    native: "cv2.GaussianBlur(f, (13, 13), 2)",
    target: { atMost: 1 / 1.2 },
  },
  {
    name: "5×5 convolution",
    ours: `f.correlate(new Kernel2D(${JSON.stringify(WEIGHTS)}))`,
    peer: ({ cv, f, k, out }) => cv.filter2D(f, out, -1, k),
    native: "cv2.filter2D(f, -1, k)",
  },
  {
    name: "linear resize to 2/3",
    ours: 'f.resize(w, h, { interpolation: "linear" })',
    peer: ({ cv, f, w, h, out }) => cv.resize(f, out, new cv.Size(w, h)),
    native: "cv2.resize(f, (w, h))",
  },
  {
    name: "Canny of bytes",
    ours: "u.canny({ sigma: 0, low: 40, high: 80 })",
    peer: ({ cv, u, out }) => cv.Canny(u, out, 40, 80, 3, true),
    native: "cv2.Canny(u, 40, 80, L2gradient=True)",
  },
];

const NATIVE = `
import json, sys, timeit, cv2, numpy as np
cv2.setNumThreads(1)
given = json.load(sys.stdin)
f, u = (np.fromfile(given[name], type).reshape(given["height"], -1) for name, type in [("f", "f4"), ("u", "u1")])
k, w, h = np.float32(given["k"]), given["w"], given["h"]
measure = lambda job: {"mean": float(job().mean(dtype=float)), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=given["runs"]))}
print(json.dumps([measure(lambda: eval(code)) for code in given["codes"]]))`;

export default async function* (): AsyncGenerator<Row> {
  const folder = mkdtempSync(join(tmpdir(), "gluepad-bench-"));
  try {
    const { cv } = await loadOpenCv();
    for (const size of [FULL_HD, TEN_TIMES]) yield* filters(cv, size, folder);
    yield* callbacks();
    yield await photograph(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function* filters(cv, { width, height, runs }, folder): AsyncGenerator<Row> {
  const [w, h] = [width, height].map((side) => Math.round((2 * side) / 3));
  const texture = `Channel.random(${height >> 3}, ${width >> 3}, { seed: 1 }).resize(${width}, ${height})`;
  const floats = new Function("Channel", `return ${texture}`)(Channel);
  const pixels = { f: floats.grid.data, u: floats.convert("u8").grid.data };
  const mats = {
    f: cv.matFromArray(height, width, cv.CV_32F, pixels.f),
    u: cv.matFromArray(height, width, cv.CV_8U, pixels.u),
    k: cv.matFromArray(5, 5, cv.CV_32F, WEIGHTS.flat()),
    out: new cv.Mat(),
  };
  for (const name of ["f", "u"]) writeFileSync(join(folder, name), pixels[name]);
  const given = { f: join(folder, "f"), u: join(folder, "u"), k: WEIGHTS, height, w, h, runs };
  const natives = pythonWith("cv2", "numpy")?.(NATIVE, { ...given, codes: JOBS.map((job) => job.native) });

  const sandbox = await Sandbox.create();
  try {
    await sandbox.evaluate(`const f = ${texture}, u = f.convert("u8"), w = ${w}, h = ${h}`);
    for (const [index, { name, ours, peer, target }] of JOBS.entries()) {
      const job = `${name}, ${width}×${height}`;
      const peakMb = await peakMbDuring(() => sandbox.evaluate(`void ${ours}`));
      const peerMs = await bestOf(runs, () => peer({ cv, w, h, ...mats }));
      const native = natives?.[index];
      const answer = await sandbox.evaluate(`((c) => [c.mean(), c.row(99).toArray()])(${ours})`);
      checkAgreement(job, answer, cv.mean(mats.out)[0], mats.out, native?.mean);
      yield {
        job,
        unit: "ms",
        ours: await bestOf(runs, () => sandbox.evaluate(`void ${ours}`)),
        peer: { name: "OpenCV.js", value: peerMs },
        native: native && { name: "OpenCV", value: native.ms },
        target,
        peakMb,
      };
    }
  } finally {
    for (const mat of Object.values(mats)) mat.delete();
    await sandbox.dispose();
  }
}

/** The means of the whole results, and one row pixel by pixel. OpenCV places resized pixels in single precision. */
function checkAgreement(job, [mean, row], peerMean, peerResult, nativeMean = mean) {
  const peerRow = peerResult.elemSize() === 1 ? peerResult.ucharPtr(99) : peerResult.floatPtr(99);
  const pairs = [[mean, peerMean], [mean, nativeMean], ...row.map((value, x) => [value, peerRow[x]])];
  if (!pairs.every(([ours, theirs]) => Math.abs(ours - theirs) < 1e-3)) throw new Error(`${job}: the answers differ`);
}

/** Pure arithmetic is computed by the host; an outer variable keeps the callback in the interpreter. */
async function* callbacks(): AsyncGenerator<Row> {
  const [side, count] = [512, 512 * 512];
  const wasm = await WebAssembly.compile(readFileSync(new URL("../../../dist/engine.wasm", import.meta.url)));
  const engine = await Engine.create(wasm, 2 ** 26, { shouldInterrupt: () => false, onReferenceDropped() {} });
  const bare = (code) => engine.scope(() => engine.readNumber(engine.evaluate(code, "bare.js")));
  const sandbox = await Sandbox.create();
  try {
    bare(`const gain = 3, pixels = new Float32Array(${count}).fill(0.5); 0`);
    await sandbox.evaluate(`const gain = 3, f = Channel.zeros(${side}, ${side}).fill(0.5)`);
    for (const [value, target] of [["v * v", { atMost: 1 }], ["v * gain"]]) {
      const ours = () => sandbox.evaluate(`f.map(v => ${value}).get(9, 9)`);
      const loop = `for (let i = 0; i < ${count}; i++) { const v = from[i]; to[i] = ${value}; }`;
      const peer = () => bare(`((from, to) => { ${loop} return to[9]; })(pixels, new Float32Array(${count}))`);
      if ((await ours()) !== peer()) throw new Error(`map(v => ${value}): the answers differ`);
      yield {
        job: `channel.map(v => ${value}), for each pixel`,
        unit: "ns",
        ours: (1e6 * (await bestOf(5, ours))) / count,
        peer: { name: "loop in bare QuickJS", value: (1e6 * (await bestOf(5, peer))) / count },
        target,
      };
    }
  } finally {
    await sandbox.dispose();
  }
}

async function photograph(folder): Promise<Row> {
  const path = join(folder, "photo.jpg");
  const small = Image.merge([1, 2, 3].map((seed) => Channel.random(250, 375, { seed }).convert("u8")));
  writeImage(path, small.resize(6000, 4000));
  const sandbox = await Sandbox.create({ allowRead: [folder] });
  try {
    const start = performance.now();
    const peakMb = await peakMbDuring(async () => {
      const mean = await sandbox.evaluate(`readImage(${JSON.stringify(path)}).gray().gaussianBlur(2).mean()`);
      if (!(Math.abs(mean - small.gray().mean()) < 0.01)) throw new Error("The photograph's grey is wrong");
    });
    return { job: "24-megapixel JPEG: read, grey, blur", unit: "ms", ours: performance.now() - start, peakMb };
  } finally {
    await sandbox.dispose();
  }
}
