import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

/** An option of a script. It takes values of the type of its default, or of any type if that is null. */
export interface ScriptOption {
  default: unknown;
  /** What `--help` says of it. */
  help?: string;
}

/** Options by name. Those in a group have dotted names on the command line. */
export interface ScriptOptions {
  [name: string]: ScriptOption | ScriptOptions;
}

/**
 * Reads the arguments after `gluepad run FILE --`, and gives each option's value, with the other words in `_`. It takes
 * `-n 3`, `--n=3`, `n=3` and `--ransac.threshold 2`, values in relaxed JSON, `--conf FILE` and `--help`.
 * @example
 * const { n, ransac } = args({
 *   n: { default: 3, help: "How many rounds" },
 *   ransac: { threshold: { default: 2.5, help: "In pixels" } },
 * })
 */
// biome-ignore lint/suspicious/noExplicitAny: each value has the type of its default, which a map cannot describe
export function args(options: ScriptOptions = {}, description: string = ""): Record<string, any> {
  return host.parseArguments(options, original.String(description));
}
