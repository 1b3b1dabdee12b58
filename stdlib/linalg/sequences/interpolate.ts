import { checkChoice } from "../../core/checks.ts";
import { allocateUncleared, type Grid } from "../../core/grid.ts";
import { allocate, pollAt } from "../../core/host.ts";
import { readRun, writeRuns } from "../arrays/runs.ts";
import { checkNotEmpty, checkSamples, samplesOf } from "../arrays/samples.ts";

export interface Curve {
  /** `"linear"`, the default, or `"cubic"`: the spline with not-a-knot ends, as SciPy's `CubicSpline`. */
  method?: "linear" | "cubic";
  /** Beyond the ends of `x`: `"nearest"`, the default, holds the end's value; `"extrapolate"` continues its piece. */
  outside?: "nearest" | "extrapolate" | "nan";
}

export function interpolated(values: Grid, places: Grid, at: Grid, curve: Curve): Grid {
  const { method = "linear", outside = "nearest" } = curve;
  checkChoice("method", method, ["linear", "cubic"]);
  checkChoice("outside", outside, ["nearest", "extrapolate", "nan"]);
  checkNotEmpty("interpolate", values);
  if (method === "cubic") checkSamples("lay a spline through", values);
  const [x, y] = [samplesOf(places), samplesOf(values)];
  checkIncreasing(x);
  const last = x.length - 1;
  const slopes = method === "cubic" && last > 1 ? splineSlopes(x, y) : undefined;
  let piece = 0;

  function valueAt(place: number): number {
    if (Number.isNaN(place)) return NaN;
    if (place < x[0] || place > x[last]) {
      if (outside === "nan") return NaN;
      if (outside === "nearest") return y[place < x[0] ? 0 : last];
    }
    if (last === 0) return y[0];
    piece = pieceOf(x, place, piece);
    // A sample keeps its value, even beside a gap.
    if (place === x[piece]) return y[piece];
    if (place === x[piece + 1]) return y[piece + 1];
    const width = x[piece + 1] - x[piece];
    const rise = y[piece + 1] - y[piece];
    const t = (place - x[piece]) / width;
    if (!slopes) return Number.isFinite(rise) ? y[piece] + t * rise : (1 - t) * y[piece] + t * y[piece + 1];
    // Hermite's cubic, as the chord and what the slopes at its ends add.
    const bulge = (1 - t) * (slopes[piece] * width - rise) - t * (slopes[piece + 1] * width - rise);
    return y[piece] + t * (rise + (1 - t) * bulge);
  }

  const result = allocateUncleared("f64", 1, at.cols);
  writeRuns(result, (run, count, start) => {
    readRun(at, start, count, run);
    for (let i = 0; i < count; i++) run[i] = valueAt(run[i]);
  });
  return result;
}

function checkIncreasing(x: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    pollAt(i);
    if (!Number.isFinite(x[i])) throw new RangeError(`x must be finite, but x[${i}] is ${x[i]}`);
    if (i > 0 && x[i] <= x[i - 1]) {
      throw new RangeError(`x must increase, but x[${i}] is ${x[i]} after ${x[i - 1]}: sort it and drop repeats`);
    }
  }
}

/** The interval that holds `place`, or the nearest. Places mostly come in order, so bisection is the last resort. */
function pieceOf(x: Float64Array, place: number, previous: number): number {
  let low = 0;
  let high = x.length - 1;
  if (place >= x[previous]) {
    low = previous;
    if (low + 2 < high && place < x[low + 2]) high = low + 2;
  }
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (place < x[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** The slope at each of three or more knots, by Thomas's algorithm. Widths enter as ratios, so units do not matter. */
function splineSlopes(x: Float64Array, y: Float64Array): Float64Array {
  const last = x.length - 1;
  const [slopes, upper] = [allocate(Float64Array, x.length), allocate(Float64Array, x.length)];
  const chord = (from: number, to: number): number => (y[to] - y[from]) / (x[to] - x[from]);

  /** `own` · slope(end) + slope(next) = `sum`: the two outer pieces are one cubic, or with three knots a parabola. */
  function endCondition(end: number, next: number, third: number): { own: number; sum: number } {
    if (last === 2) return { own: 1, sum: 2 * chord(end, next) };
    const outer = (x[next] - x[end]) / (x[third] - x[end]);
    const inner = (x[third] - x[next]) / (x[third] - x[end]);
    return { own: inner, sum: (outer + 2) * inner * chord(end, next) + outer * outer * chord(next, third) };
  }

  const start = endCondition(0, 1, 2);
  upper[0] = 1 / start.own;
  slopes[0] = start.sum / start.own;
  for (let i = 1; i < last; i++) {
    pollAt(i);
    const left = (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]);
    const right = (x[i + 1] - x[i]) / (x[i + 1] - x[i - 1]);
    const pivot = 2 - right * upper[i - 1];
    upper[i] = left / pivot;
    slopes[i] = (3 * (right * chord(i - 1, i) + left * chord(i, i + 1)) - right * slopes[i - 1]) / pivot;
  }
  const end = endCondition(last, last - 1, last - 2);
  slopes[last] = (end.sum - slopes[last - 1]) / (end.own - upper[last - 1]);
  for (let i = last - 1; i >= 0; i--) {
    pollAt(i);
    slopes[i] -= upper[i] * slopes[i + 1];
  }
  return slopes;
}
