import { type Grid, sizeOf } from "../../core/grid.ts";
import { checkWindowSize } from "../pixels/checks.ts";
import type { BorderOptions } from "../rows/border.ts";
import { filterInto } from "../rows/row-stream.ts";
import { networkMedian } from "./median-network.ts";
import { rankMedianInto } from "./median-ranks.ts";

const LARGEST_SIZE = 255;

/** A network's cost grows faster than its window's area, that of a sliding set of ranks only as the window's side. */
export function medianInto(source: Grid, target: Grid, size: number, { border = "mirror" }: BorderOptions): Grid {
  checkWindowSize(size, LARGEST_SIZE);
  if (sizeOf(source) === 0) return target;
  return size <= 9
    ? filterInto(source, target, networkMedian(size, border))
    : rankMedianInto(source, target, size, border);
}
