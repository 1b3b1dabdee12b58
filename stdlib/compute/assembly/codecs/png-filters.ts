// PNG stores each byte as its difference from a prediction. `step` is the size of a pixel, from 1 to 8 bytes.
// The neighbours of a pixel are held as eight lanes of i16, of which the first `step` count.

const SUB = 1;
const UP = 2;
const AVERAGE = 3;

/** Undoes one of the filters 1 to 4. */
export function unfilter(filter: i32, source: usize, above: usize, target: usize, bytes: usize, step: usize): void {
  if (filter === UP) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(target + at, i8x16.add(v128.load(source + at), v128.load(above + at)));
    }
    return;
  }
  let left = i16x8.splat(0);
  let corner = i16x8.splat(0);
  for (let at: usize = 0; at < bytes; at += step) {
    const up = v128.load8x8_u(above + at);
    let prediction = left;
    if (filter === AVERAGE) prediction = i16x8.shr_u(i16x8.add(left, up), 1);
    else if (filter !== SUB) prediction = paeth(left, up, corner);
    // Adding bytes wraps as PNG asks, and leaves the high byte of each lane at 0.
    left = i8x16.add(v128.load8x8_u(source + at), prediction);
    corner = up;
    v128.store64_lane(target + at, i8x16.narrow_i16x8_u(left, left), 0);
  }
}

/** Applies the Paeth filter. The `step` bytes before `source` and `above` must be 0. */
export function filterPaeth(source: usize, above: usize, target: usize, bytes: usize, step: usize): void {
  for (let at: usize = 0; at < bytes; at += 8) {
    const left = v128.load8x8_u(source + at - step);
    const prediction = paeth(left, v128.load8x8_u(above + at), v128.load8x8_u(above + at - step));
    const difference = i8x16.sub(v128.load8x8_u(source + at), prediction);
    v128.store64_lane(target + at, i8x16.narrow_i16x8_u(difference, difference), 0);
  }
}

/** The neighbour that is nearest to left + up − corner; on a tie, the first of the three. */
function paeth(left: v128, up: v128, corner: v128): v128 {
  const rise = i16x8.sub(up, corner);
  const run = i16x8.sub(left, corner);
  const fromLeft = i16x8.abs(rise);
  const fromUp = i16x8.abs(run);
  const fromCorner = i16x8.abs(i16x8.add(rise, run));
  const other = v128.bitselect(corner, up, i16x8.gt_s(fromUp, fromCorner));
  return v128.bitselect(other, left, i16x8.gt_s(fromLeft, i16x8.min_s(fromUp, fromCorner)));
}
