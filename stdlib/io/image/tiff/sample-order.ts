// In a little-endian file, libtiff stores an integer of 24 bits from its low byte. Other programs pack it from its high
// bit, like every other odd depth. No field tells which, but the wrong order turns a picture into noise.

import { sampleRows } from "./mosaic.ts";
import type { Page } from "./page.ts";

const PROBE_ROWS = 16;
const PROBE_COLUMNS = 4096;

/** The page with the order in which the middle of its picture is smoother; on a tie, libtiff's. */
export function withLikelyOrder(page: Page): Page {
  if (page.bits !== 24 || page.format === "float" || !page.isLittleEndian) return page;
  const packed = { ...page, isLittleEndian: false };
  return roughness(packed) < roughness(page) ? packed : page;
}

function roughness(page: Page): number {
  const [width, height] = [Math.min(page.width, PROBE_COLUMNS), Math.min(page.height, PROBE_ROWS)];
  const probe = { x: Math.floor((page.width - width) / 2), y: Math.floor((page.height - height) / 2), width, height };
  let sum = 0;
  for (const row of sampleRows(page, probe, [0])) {
    // Differences wrap at 24 bits, so that the sign does not matter.
    for (let x = 1; x < width; x++) sum += Math.abs((row[x] - row[x - 1]) << 8);
  }
  return sum;
}
