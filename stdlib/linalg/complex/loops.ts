/** The real and imaginary parts of a run of elements. */
type Run = readonly [real: Float64Array, imag: Float64Array];

/** Combines the first `count` elements of `x` and `y`, into `x`. */
export type ComplexLoop = (x: Run, y: Run, count: number) => void;

export const add: ComplexLoop = ([xRe, xIm], [yRe, yIm], count) => {
  for (let i = 0; i < count; i++) {
    xRe[i] += yRe[i];
    xIm[i] += yIm[i];
  }
};

export const subtract: ComplexLoop = ([xRe, xIm], [yRe, yIm], count) => {
  for (let i = 0; i < count; i++) {
    xRe[i] -= yRe[i];
    xIm[i] -= yIm[i];
  }
};

/** As `subtract`, except that equal infinities are no distance apart. */
export const gap: ComplexLoop = ([xRe, xIm], [yRe, yIm], count) => {
  for (let i = 0; i < count; i++) {
    xRe[i] = xRe[i] === yRe[i] ? 0 : xRe[i] - yRe[i];
    xIm[i] = xIm[i] === yIm[i] ? 0 : xIm[i] - yIm[i];
  }
};

export const multiply: ComplexLoop = ([xRe, xIm], [yRe, yIm], count) => {
  for (let i = 0; i < count; i++) {
    const re = xRe[i] * yRe[i] - xIm[i] * yIm[i];
    xIm[i] = xRe[i] * yIm[i] + xIm[i] * yRe[i];
    xRe[i] = re;
  }
};

/** By Smith's method, which squares nothing and so does not overflow early. */
export const divide: ComplexLoop = ([xRe, xIm], [yRe, yIm], count) => {
  for (let i = 0; i < count; i++) {
    const re = xRe[i];
    const im = xIm[i];
    if (Math.abs(yRe[i]) >= Math.abs(yIm[i])) {
      const ratio = yIm[i] === 0 ? 0 : yIm[i] / yRe[i];
      const divisor = yRe[i] + yIm[i] * ratio;
      xRe[i] = (re + im * ratio) / divisor;
      xIm[i] = (im - re * ratio) / divisor;
    } else {
      const ratio = yRe[i] / yIm[i];
      const divisor = yRe[i] * ratio + yIm[i];
      xRe[i] = (re * ratio + im) / divisor;
      xIm[i] = (im * ratio - re) / divisor;
    }
  }
};

/** Of `x` alone. */
export const exp: ComplexLoop = ([re, im], _, count) => {
  for (let i = 0; i < count; i++) {
    const magnitude = Math.exp(re[i]);
    re[i] = magnitude * Math.cos(im[i]);
    if (im[i] !== 0) im[i] = magnitude * Math.sin(im[i]);
  }
};

const [left, right]: Run[] = [0, 1].map((): Run => [new Float64Array(1), new Float64Array(1)]);

/** What `loop` makes of one pair of numbers. */
export function applyOnce(loop: ComplexLoop, xRe: number, xIm: number, yRe: number, yIm: number): [number, number] {
  left[0][0] = xRe;
  left[1][0] = xIm;
  right[0][0] = yRe;
  right[1][0] = yIm;
  loop(left, right, 1);
  return [left[0][0], left[1][0]];
}
