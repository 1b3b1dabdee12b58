import { encodeSegment, MARKER, wordBytes } from "./markers.ts";
import type { HuffmanCode } from "./standard-tables.ts";

/** What one table number stands for. */
export interface CodingTables {
  /** In the coded order. */
  readonly steps: readonly number[];
  readonly dcCode: HuffmanCode;
  readonly acCode: HuffmanCode;
}

export interface CodedComponent {
  readonly across: number;
  readonly down: number;
  readonly table: number;
}

/** The segments that come before the data of a baseline stream with one scan. */
export function* baselineHeaders(
  width: number,
  height: number,
  tables: readonly CodingTables[],
  components: readonly CodedComponent[],
): Generator<Uint8Array> {
  for (const [table, { steps, dcCode, acCode }] of tables.entries()) {
    yield encodeSegment(MARKER.quantizationTables, [table, ...steps]);
    for (const [tableClass, { counts, symbols }] of [dcCode, acCode].entries()) {
      yield encodeSegment(MARKER.huffmanTables, [
        (tableClass << 4) | table,
        ...Array.from(counts),
        ...Array.from(symbols),
      ]);
    }
  }
  const inFrame = components.flatMap(({ across, down, table }, index) => [index + 1, (across << 4) | down, table]);
  yield encodeSegment(MARKER.baselineFrame, [
    8,
    ...wordBytes(height),
    ...wordBytes(width),
    components.length,
    ...inFrame,
  ]);
  const inScan = components.flatMap(({ table }, index) => [index + 1, (table << 4) | table]);
  yield encodeSegment(MARKER.startOfScan, [components.length, ...inScan, 0, 63, 0]);
}
