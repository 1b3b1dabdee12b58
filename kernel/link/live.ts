import type { Variable } from "../api/events.ts";

/** What the language service may ask of the running session. None of it runs the user's code. */
export interface Live {
  /** The user's globals; with `names`, only those. */
  variables(names?: string[]): Promise<Variable[]>;
  /**
   * The value reached from the global object through these data properties; `[]` is the global object. Undefined if
   * there is none, or while a cell runs.
   */
  members(path: string[]): Promise<LiveMembers | undefined>;
  /** Whether this absolute folder or file may be read without asking. */
  mayRead(path: string): boolean;
}

export interface LiveMembers {
  /** A class name, or what `typeof` gives. */
  type: string;
  names: { name: string; kind: "method" | "property" }[];
}
