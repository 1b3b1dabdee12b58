import { Sandbox } from "../../../dist/index.js";
import { pythonWith } from "../../support/python.ts";
import { bestOf, peakMbDuring, type Row } from "../harness.ts";

const BUTTERWORTH = ["IirFilter.butterworth(4, 50, { rate: 1000 })", "sg.butter(4, 50, fs=1000, output='sos')"];

/** On a signal v, and one p whose length is the next prime. */
const JOBS = [
  ["FFT", "v.fft()", "np.fft.fft(v)"],
  ["FFT of a prime length", "p.fft()", "np.fft.fft(p)"],
  ["Butterworth of order 4", `${BUTTERWORTH[0]}.apply(v)`, `sg.sosfilt(${BUTTERWORTH[1]}, v)`],
  [
    "Butterworth, zero phase",
    `${BUTTERWORTH[0]}.apply(v, { zeroPhase: true })`,
    `sg.sosfiltfilt(${BUTTERWORTH[1]}, v)`,
  ],
  ["convolution with 31 taps", "v.convolve(v.slice(0, 31))", "np.convolve(v, v[:31])"],
  ["convolution with 4,001 taps", "v.convolve(v.slice(0, 4001))", "sg.convolve(v, v[:4001])"],
  ["Savitzky–Golay", "savitzkyGolay(v, 21, 3)", "sg.savgol_filter(v, 21, 3)"],
  ["Welch's spectrum", "welch(v, { segmentLength: 1024 }).power", "sg.welch(v, nperseg=1024)[1]"],
];

const NATIVE = `
import json, sys, timeit, numpy as np, scipy.signal as sg
given = json.load(sys.stdin)
p = np.sin(np.arange(given["prime"])) + 1
v = p[:given["length"]]
job = lambda: eval(given["code"])
print(json.dumps({"norm": np.linalg.norm(job()), "ms": 1e3 * min(timeit.repeat(job, number=1, repeat=given["runs"]))}))`;

export default async function* (): AsyncGenerator<Row> {
  yield* measure("1 million", { length: 1e6, prime: 1_000_003, runs: 5 });
  yield* measure("10 million", { length: 1e7, prime: 10_000_019, runs: 1 });
}

async function* measure(label, size): AsyncGenerator<Row> {
  const python = pythonWith("scipy");
  for (const [name, ours, code] of JOBS) {
    const native = python?.(NATIVE, { ...size, code });
    // A sandbox for each job, so that no earlier job's garbage hides its memory.
    const sandbox = await Sandbox.create({ memoryMb: 2048, timeoutMs: Infinity });
    try {
      await sandbox.evaluate(`const p = Vector.range(${size.prime}).sin() + 1, v = p.slice(0, ${size.length}); 0`);
      const peakMb = await peakMbDuring(() => sandbox.evaluate(`const result = ${ours}; 0`));
      const norm = await sandbox.evaluate("result.norm()");
      if (native && !(Math.abs(norm / native.norm - 1) < 1e-9)) throw new Error(`${name}: the answers differ`);
      yield {
        job: `${name}, ${label}`,
        unit: "ms",
        ours: await bestOf(size.runs, () => sandbox.evaluate(`${ours}.length`)),
        native: native && { name: "SciPy", value: native.ms },
        target: native && { atMost: 3, of: "native" },
        peakMb,
      };
    } finally {
      await sandbox.dispose();
    }
  }
}
