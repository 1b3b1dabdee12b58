import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Channel,
  Channel8,
  Channel64F,
  ChannelC,
  ComplexMatrix,
  complex,
  Kernel2D,
  Matrix,
} from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { expectClose, forAll, noise } from "./support.ts";

const python = pythonWith("numpy");
const complexNoise = (type, rows, cols) => ChannelC.from(noise(type, rows, cols, 1), noise(type, rows, cols, 2));

function dftMatrix(n) {
  const angles = Matrix.fromFunction(n, n, (j, k) => (-2 * Math.PI * ((j * k) % n)) / n);
  return ComplexMatrix.from(angles.cos(), angles.sin());
}

const relativeError = (actual, expected) => expected.sub(actual).norm() / expected.norm();

test.each([
  ["f64", 3e-15],
  ["f32", 1e-6],
])("every length up to 110 agrees with the definition in %s", (type, tolerance) => {
  for (let n = 1; n <= 110; n++) {
    const lines = complexNoise(type, n, 3);
    expect(relativeError(lines.fft({ axis: "y" }), dftMatrix(n).mul(lines)), `length ${n}`).toBeLessThan(tolerance);
  }
});

test("the transform is that of the rows and then of the columns, and the inverse undoes it", () => {
  const side = fc.integer({ min: 1, max: 70 });
  forAll(
    [side, side],
    (rows, cols) => {
      const z = complexNoise("f64", rows, cols);
      const alongX = z.mul(dftMatrix(cols));
      expect(relativeError(z.fft({ axis: "x" }), alongX)).toBeLessThan(1e-14);
      expect(relativeError(z.fft(), dftMatrix(rows).mul(alongX))).toBeLessThan(1e-14);
      for (const axis of ["x", "y", "both"]) {
        expect(relativeError(z.fft({ axis }).ifft({ axis }), z)).toBeLessThan(1e-14);
        expect(z.fftShift({ axis }).ifftShift({ axis }).equals(z)).toBe(true);
      }
    },
    25,
  );
});

test.each([10_007, 16_384, 15_015])("a long wave of %i samples is one frequency", (n) => {
  const spectrum = Channel64F.fromFunction(1, n, (_, x) => Math.cos((2 * Math.PI * 37 * x) / n)).fft();
  const expected = Channel64F.fromFunction(1, n, (_, k) => (k === 37 || k === n - 37 ? n / 2 : 0));
  expectClose(spectrum.abs(), expected, 1e-9);
});

test("a product of spectra is a convolution that wraps", () => {
  const [picture, weights] = [noise("f32", 15, 22), noise("f32", 3, 4, 2)];
  const product = picture.fft().mulElements(weights.withSize(15, 22).fft());
  const kernel = new Kernel2D(weights, { firstRow: 0, firstCol: 0 });
  expectClose(product.ifft().real(), picture.convolve(kernel, { border: "wrap" }), 1e-5);
});

test("NaN stays in its own line, and in its own call", () => {
  const lines = noise("f32", 3, 53);
  const clean = lines.fft({ axis: "x" });
  lines.set(1, 5, Number.NaN);
  const spoiled = lines.fft({ axis: "x" });
  expect([0, 1, 2].map((row) => spoiled.row(row).equals(clean.row(row)))).toEqual([true, false, true]);
  expect(noise("f32", 3, 53).fft({ axis: "x" }).equals(clean)).toBe(true);
});

test.skipIf(!python)("the transform, its inverse and the shifts agree with NumPy", () => {
  const z = complexNoise("f64", 59, 30);
  const program = `
import json, sys, numpy as np
from numpy.fft import *
given = json.load(sys.stdin)
z = np.array(given["real"]) + 1j * np.array(given["imag"])
print(json.dumps([[w.real.tolist(), w.imag.tolist()] for w in [fft2(z), ifft2(z), fftshift(z), ifftshift(z), fftshift(z, 1)]]))`;
  const answers = python(program, z).map(([real, imag]) => ComplexMatrix.from(real, imag));
  const ours = [z.fft(), z.ifft(), z.fftShift(), z.ifftShift(), z.fftShift({ axis: "x" })];
  for (const [k, result] of ours.entries()) expect(relativeError(result, answers[k])).toBeLessThan(1e-14);
});

describe("ChannelC", () => {
  test("gives its parts, magnitude and argument as channels", () => {
    const z = ChannelC.from(Channel.from([[3, 0]]), Channel.from([[4, -1]]));
    const parts = [z.real(), z.imag(), z.abs(), z.absSquared(), z.arg()];
    for (const part of parts) expect(part).toBeInstanceOf(Channel);
    expectClose(
      Matrix.vstack(parts),
      [
        [3, 0],
        [4, -1],
        [5, 1],
        [25, 1],
        [Math.atan2(4, 3), -Math.PI / 2],
      ],
      1e-7,
    );
    expect(ChannelC.fromPolar(z.abs(), z.arg()).equals(z, 1e-6)).toBe(true);
    z.imag().fill(7);
    expect(z.get(0, 1).imag()).toBe(7);
  });

  test("keeps its class and precision, and copies what it is made from", () => {
    const source = Channel.from([[1, 2]]);
    const z = ChannelC.from(source, source);
    source.fill(0);
    for (const result of [z.conj(), z.mul(2), z.add(z), z.transpose(), ChannelC.from(z), ChannelC.zeros(1, 1)]) {
      expect([result.constructor, result.real().type]).toEqual([ChannelC, "f32"]);
    }
    expect(z.equals([[complex(1, 1), complex(2, 2)]])).toBe(true);
    expect(
      ChannelC.from([[complex(0.1, 2)]])
        .real()
        .get(0, 0),
    ).toBe(0.1);
    expect(
      Channel8.from([[255, 255]])
        .fft()
        .equals([[2, 0]]),
    ).toBe(true);
  });

  test("maps both parts linearly", () => {
    expect(
      ChannelC.from([[-1]], [[0.5]])
        .mapLinear(-1, 1, 100, 0)
        .equals([[complex(100, 25)]]),
    ).toBe(true);
  });

  test("refuses parts of different shapes, and the transform of nothing", () => {
    expect(() => ChannelC.from(Channel.zeros(1, 2), Channel.zeros(2, 1))).toThrow(/shapes differ/);
    expect(() => ChannelC.fromPolar([[1]], [[1, 2]])).toThrow(/shapes differ/);
    expect(() => Channel.zeros(0, 3).fft()).toThrow(/empty/);
  });
});
