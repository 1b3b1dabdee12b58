// The order is that of COMPARISONS in linalg/arrays/marks.ts.
enum Relation {
  Equal,
  Unequal,
  Less,
  AtMost,
  Greater,
  AtLeast,
}

/** Writes a byte of 0 or 1 for each pair. `marks` may be `x` or `y`. */
export function compare(relation: i32, x: usize, y: usize, count: i32, marks: usize): void {
  inline.always(dispatch(relation, true, x, y, 0, count, marks));
}

export function compareWithNumber(relation: i32, x: usize, y: f64, count: i32, marks: usize): void {
  inline.always(dispatch(relation, false, x, 0, y, count, marks));
}

/** Inlined with constants, each branch becomes a loop without decisions. */
function dispatch(relation: i32, isRun: bool, x: usize, y: usize, number: f64, count: i32, marks: usize): void {
  if (relation === Relation.Equal) inline.always(loop(Relation.Equal, isRun, x, y, number, count, marks));
  else if (relation === Relation.Unequal) inline.always(loop(Relation.Unequal, isRun, x, y, number, count, marks));
  else if (relation === Relation.Less) inline.always(loop(Relation.Less, isRun, x, y, number, count, marks));
  else if (relation === Relation.AtMost) inline.always(loop(Relation.AtMost, isRun, x, y, number, count, marks));
  else if (relation === Relation.Greater) inline.always(loop(Relation.Greater, isRun, x, y, number, count, marks));
  else inline.always(loop(Relation.AtLeast, isRun, x, y, number, count, marks));
}

function loop(relation: Relation, isRun: bool, x: usize, y: usize, number: f64, count: i32, marks: usize): void {
  const numbers = f64x2.splat(number);
  for (const end = marks + count; marks < end; x += 64, y += 64, marks += 8) {
    const words = i16x8.narrow_i32x4_s(
      inline.always(compareFour(relation, isRun, x, y, numbers)),
      inline.always(compareFour(relation, isRun, x + 32, y + 32, numbers)),
    );
    // A comparison that holds gives -1.
    v128.store64_lane(marks, i8x16.abs(i8x16.narrow_i16x8_s(words, words)), 0);
  }
}

function compareFour(relation: Relation, isRun: bool, x: usize, y: usize, numbers: v128): v128 {
  return i16x8.narrow_i32x4_s(
    inline.always(compareTwo(relation, v128.load(x), isRun ? v128.load(y) : numbers)),
    inline.always(compareTwo(relation, v128.load(x, 16), isRun ? v128.load(y, 16) : numbers)),
  );
}

function compareTwo(relation: Relation, x: v128, y: v128): v128 {
  if (relation === Relation.Equal) return f64x2.eq(x, y);
  if (relation === Relation.Unequal) return f64x2.ne(x, y);
  if (relation === Relation.Less) return f64x2.lt(x, y);
  if (relation === Relation.AtMost) return f64x2.le(x, y);
  return relation === Relation.Greater ? f64x2.gt(x, y) : f64x2.ge(x, y);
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
