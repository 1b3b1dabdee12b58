/** The engine's heap, or what the host holds for a script, has reached the limit. */
export class OutOfMemoryError extends RangeError {
  override readonly name: string = "OutOfMemoryError";
}
