import { display } from "./display.ts";
import { displayHandles } from "./display-handles.ts";
import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

/**
 * Puts controls over a function, and shows what it prints and returns whenever they move. `[min, max]` or
 * `[min, max, step]` is a slider, which starts in the middle; strings are a menu; a boolean is a check box. Outside
 * notebooks and the REPL, it shows the result for the starting values.
 * @example
 * const x = Vector.range(100) / 10
 * interact({ frequency: [0.5, 4, 0.1], wave: ["sine", "cosine"] }, ({ frequency, wave }) =>
 *   plot(x, wave === "sine" ? (x * frequency).sin() : (x * frequency).cos()))
 */
// biome-ignore lint/suspicious/noExplicitAny: each value has the type of its control, which a map cannot describe
export function interact<T = Record<string, any>>(
  controls: Record<string, number[] | string[] | boolean>,
  show: (values: T) => unknown,
): void {
  if (typeof show !== "function") {
    throw new original.TypeError("interact takes a function after the controls, such as ({ sigma }) => sigma * 2");
  }
  const present = (values: unknown): unknown => {
    const result = show(values as T);
    return result instanceof original.Promise ? result.then(showResult) : showResult(result);
  };
  const startingValues = host.offerControls(controls, present);
  if (startingValues) present(startingValues);
}

function showResult(result: unknown): void {
  if (result !== undefined && !displayHandles.has(result as object)) display(result);
}
