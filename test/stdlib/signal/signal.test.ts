import fc from "fast-check";
import { expect, test } from "vitest";
import { fftFrequencies, IirFilter, savitzkyGolay, Vector, vec, welch, windowFunction } from "../../../stdlib/index.ts";

const SEEDED = { seed: 1, numRuns: 40 };
const lowPass = IirFilter.butterworth(4, 10, { rate: 100 });

test("a transform of any length keeps the energy, and its inverse undoes it", () => {
  const property = fc.property(fc.integer({ min: 1, max: 12_000 }), (length) => {
    const x = Vector.randomNormal(length, { seed: length });
    const spectrum = x.fft();
    expect(spectrum.norm() / Math.sqrt(length) / x.norm()).toBeCloseTo(1, 12);
    expect(spectrum.ifft().sub(x).norm() / x.norm()).toBeLessThan(1e-14);
  });
  fc.assert(property, SEEDED);
});

test("a Butterworth filter passes half the power at its cutoff, in any unit", () => {
  const [orders, powers] = [fc.integer({ min: 1, max: 32 }), fc.integer({ min: -100, max: 100 })];
  const property = fc.property(
    orders,
    powers,
    fc.double({ min: 0.31, max: 6.69, noNaN: true }),
    (order, power, depth) => {
      const [rate, cutoff] = [10 ** power, 10 ** (power - depth)];
      const [gain] = IirFilter.butterworth(order, cutoff, { rate }).response([cutoff]).abs();
      expect(gain).toBeCloseTo(Math.SQRT1_2, 2);
    },
  );
  fc.assert(property, SEEDED);
});

test("Savitzky–Golay leaves a polynomial of its degree as it is", () => {
  for (const [length, degree] of [
    [21, 20],
    [1001, 12],
  ]) {
    const y = Vector.linspace(-1, 1, 1500).powElements(degree);
    expect(savitzkyGolay(y, length, degree).sub(y).norm(Infinity)).toBeLessThan(1e-9);
  }
});

test("a NaN stays local in a long convolution, and is no peak", () => {
  const x = Vector.ones(70_000);
  x.set(5000, NaN);
  expect(x.convolve(Vector.ones(1000)).toArray().filter(Number.isNaN).length).toBe(1000);
  expect(vec(0, 2, NaN, 0, 3, 0, NaN, 0).findPeaks({ prominence: 1 })).toEqual([4]);
  expect(vec().findPeaks({ distance: 2, prominence: 1 })).toEqual([]);
});

test("no function changes its input", () => {
  const x = Vector.random(5000, { seed: 1 });
  const before = x.clone();
  for (const job of [
    () => x.fft(),
    () => lowPass.apply(x, { zeroPhase: true }),
    () => lowPass.apply(x),
    () => welch(x),
  ])
    job();
  expect(x.equals(before, 0)).toBe(true);
});

test.each([
  [() => vec().fft(), "of an empty vector"],
  [() => vec(1, NaN).fft(), "holds NaN at index 1"],
  [() => lowPass.apply([1, 2, Infinity]), "holds Infinity at index 2"],
  [() => lowPass.apply([1, 2, 3], { zeroPhase: true }), "more than 15 samples, not 3"],
  [() => IirFilter.butterworth(2, 50, { rate: 100 }), "half the rate, 50, not 50"],
  [() => IirFilter.butterworth(2, 1e-9, { rate: 100 }), "too near 0"],
  [() => IirFilter.butterworth(2, [20, 10], { rate: 100 }), "must increase"],
  [() => IirFilter.butterworth(2, 10, { rate: 100, type: "stop" }), "takes two cutoffs"],
  [() => new IirFilter([[1, 0, 0, 1, -2, 0]], { rate: 1 }), "Section 0 is unstable"],
  [() => new IirFilter([[1, 0, 0]], { rate: 1 }), "rows of 6"],
  [() => vec(1, 2).convolve([]), "with an empty vector"],
  [() => vec(1, 2).interpolate([0], { x: [1, 1] }), "x must increase"],
  [() => vec(1, 2).interpolate([0], { x: [1, 2, 3] }), "the lengths differ"],
  [() => vec(1, NaN).interpolate([0], { x: [1, 2], method: "cubic" }), "holds NaN at index 1"],
  [() => vec(1, 2).findPeaks({ distance: 0.5 }), "distance must be"],
  [() => welch([1, 2, 3], { segmentLength: 4 }), "segmentLength must be"],
  [() => savitzkyGolay([1, 2, 3, 4], 4, 1), "must be odd"],
  [() => savitzkyGolay([1, 2, 3], 5, 1), "does not fit"],
  [() => windowFunction("hanning", 4), '"hann"'],
  [() => fftFrequencies(4, { rate: 0 }), "rate must be"],
])("%s is refused", (call, message) => expect(call).toThrow(message));
