import { describe, expect, test } from "vitest";
import * as library from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";

const python = pythonWith("scipy");

/** Irregular, with an offset, and the same in both languages. */
const noise = (n) =>
  library.Vector.from(Array.from({ length: n }, (_, i) => ((i * i * 31 + i * 7 + n) % 1009) / 500 - 0.9));
const PEER = `
import json, sys, numpy as np, scipy.signal as sg
from scipy.interpolate import CubicSpline
def noise(n):
    i = np.arange(n, dtype=np.int64)
    return (i * i * 31 + i * 7 + n) % 1009 / 500 - 0.9
def thinned(values):
    values = np.asarray(values)
    if np.iscomplexobj(values): values = np.concatenate([values.real, values.imag])
    return {"length": len(values), "values": [None if x != x else x for x in values[::1 + len(values) // 2000].tolist()]}
print(json.dumps([thinned(eval(code)) for code in json.load(sys.stdin)]))`;

const each = (values, make) => values.flatMap((value) => make(value));
const SCIPY_TYPES = { low: "lowpass", high: "highpass", band: "bandpass", stop: "bandstop" };
const WINDOWS = { hann: 0, hamming: 0, blackman: 0, blackmanHarris: 0, flatTop: 0, rectangular: "boxcar" };

/** Ours, SciPy's, and the error allowed as a share of the largest value. */
const CASES = [
  // Whole, split with easy and with hard factors, and with a prime factor too long to split off.
  ...each([1, 2, 3, 97, 360, 4096, 4099, 5000, 53 * 101, 65_537, 2 * 65_537], (n) => [
    [`noise(${n}).fft()`, `np.fft.fft(noise(${n}))`],
    [
      `ComplexVector.from(noise(${n}), noise(${n}).sin()).ifft()`,
      `np.fft.ifft(noise(${n}) + 1j * np.sin(noise(${n})))`,
    ],
  ]),
  ["noise(15000).slice(14000, 0, -2).fft()", "np.fft.fft(noise(15000)[14000:0:-2])"],
  ["noise(5000).cast('f32').fft()", "np.fft.fft(np.float32(noise(5000)).astype(float))"],
  ...each([1, 6, 7], (n) => [[`fftFrequencies(${n}, { rate: 50 })`, `np.fft.fftfreq(${n}, 1 / 50)`]]),
  ...each(Object.keys(WINDOWS), (name) =>
    each([1, 8, 9], (n) => [
      [`windowFunction("${name}", ${n})`, `sg.get_window("${WINDOWS[name] || name.toLowerCase()}", ${n}, False)`],
      [
        `windowFunction("${name}", ${n}, { periodic: true })`,
        `sg.get_window("${WINDOWS[name] || name.toLowerCase()}", ${n})`,
      ],
    ]),
  ),
  ...each(["convolve", "correlate"], (job) =>
    each(["full", "same", "valid"], (mode) =>
      [
        [1, 1],
        [9, 4],
        [4, 9],
        [5, 8],
        [5000, 31],
        [100_000, 1000],
        [9000, 20_001],
      ].map(([n, k]) => [
        `noise(${n}).${job}(noise(${k}), { mode: "${mode}" })`,
        `sg.${job}(noise(${n}), noise(${k}), "${mode}")`,
      ]),
    ),
  ),
  ["Vector.range(200).cast('u8').convolve([1, 2])", "np.convolve(np.arange(200), [1, 2])"],
  ["noise(9).convolve([1, NaN, 2])", "np.convolve(noise(9), [1, np.nan, 2])"],
  ["noise(9).concat([NaN], noise(9)).convolve([1, 2])", "np.convolve([*noise(9), np.nan, *noise(9)], [1, 2])"],
  ...each([2, 3, 4, 50], (n) =>
    each([1, 1e-200, 1e200], (unit) => {
      const ours = (options) =>
        `noise(${n}).interpolate(noise(99).add(0.8).mul(${n * unit}), { x: noise(${n}).add(1).cumsum().mul(${unit}), ${options} })`;
      const [at, x] = [`(noise(99) + 0.8) * ${n}`, `np.cumsum(noise(${n}) + 1)`];
      return [
        [ours(""), `np.interp(${at}, ${x}, noise(${n}))`],
        [ours("outside: 'nan'"), `np.interp(${at}, ${x}, noise(${n}), np.nan, np.nan)`],
        [ours("method: 'cubic', outside: 'extrapolate'"), `CubicSpline(${x}, noise(${n}))(${at})`, 1e-10],
      ];
    }),
  ),
  ["vec(1, NaN, 3, 5).interpolate([0, 0.5, 2, 2.5, NaN], { x: [0, 1, 2, 3] })", "[1, np.nan, 3, 4, np.nan]"],
  ...each([1, 2, 5, 12], (order) =>
    each(
      [
        ["low", 40],
        ["low", 1],
        ["high", 300],
        ["band", [5, 400]],
        ["band", [48, 52]],
        ["stop", [45, 55]],
        ["stop", [20, 300]],
      ],
      ([type, cutoff]) => {
        const ours = `IirFilter.butterworth(${order}, ${JSON.stringify(cutoff)}, { rate: 1000, type: "${type}" })`;
        const theirs = `sg.butter(${order}, ${JSON.stringify(cutoff)}, "${SCIPY_TYPES[type]}", fs=1000, output="sos")`;
        return [
          [`${ours}.apply(noise(2500))`, `sg.sosfilt(${theirs}, noise(2500))`, 1e-8],
          [`${ours}.apply(noise(2500), { zeroPhase: true })`, `sg.sosfiltfilt(${theirs}, noise(2500))`, 1e-8],
          [`${ours}.response(Vector.range(500))`, `sg.sosfreqz(${theirs}, np.arange(500.0), fs=1000)[1]`, 1e-8],
        ];
      },
    ),
  ),
  ...[
    [100, "", "nperseg=100"],
    [40_000, "rate: 50", "fs=50"],
    [999, "segmentLength: 75, overlap: 10, window: 'hamming'", "nperseg=75, noverlap=10, window='hamming'"],
    [20_000, "segmentLength: 5000, scaling: 'spectrum', rate: 3", "nperseg=5000, scaling='spectrum', fs=3"],
  ].flatMap(([n, ours, theirs]) =>
    ["frequencies", "power"].map((part, i) => [
      `welch(noise(${n}), { ${ours} }).${part}`,
      `sg.welch(noise(${n}), ${theirs})[${i}]`,
    ]),
  ),
  ...[
    [1, 0, 0],
    [5, 2, 0],
    [11, 3, 1],
    [21, 4, 2],
    [41, 3, 3],
  ].map(([length, degree, derivative]) => [
    `savitzkyGolay(noise(41), ${length}, ${degree}, { derivative: ${derivative}, rate: 4 })`,
    `sg.savgol_filter(noise(41), ${length}, ${degree}, ${derivative}, 0.25)`,
    1e-9,
  ]),
  ...each([{}, { height: 0.5 }, { prominence: 1.5 }], (options) => [
    [
      `noise(900).mul(2).floor().findPeaks(${JSON.stringify(options)})`,
      `sg.find_peaks(np.floor(noise(900) * 2), **${JSON.stringify(options)})[0]`,
    ],
  ]),
  ...each([{ distance: 7.5 }, { height: 0, distance: 4, prominence: 1.2 }], (options) => [
    [`noise(400).findPeaks(${JSON.stringify(options)})`, `sg.find_peaks(noise(400), **${JSON.stringify(options)})[0]`],
  ]),
];

describe.skipIf(!python)("as in SciPy", () => {
  const answers = python?.(
    PEER,
    CASES.map(([, theirs]) => theirs),
  );

  test.each(CASES.map(([ours, , tolerance = 1e-12], i) => [ours, tolerance, i]))("%s", (code, tolerance, i) => {
    const result = new Function("library", "noise", `with (library) return ${code}`)(library, noise);
    const ours = [...(result instanceof library.ComplexVector ? result.real().concat(result.imag()) : result)];
    const { length, values } = answers[i];
    expect(ours.length).toBe(length);
    const step = 1 + Math.floor(length / 2000);
    const errors = values.map((value, k) =>
      value === null ? Number(!Number.isNaN(ours[k * step])) : Math.abs(value - ours[k * step]),
    );
    expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance * Math.max(...values.map(Math.abs)));
  });
});
