import type { Border } from "../../core/border.ts";

export { type Border, borderIndex, modulo } from "../../core/border.ts";

/** Options of filters that read pixels beyond the edge. */
export type BorderOptions = {
  /** What lies beyond the edge; `"mirror"` by default. */
  border?: Border;
};
