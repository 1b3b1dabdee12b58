// The order is that of COMPARISONS in linalg/arrays/marks.ts.
enum Relation {
  Equal,
  Unequal,
  Less,
  AtMost,
}

/** Writes a byte of 0 or 1 for each pair. `marks` may be `x` or `y`. */
export function compare(relation: i32, x: usize, y: usize, count: i32, marks: usize): void {
  if (relation === Relation.Equal) inline.always(compareBy(Relation.Equal, x, y, count, marks));
  else if (relation === Relation.Unequal) inline.always(compareBy(Relation.Unequal, x, y, count, marks));
  else if (relation === Relation.Less) inline.always(compareBy(Relation.Less, x, y, count, marks));
  else inline.always(compareBy(Relation.AtMost, x, y, count, marks));
}

function compareBy(relation: Relation, x: usize, y: usize, count: i32, marks: usize): void {
  const ones = i8x16.splat(1);
  for (const end = marks + count; marks < end; x += 64, y += 64, marks += 8) {
    const words = i16x8.narrow_i32x4_s(
      inline.always(compareFour(relation, x, y)),
      inline.always(compareFour(relation, x + 32, y + 32)),
    );
    v128.store64_lane(marks, v128.and(i8x16.narrow_i16x8_s(words, words), ones), 0);
  }
}

function compareFour(relation: Relation, x: usize, y: usize): v128 {
  const low = inline.always(compareTwo(relation, v128.load(x), v128.load(y)));
  return i16x8.narrow_i32x4_s(low, inline.always(compareTwo(relation, v128.load(x, 16), v128.load(y, 16))));
}

function compareTwo(relation: Relation, x: v128, y: v128): v128 {
  if (relation === Relation.Equal) return f64x2.eq(x, y);
  if (relation === Relation.Unequal) return f64x2.ne(x, y);
  return relation === Relation.Less ? f64x2.lt(x, y) : f64x2.le(x, y);
}

/** Keeps `x` where the mark is `kept`, and takes `y` elsewhere. */
export function choose(x: usize, y: usize, count: i32, marks: usize, kept: i32): void {
  const wanted = i8x16.splat(<i8>kept);
  for (const end = marks + count; marks < end; x += 16, y += 16, marks += 2) {
    const pair = v128.load16_splat(marks);
    const spread = i8x16.shuffle(pair, pair, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
    v128.store(x, v128.bitselect(v128.load(x), v128.load(y), i8x16.eq(spread, wanted)));
  }
}
