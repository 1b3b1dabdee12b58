import { nearestName } from "./nearest-name.ts";

const LONGEST_KEY_SHOWN = 40;

/** Throws unless `options` is absent, or an object whose own keys are all among `names`. */
export function checkOptions(subject: string, options: unknown, names: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`${subject} takes its options as an object, not ${options === null ? null : typeof options}`);
  }
  const key = unknownOption(options, names);
  if (key !== undefined) throw new TypeError(explainUnknownOption(subject, key, names));
}

/** For a place where another overload may take a list, a vector or a number. Only an object literal is options there. */
export function checkOptionsArgument(subject: string, argument: unknown, names: readonly string[]): void {
  if (typeof argument !== "object" || argument === null) return;
  const prototype = Object.getPrototypeOf(argument);
  if (prototype === Object.prototype || prototype === null) checkOptions(subject, argument, names);
}

export function unknownOption(options: object, names: readonly string[]): string | undefined {
  return Object.keys(options).find((key) => !names.includes(key));
}

export function explainUnknownOption(subject: string, key: string, names: readonly string[]): string {
  const shown = key.length > LONGEST_KEY_SHOWN ? `${key.slice(0, LONGEST_KEY_SHOWN)}…` : key;
  const nearest = nearestName(key, names);
  const advice = nearest ? `Did you mean "${nearest}"?` : `The options are ${names.join(", ")}.`;
  return `${subject} has no option ${JSON.stringify(shown)}. ${advice}`;
}

/** The names of an interface's options. The compiler refuses a list that lacks one. */
export function optionNames<Options>(all: Record<keyof Options, true>): readonly string[] {
  return Object.keys(all);
}
