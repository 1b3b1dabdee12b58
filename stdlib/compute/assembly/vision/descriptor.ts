// A rotated BRIEF descriptor, as in ORB, on a patch that is first made round to undo a change of viewpoint.
// The caller leaves a margin about the picture, so that no sample needs a check. Tables hold f32 in groups of four:
// `disc` has u, v and a weight for points that cover the patch, and `tests` has u and v of one end, then the other.
import { addProduct, blend, sumOfLanes } from "./lanes";

const LONGEST_STRETCH: f32 = 2;

/** The pixel nearest to the patch's centre, and the bytes from one row to the next. */
let centre: usize = 0;
let stride = 0;
// The point (u, v) of the patch lies (x0 + xu · u + xv · v, y0 + yu · u + yv · v) from that pixel.
let x0: f32 = 0;
let y0: f32 = 0;
let xu: f32 = 1;
let xv: f32 = 0;
let yu: f32 = 0;
let yv: f32 = 1;

/** Byte offsets of the pixels at whole coordinates. */
function offsetsOf(x: v128, y: v128): v128 {
  // Adding 1.5 · 2²³ leaves a small whole number in the low bits, which is quicker than a conversion.
  const shift = f32x4.splat(12_582_912);
  const cols = i32x4.sub(f32x4.add(x, shift), shift);
  const rows = i32x4.sub(f32x4.add(y, shift), shift);
  return i32x4.add(i32x4.shl(cols, 2), i32x4.mul(rows, i32x4.splat(stride)));
}

function gather(origin: usize, offsets: v128): v128 {
  let values = v128.load32_zero(origin + i32x4.extract_lane(offsets, 0));
  values = v128.load32_lane(origin + i32x4.extract_lane(offsets, 1), values, 1);
  values = v128.load32_lane(origin + i32x4.extract_lane(offsets, 2), values, 2);
  return v128.load32_lane(origin + i32x4.extract_lane(offsets, 3), values, 3);
}

/** Blends each of four pixels with its right neighbour. */
function gatherBetween(origin: usize, offsets: v128, fraction: v128): v128 {
  const first = v128.load64_zero(origin + i32x4.extract_lane(offsets, 0));
  const third = v128.load64_zero(origin + i32x4.extract_lane(offsets, 2));
  const low = v128.load64_lane(origin + i32x4.extract_lane(offsets, 1), first, 1);
  const high = v128.load64_lane(origin + i32x4.extract_lane(offsets, 3), third, 1);
  return blend(v128.shuffle<f32>(low, high, 0, 2, 4, 6), v128.shuffle<f32>(low, high, 1, 3, 5, 7), fraction);
}

/** Bilinear samples at the four points of the patch whose u and v are stored at `points`. */
function sample(points: usize): v128 {
  const u = v128.load(points);
  const v = v128.load(points, 16);
  const x = addProduct(addProduct(f32x4.splat(x0), f32x4.splat(xu), u), f32x4.splat(xv), v);
  const y = addProduct(addProduct(f32x4.splat(y0), f32x4.splat(yu), u), f32x4.splat(yv), v);
  const left = f32x4.floor(x);
  const top = f32x4.floor(y);
  const offsets = offsetsOf(left, top);
  const alongX = f32x4.sub(x, left);
  return blend(
    gatherBetween(centre, offsets, alongX),
    gatherBetween(centre + stride, offsets, alongX),
    f32x4.sub(y, top),
  );
}

/**
 * Affine shape adaptation (Lindeberg and Gårding) in one step: stretches the patch, at constant area, along the
 * direction in which the picture changes least. Gradients count by their length and not its square, so that one strong
 * edge does not decide.
 */
