/** A value that guest code threw, on its way through host code. */
export class GuestException<Value = unknown> extends Error {
  constructor(readonly value: Value) {
    super("The script threw an exception");
  }
}

/** The engine's heap, or what the host holds for a script, has reached the limit. */
export class OutOfMemoryError extends RangeError {
  override readonly name: string = "OutOfMemoryError";
}
