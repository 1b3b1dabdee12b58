// The order is that of OPERATIONS in linalg/arrays/loops.ts.
enum Operation {
  Add,
  Subtract,
  SubtractFrom,
  Multiply,
  Divide,
  DivideInto,
  Minimum,
  Maximum,
}

/** What the second operand is. */
enum Form {
  Run,
  Number,
  /** A number that f32 cannot hold, with a run of f32. */
  WideNumber,
}

/** x = x ∘ y, for runs whose elements have `size` bytes: 8 for f64, or 4 for f32. */
export function combine(operation: i32, size: i32, x: usize, y: usize, count: i32): void {
  if (size === 8) inline.always(dispatch<f64>(operation, Form.Run, x, y, 0, count));
  else inline.always(dispatch<f32>(operation, Form.Run, x, y, 0, count));
}

/** As `combine`. On operands that f32 holds, these operations give in f32 what rounding their result in f64 gives. */
export function combineWithNumber(operation: i32, size: i32, x: usize, y: f64, count: i32): void {
  if (size === 8) inline.always(dispatch<f64>(operation, Form.Number, x, 0, y, count));
  else if (<f64>(<f32>y) === y) inline.always(dispatch<f32>(operation, Form.Number, x, 0, y, count));
  else inline.always(dispatch<f32>(operation, Form.WideNumber, x, 0, y, count));
}

/** Inlined with constants, each branch becomes a loop without decisions. */
function dispatch<T>(operation: i32, form: Form, x: usize, y: usize, number: f64, count: i32): void {
  if (operation === Operation.Add) inline.always(loop<T>(Operation.Add, form, x, y, number, count));
  else if (operation === Operation.Subtract) inline.always(loop<T>(Operation.Subtract, form, x, y, number, count));
  else if (operation === Operation.SubtractFrom)
    inline.always(loop<T>(Operation.SubtractFrom, form, x, y, number, count));
  else if (operation === Operation.Multiply) inline.always(loop<T>(Operation.Multiply, form, x, y, number, count));
  else if (operation === Operation.Divide) inline.always(loop<T>(Operation.Divide, form, x, y, number, count));
  else if (operation === Operation.DivideInto) inline.always(loop<T>(Operation.DivideInto, form, x, y, number, count));
  else if (operation === Operation.Minimum) inline.always(loop<T>(Operation.Minimum, form, x, y, number, count));
  else inline.always(loop<T>(Operation.Maximum, form, x, y, number, count));
}

function loop<T>(operation: Operation, form: Form, x: usize, y: usize, number: f64, count: i32): void {
  const numbers = form === Form.WideNumber ? f64x2.splat(number) : v128.splat<T>(<T>number);
  const end = x + sizeof<T>() * count;
  for (; x < end; x += 64, y += 64) {
    inline.always(step<T>(operation, form, x, y, numbers));
    inline.always(step<T>(operation, form, x + 16, y + 16, numbers));
    inline.always(step<T>(operation, form, x + 32, y + 32, numbers));
    inline.always(step<T>(operation, form, x + 48, y + 48, numbers));
  }
}

function step<T>(operation: Operation, form: Form, x: usize, y: usize, numbers: v128): void {
  if (form === Form.WideNumber) {
    const low = inline.always(apply<f64>(operation, f64x2.promote_low_f32x4(v128.load64_zero(x)), numbers));
    const high = inline.always(apply<f64>(operation, f64x2.promote_low_f32x4(v128.load64_zero(x, 8)), numbers));
    v128.store(x, v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2));
  } else {
    const others = form === Form.Run ? v128.load(y) : numbers;
    v128.store(x, inline.always(apply<T>(operation, v128.load(x), others)));
  }
}

function apply<T>(operation: Operation, x: v128, y: v128): v128 {
  if (operation === Operation.Add) return v128.add<T>(x, y);
  if (operation === Operation.Subtract) return v128.sub<T>(x, y);
  if (operation === Operation.SubtractFrom) return v128.sub<T>(y, x);
  if (operation === Operation.Multiply) return v128.mul<T>(x, y);
  if (operation === Operation.Divide) return v128.div<T>(x, y);
  if (operation === Operation.DivideInto) return v128.div<T>(y, x);
  return operation === Operation.Minimum ? v128.min<T>(x, y) : v128.max<T>(x, y);
}

export function negate(x: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16) v128.store(x, f64x2.neg(v128.load(x)));
}

export function abs(x: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16) v128.store(x, f64x2.abs(v128.load(x)));
}

export function sqrt(x: usize, count: i32): void {
  const end = x + 8 * count;
  for (; x < end; x += 16) v128.store(x, f64x2.sqrt(v128.load(x)));
}

export function squaredDeviations(x: usize, count: i32, centre: f64, scale: f64): void {
  const centres = f64x2.splat(centre);
  const scales = f64x2.splat(scale);
  const end = x + 8 * count;
  for (; x < end; x += 16) {
    const deviation = f64x2.sub(f64x2.mul(v128.load(x), scales), centres);
    v128.store(x, f64x2.mul(deviation, deviation));
  }
}