function adaptShape(disc: usize, end: usize, gain: f32): void {
  let sumXX = f32x4.splat(0);
  let sumXY = sumXX;
  let sumYY = sumXX;
  for (let at = disc; at < end; at += 48) {
    const offsets = offsetsOf(v128.load(at), v128.load(at, 16));
    const dx = f32x4.mul(f32x4.splat(gain), f32x4.sub(gather(centre + 4, offsets), gather(centre - 4, offsets)));
    const dy = f32x4.mul(
      f32x4.splat(gain),
      f32x4.sub(gather(centre + stride, offsets), gather(centre - stride, offsets)),
    );
    const length = f32x4.sqrt(addProduct(addProduct(f32x4.splat(1e-20), dx, dx), dy, dy));
    const weight = f32x4.div(v128.load(at, 32), length);
    sumXX = addProduct(sumXX, f32x4.mul(weight, dx), dx);
    sumXY = addProduct(sumXY, f32x4.mul(weight, dx), dy);
    sumYY = addProduct(sumYY, f32x4.mul(weight, dy), dy);
  }
  const trace = sumOfLanes(f32x4.add(sumXX, sumYY));
  const excess = sumOfLanes(f32x4.sub(sumXX, sumYY));
  const mixed = sumOfLanes(sumXY) * 2;
  const spread = sqrt(excess * excess + mixed * mixed);
  // False for NaN too, which must never reach an address.
  const hasDirection = spread > 1e-15 && spread < 1e15;
  const stretch: f32 = hasDirection ? min(sqrt((trace + spread) / abs(trace - spread)), LONGEST_STRETCH) : 1;
  const mean = (stretch + 1 / stretch) / 2;
  const half = (stretch - 1 / stretch) / 2;
  const cosine: f32 = hasDirection ? excess / spread : 1;
  const sine: f32 = hasDirection ? mixed / spread : 0;
  xu = mean - half * cosine;
  yv = mean + half * cosine;
  xv = yu = -half * sine;
}

/** Turns the patch so that u points at its intensity centroid (Rosin). */
function orient(disc: usize, end: usize): void {
  const level = v128.load32_splat(centre);
  let sumU = f32x4.splat(0);
  let sumV = sumU;
  for (let at = disc; at < end; at += 48) {
    const mass = f32x4.mul(v128.load(at, 32), f32x4.sub(sample(at), level));
    sumU = addProduct(sumU, mass, v128.load(at));
    sumV = addProduct(sumV, mass, v128.load(at, 16));
  }
  const momentU = <f64>sumOfLanes(sumU);
  const momentV = <f64>sumOfLanes(sumV);
  const length = sqrt(momentU * momentU + momentV * momentV);
  if (!(length > 0 && length < Infinity)) return;
  const cosine = <f32>(momentU / length);
  const sine = <f32>(momentV / length);
  const turnedXu = xu * cosine + xv * sine;
  const turnedYu = yu * cosine + yv * sine;
  xv = xv * cosine - xu * sine;
  yv = yv * cosine - yu * sine;
  xu = turnedXu;
  yu = turnedYu;
}

/** Writes the `bytes` bytes that describe the patch about (x, y), and gives its orientation. */
export function describePatch(
  pixels: usize,
  rowBytes: i32,
  gain: f32,
  x: f64,
  y: f64,
  disc: usize,
  discBytes: usize,
  tests: usize,
  descriptor: usize,
  bytes: usize,
): f64 {
  stride = rowBytes;
  centre = pixels + <i32>nearest(y) * stride + <i32>nearest(x) * 4;
  x0 = <f32>(x - nearest(x));
  y0 = <f32>(y - nearest(y));
  adaptShape(disc, disc + discBytes, gain);
  orient(disc, disc + discBytes);
  for (let byte: usize = 0; byte < bytes; byte++, tests += 128) {
    const low = i32x4.bitmask(f32x4.lt(sample(tests), sample(tests + 32)));
    const high = i32x4.bitmask(f32x4.lt(sample(tests + 64), sample(tests + 96)));
    store<u8>(descriptor + byte, low | (high << 4));
  }
  return Math.atan2(yu, xu);
}
