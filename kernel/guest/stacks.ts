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
    return new original.Error().stack as string;
  } finally {
    limit.set(scripted.limit);
    prepare.set(scripted.prepare);
  }
}
