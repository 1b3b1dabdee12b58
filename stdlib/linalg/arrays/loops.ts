// Each operation has a loop of its own: a shared loop that called a function would run several times slower.
import type { BinaryLoop, UnaryLoop } from "./elementwise.ts";

export const add: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] += y[i];
};

export const subtract: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] -= y[i];
};

export const subtractFrom: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] - x[i];
};

export const multiply: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] *= y[i];
};

export const divide: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] /= y[i];
};

export const divideInto: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] / x[i];
};

export const power: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] === 2 ? x[i] * x[i] : x[i] ** y[i];
};

export const powerFrom: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] ** x[i];
};

export const minimum: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.min(x[i], y[i]);
};

export const maximum: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.max(x[i], y[i]);
};

export const hypot: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.hypot(x[i], y[i]);
};

export const sumOfSquares: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = x[i] * x[i] + y[i] * y[i];
};

export const atan2: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.atan2(x[i], y[i]);
};

export function addScaled(factor: number): BinaryLoop {
  return (x, y, count) => {
    for (let i = 0; i < count; i++) x[i] += factor * y[i];
  };
}

export const negate: UnaryLoop = (x, count) => {
  for (let i = 0; i < count; i++) x[i] = -x[i];
};

export const abs: UnaryLoop = (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.abs(x[i]);
};

export const sqrt: UnaryLoop = (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.sqrt(x[i]);
};

export const floor: UnaryLoop = (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.floor(x[i]);
};

export const ceil: UnaryLoop = (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.ceil(x[i]);
};

export const round: UnaryLoop = (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.round(x[i]);
};

export const sign: UnaryLoop = (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.sign(x[i]);
};

export function clamp(min: number, max: number): UnaryLoop {
  if (!(min <= max)) throw new RangeError(`Cannot clamp from ${min} to ${max}: min must not be above max`);
  return (x, count) => {
    for (let i = 0; i < count; i++) x[i] = Math.min(max, Math.max(min, x[i]));
  };
}

/** For functions that cost more than the call does. */
export function calling(fn: (value: number) => number): UnaryLoop {
  return (x, count) => {
    for (let i = 0; i < count; i++) x[i] = fn(x[i]);
  };
}
