import { FormatError } from "../../core/errors.ts";
import { type OptionSet, resolveOptions } from "../../core/options.ts";

const FORMAT = "gluepad-estimator";
const VERSION = 1;

/** An estimator as JSON data. */
export interface SavedEstimator {
  /** Always "gluepad-estimator". */
  format: string;
  /** The version of the format. */
  version: number;
  /** The name of the estimator's class. */
  estimator: string;
  /** The name of the built-in model of a `RansacEstimator`. */
  model?: string;
  /** The value of every option. */
  options: Record<string, number | string | boolean>;
}

export function savedForm(estimator: string, options: object): SavedEstimator {
  return { format: FORMAT, version: VERSION, estimator, options: { ...options } };
}

/** Checks that the JSON text or data holds an estimator of this kind. Options that it lacks get their defaults. */
export function parseSaved<Options>(
  kind: OptionSet<Options>,
  json: string | SavedEstimator,
): { options: Options; model?: string } {
  const refuse = (cause: string): FormatError => new FormatError(`Cannot load the ${kind.name}: ${cause}`);
  let saved: Partial<SavedEstimator> | null;
  try {
    saved = typeof json === "string" ? JSON.parse(json) : json;
  } catch (error) {
    throw refuse(`the text is not JSON (${(error as Error).message})`);
  }
  if (saved?.format !== FORMAT) throw refuse(`its "format" is not "${FORMAT}"`);
  if (typeof saved.version !== "number") throw refuse(`its "version" is not a number`);
  if (saved.estimator === undefined) throw refuse(`it has no "estimator"`);
  if (saved.version !== VERSION) throw refuse(`it has version ${saved.version}, and only ${VERSION} can be read`);
  if (saved.estimator !== kind.name) throw refuse(`it was saved by ${saved.estimator}`);
  if (typeof saved.options !== "object" || saved.options === null) throw refuse(`it has no "options"`);
  try {
    return { options: resolveOptions(kind, saved.options), model: saved.model };
  } catch (error) {
    throw refuse((error as Error).message);
  }
}
