import type { Retainer } from "./retainer.ts";

export type ValueType = "number" | "string" | "boolean" | "undefined" | "null" | "bigint" | "symbol" | "object";

/** The arguments follow one another from `argv`; `argumentAt` gives each. */
export type HostFunction<Value> = (self: Value, argc: number, argv: Value) => Value;

/**
 * What any engine provides. A `Value` is its handle for a value of the script, and is valid until the enclosing `scope`,
 * or the host function, ends. Whatever runs guest code throws a `GuestException` when that does.
 */
export interface Guest<Value> {
  readonly undefined: Value;
  readonly retainer: Retainer<Value>;

  /** Frees the handles that `action` made. */
  scope<T>(action: () => T): T;
  /** A handle that outlives every scope, until `release`. */
  keep(value: Value): Value;
  release(kept: Value): void;
  /** Whether nothing in the guest holds the object but this one kept handle, if the engine counts references. */
  isOnlyHolder?(kept: Value): boolean;
  /** Frees all that the guest cannot reach. */
  collectGarbage(): void;

  /** A function is an "object" too. */
  typeOf(value: Value): ValueType;
  /** Tells objects apart. A dead object's address may be used again. */
  addressOf(object: Value): number;
  /** The reference at `address`, whose end has not been reported. Undefined if it is already being collected. */
  objectAt(address: number): Value | undefined;
  argumentAt(argv: Value, index: number): Value;
  /** Values that follow one another, as arguments do, if all are numbers. */
  readNumbersAt(first: Value, count: number): number[] | undefined;

  /** An object whose end must be reported to `ObjectTable.remove`. `id` is a positive 31-bit integer. */
  newReference(id: number): Value;
  /** In a language without `this`, a method's `self` is its first argument. */
  newFunction(name: string, implementation: HostFunction<Value>, isMethod?: boolean): Value;

  get(object: Value, name: string): Value;
  call(fn: Value, args: readonly Value[], self?: Value): Value;
  /** When the script is to stop, throws an error that it cannot catch. */
  checkInterrupt(): void;
}
