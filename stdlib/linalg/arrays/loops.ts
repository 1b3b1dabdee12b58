// Each operation has a loop of its own: a shared loop that called a function would run several times slower.
import type { BinaryLoop, UnaryLoop } from "./elementwise.ts";
import { simdOf, type UnaryKernel } from "./simd-runs.ts";

/** A loop that leaves runs in Wasm memory to its SIMD twin, which gives the same bits. */
function withUnaryTwin(twin: UnaryKernel, plain: UnaryLoop): UnaryLoop {
  return (x, count) => {
    const simd = simdOf(x);
    if (simd) simd.kernels[twin](x.byteOffset, count);
    else plain(x, count);
  };
}

/** The kernel `combine` knows its operations by their places here. */
const OPERATIONS = [
  "add",
  "subtract",
  "subtractFrom",
  "multiply",
  "divide",
  "divideInto",
  "minimum",
  "maximum",
] as const;

function withBinaryTwin(twin: (typeof OPERATIONS)[number], plain: BinaryLoop): BinaryLoop {
  const operation = OPERATIONS.indexOf(twin);
  const loop: BinaryLoop = (x, y, count) => {
    const simd = simdOf(x) && simdOf(y);
    if (simd) simd.kernels.combine(operation, x.BYTES_PER_ELEMENT, x.byteOffset, y.byteOffset, count);
    else plain(x, y, count);
  };
  loop.twin = { operation, plain };
  return loop;
}

export const add: BinaryLoop = withBinaryTwin("add", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] += y[i];
});

export const subtract: BinaryLoop = withBinaryTwin("subtract", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] -= y[i];
});

export const subtractFrom: BinaryLoop = withBinaryTwin("subtractFrom", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] - x[i];
});

export const multiply: BinaryLoop = withBinaryTwin("multiply", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] *= y[i];
});

export const divide: BinaryLoop = withBinaryTwin("divide", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] /= y[i];
});

export const divideInto: BinaryLoop = withBinaryTwin("divideInto", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] / x[i];
});

export const power: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] === 2 ? x[i] * x[i] : x[i] ** y[i];
};

export const powerFrom: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] ** x[i];
};

export const absoluteDifference: BinaryLoop = (x, y, count) => {
  subtract(x, y, count);
  abs(x, count);
};

export const remainder: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] %= y[i];
};

export const remainderFrom: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = y[i] % x[i];
};

export const modulo: BinaryLoop = (x, y, count) => {
  for (let i = 0; i < count; i++) {
    const rest = x[i] % y[i];
    x[i] = rest === 0 ? 0 : rest < 0 === y[i] < 0 ? rest : rest + y[i];
  }
};

export const minimum: BinaryLoop = withBinaryTwin("minimum", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.min(x[i], y[i]);
});

export const maximum: BinaryLoop = withBinaryTwin("maximum", (x, y, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.max(x[i], y[i]);
});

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

export const negate: UnaryLoop = withUnaryTwin("negate", (x, count) => {
  for (let i = 0; i < count; i++) x[i] = -x[i];
});

export const abs: UnaryLoop = withUnaryTwin("abs", (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.abs(x[i]);
});

export const sqrt: UnaryLoop = withUnaryTwin("sqrt", (x, count) => {
  for (let i = 0; i < count; i++) x[i] = Math.sqrt(x[i]);
});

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

/** (x · scale − centre)² */
export function squaredDeviations(centre: number, scale: number): UnaryLoop {
  return (x, count) => {
    const simd = simdOf(x);
    if (simd) simd.kernels.squaredDeviations(x.byteOffset, count, centre, scale);
    else for (let i = 0; i < count; i++) x[i] = (x[i] * scale - centre) * (x[i] * scale - centre);
  };
}

/** For functions that cost more than the call does. */
export function calling(fn: (value: number) => number): UnaryLoop {
  return (x, count) => {
    for (let i = 0; i < count; i++) x[i] = fn(x[i]);
  };
}
