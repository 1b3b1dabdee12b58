/**
 * Gives the name of the left operand's method, or that of the right one's in an array, or nothing where
 * the native operator applies. It throws where there is no such operator.
 */
export type Finder = (left: unknown, right?: unknown) => string | [string] | undefined;

/** What the back end does for operators and indexing. Scripts cannot reach it. */
export interface Host {
  isBound(value: unknown): boolean;
  /** Whether the value is a bound object with a unary minus. */
  hasSign(value: unknown): boolean;
  /** Whether the value counts as false in a condition. The host then warns. */
  refusesCondition(value: unknown): boolean;
  noteConversion(): void;
  /** Counts the bound objects, whose conversions were the latest. */
  claimBound(...values: unknown[]): number;
  finderFor(operator: string): Finder;
  fuse(shape: string, ...operands: unknown[]): unknown;
  noteMissingMember(object: unknown, name: string): void;
  advise(message: string): void;
}

export const host: Host = {} as Host;
