import { host } from "./host.ts";

/** Prints values as Node's console does. */
export interface Console {
  /** Prints to standard output. The first value may hold `%s`, `%d`, `%i`, `%f`, `%o` and `%j`. */
  log(...values: unknown[]): void;
  /** The same as `log`. */
  info(...values: unknown[]): void;
  /** The same as `log`. */
  debug(...values: unknown[]): void;
  /** Prints to standard error. */
  error(...values: unknown[]): void;
  /** Prints to standard error. */
  warn(...values: unknown[]): void;
  /** Prints one value, with the options of Node's `inspect`. A depth or length of `null` is as much as printing allows. */
  dir(
    value: unknown,
    options?: {
      depth?: number | null;
      maxArrayLength?: number | null;
      maxStringLength?: number | null;
      breakLength?: number;
      compact?: boolean | number;
      sorted?: boolean;
      numericSeparator?: boolean;
      colors?: boolean;
      customInspect?: boolean;
    },
  ): void;
  /** Prints the rows of an array, an object or a matrix as a table. */
  table(rows: unknown, columns?: string[]): void;
  /** Prints the values to standard error unless `condition` holds. */
  assert(condition: unknown, ...values: unknown[]): void;
  /** Prints the values and the stack to standard error. */
  trace(...values: unknown[]): void;
  /** Starts a stopwatch. */
  time(label?: string): void;
  /** Prints a stopwatch's time. */
  timeLog(label?: string, ...values: unknown[]): void;
  /** Prints a stopwatch's time and stops it. */
  timeEnd(label?: string): void;
  /** Prints how often it was called with this label. */
  count(label?: string): void;
  /** Sets a count back to 0. */
  countReset(label?: string): void;
  /** Indents what follows, until `groupEnd`. */
  group(...values: unknown[]): void;
  /** Ends the innermost group. */
  groupEnd(): void;
}

const METHODS = "log info debug error warn dir table assert trace time timeLog timeEnd count countReset group groupEnd";

/**
 * Prints values as Node's console does.
 * @example
 * console.log("A =", mat([[1, 2], [3, 4]]))
 * console.table([{ x: 1, y: 2 }, { x: 3, y: 4 }])
 */
export const console: Console = Object.fromEntries(
  METHODS.split(" ").map((name) => {
    const { [name]: method } = { [name]: (...values: unknown[]): void => host.print(name, ...values) };
    return [name, method];
  }),
) as unknown as Console;
