import * as original from "./intrinsics.ts";

export const STACK_FRAMES = 40;

/** The engine keeps these two itself, behind accessors that a script can remove. */
const [limit, prepare] = ["stackTraceLimit", "prepareStackTrace"].map((name) => {
  const { get, set } = original.getOwnPropertyDescriptor(original.Error, name) as Required<PropertyDescriptor>;
  return { get: get.bind(original.Error), set: set.bind(original.Error) };
});

/** The engine's own trace, whatever the script has set on `Error`. None of the script's code runs. */
export function rawStack(): string {
  const scripted = { limit: limit.get(), prepare: prepare.get() };
  try {
    limit.set(STACK_FRAMES);
    prepare.set(undefined);
    return new original.Error().stack ?? "";
  } finally {
    limit.set(scripted.limit);
    prepare.set(scripted.prepare);
  }
}

const { isError } = Error as unknown as { isError(value: unknown): boolean };
const { is: isSame } = Object;

/** An object is not kept alive for the sake of its trace. */
const stacksOfObjects: WeakMap<object, string> = new WeakMap();
let latestPrimitive: { value: unknown; stack: string } | undefined;

/** Compiled code passes what it throws through here, since only an error carries a trace. */
export function thrown(value: unknown): unknown {
  if (!isObject(value)) latestPrimitive = { value, stack: rawStack() };
  else if (!isError(value)) stacksOfObjects.set(value, rawStack());
  return value;
}

/** Empty for a value that no `throw` of a script has thrown. */
export function stackOfThrown(value: unknown): string {
  if (isObject(value)) return stacksOfObjects.get(value) ?? "";
  return latestPrimitive && isSame(latestPrimitive.value, value) ? latestPrimitive.stack : "";
}

function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}
