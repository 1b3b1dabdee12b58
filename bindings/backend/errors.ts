/** A value that guest code threw, on its way through host code. */
export class GuestException<Value = unknown> extends Error {
  constructor(readonly value: Value) {
    super("The script threw an exception");
  }
}

/** Host code has called a script's function, or used its object, after a reset. */
export class LostError extends Error {
  constructor() {
    super("This function or object of a script was lost when the sandbox was reset");
  }
}

/** The engine's heap, or what the host holds for a script, has reached the limit. */
export class OutOfMemoryError extends RangeError {
  override readonly name: string = "OutOfMemoryError";
}
