import { HABITS } from "../generated/habits.ts";

/** What Python itself has. */
const OF_PYTHON: Record<string, string> = { print: "console.log(x)", None: "null", True: "true", False: "false" };

/** An example of what does here what this name does in Python, NumPy, SciPy or OpenCV. */
export function counterpartOf(name: string): string | undefined {
  return Object.hasOwn(OF_PYTHON, name) ? OF_PYTHON[name] : HABITS.get(name);
}
