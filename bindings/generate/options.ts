export interface DescribeOptions {
  /**
   * The module whose map this one's will extend. Its classes and aliases are referred to by name; as
   * `library.Name` where this module has that name too.
   */
  extends?: string;
  /** The file to read for each package name that cannot be found from the module's folder. */
  imports?: Record<string, string>;
}
