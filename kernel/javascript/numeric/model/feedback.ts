import type { GridType } from "./types.ts";

/** What earlier runs of a hot spot have shown: the guesses that were wrong, each with the type to take in its place. */
export type Feedback = Map<string, GridType | undefined>;

/** With this guess wrong, all others count as wrong too. */
export const EVERY_GUESS = "all";

/** That all vectors and matrices in the arithmetic of a hot spot are small, and have shapes that need no stretching. */
export const SMALL_GUESS = "small values";
