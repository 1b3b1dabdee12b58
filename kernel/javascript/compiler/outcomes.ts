/** The global through which compiled code reaches `guest/tier.ts`. */
export const TIER = "$$tier";

/**
 * What the numeric tier tells a hot spot after it has done some of its work. An array stands for returning its element.
 * A jump to a label outside is `firstJump` less its place among the survey's jumps.
 */
export const OUTCOMES = {
  /** The loop is over. */
  done: -1,
  /** The body is over: go on as after `continue`. */
  next: -2,
  /** The loop stands before its body once more. */
  again: -3,
  firstJump: -4,
};
