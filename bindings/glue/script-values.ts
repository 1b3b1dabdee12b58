// Back ends copy plain data. A script's functions and class instances reach the host as stand-ins instead.

/** Each stand-in, and each checked form of one, leads to the stand-in that its back end made. */
const originals: WeakMap<object, object> = new WeakMap();

/** Under this key a callback can offer to run over whole arrays: `(columns: Float64Array[], results) => void`. */
export const BATCH: unique symbol = Symbol.for("glue.batch");

/** Under this key a copy of an instance describes a property for each method that it lacks: a function that says why. */
export const LOST_METHODS: unique symbol = Symbol("lost methods");

/** Under this key a script's function offers a call that passes any receiver: `(receiver, args) => result`. */
export const WITH_THIS: unique symbol = Symbol("with this");

const MOST_NESTING = 1000;

/** Every copy of a value recurses, and is refused at the same depth. */
export function checkNesting(depth: number): void {
  if (depth > MOST_NESTING) throw new RangeError(`The value is nested more than ${MOST_NESTING} levels deep`);
}

export function markScriptValue<T extends object>(value: T, original: object = value): T {
  originals.set(value, originals.get(original) ?? original);
  return value;
}

export function originalOf(value: unknown): object | undefined {
  return originals.get(value as object);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function isTypedArray(value: unknown): value is NodeJS.TypedArray {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

/** Assignment would take the key `__proto__` for the prototype. The language does not list an error's cause. */
export function defineField(object: object, key: PropertyKey, value: unknown): void {
  const enumerable = !(key === "cause" && object instanceof Error);
  Object.defineProperty(object, key, { value, writable: true, enumerable, configurable: true });
}

/** Host code that reads whatever key a script names must not hand over a way to compile host code. */
export function refuseCompiler(fn: object): void {
  // biome-ignore lint/security/noGlobalEval: it is compared, not called
  if (fn === Function || Object.getPrototypeOf(fn) === Function || fn === eval) {
    throw new TypeError("The host's compiler cannot be passed to a script");
  }
}
