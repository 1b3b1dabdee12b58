import type { ClassEntry } from "../glue/map.ts";

export type Side = "left" | "right";

/** What the back end sees a script do that may be a mistake. Whoever has the source can tell, and say where. */
export interface Slips<Value> {
  advise(message: string): void;
  /** A bound object was converted to a primitive. That is a slip, unless an operator claims it. */
  noteConversion(): void;
  /** The latest `count` conversions were those of an operator's operands. */
  claimConversions(count: number): void;
  /** A member was read that a bound object lacks. It may throw. */
  noteMissingMember(entry: ClassEntry, object: Value, name: string): void;
  /** Why an operand of the running operator is undefined, if that is known. */
  whyUndefined(side: Side): string | undefined;
}
