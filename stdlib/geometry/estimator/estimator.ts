import { writeText } from "../../core/files/plain-files.ts";
import { type OptionSet, resolveOptions } from "../../core/options.ts";
import { type SavedEstimator, savedForm } from "./saved-estimator.ts";

/**
 * What all estimators share: named options with defaults and range checks, copying, and saving as JSON. Each subclass
 * reads what it saved with its static `load` and `fromJSON`.
 * @example
 * new RansacEstimator(AffineTransform2D, { threshold: 2 }) instanceof Estimator
 */
export abstract class Estimator<Options> {
  private readonly kind: OptionSet<Options>;
  protected readonly settings: Readonly<Options>;

  protected constructor(kind: OptionSet<Options>, options: Partial<Options>) {
    this.kind = kind;
    this.settings = resolveOptions(kind, options);
  }

  /** A copy of all the options, defaults included. To change some, use `clone`. */
  get options(): Options {
    return { ...this.settings };
  }

  /**
   * An independent copy, in which `changes` replace options.
   * @example
   * new RansacEstimator(AffineTransform2D).clone({ threshold: 1 }).options
   */
  clone(changes: Partial<Options> = {}): this {
    return this.copyWith(resolveOptions(this.kind, changes, this.options));
  }

  /** The kind and the options as versioned data, which `JSON.stringify` uses. */
  toJSON(): SavedEstimator {
    return savedForm(this.kind.name, this.settings);
  }

  /**
   * Writes the kind and the options to a JSON file.
   * @example
   * new RansacEstimator(AffineTransform2D, { threshold: 2 }).save("ransac.json")
   * RansacEstimator.load("ransac.json").options
   */
  save(path: string): void {
    writeText(path, `${JSON.stringify(this, null, 2)}\n`);
  }

  /** The kind and the options as text. */
  toString(): string {
    const options = Object.entries(this.settings).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
    return `${this.kind.name} { ${options.join(", ")} }`;
  }

  /** Subclasses that hold state, or whose constructor takes more than options, override this. */
  protected copyWith(options: Options): this {
    return new (this.constructor as new (options: Options) => this)(options);
  }
}
