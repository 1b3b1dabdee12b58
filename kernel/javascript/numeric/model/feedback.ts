import type { GridType } from "./types.ts";

/** What earlier runs of a hot spot have shown: the guesses that were wrong, each with the type to take in its place. */
export type Feedback = Map<string, GridType | undefined>;

/** With this guess wrong, all others count as wrong too. */
export const EVERY_GUESS = "all";
