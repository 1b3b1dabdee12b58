// ThunderScan's coding of 4-bit grey. The top two bits of a byte say what its other six are.

import type { Chunks } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import { damaged } from "../codec/codec.ts";

const RUN = 0;
const LITERAL = 3;

/** Differences of 2 or 3 bits, by their kind of byte. The gap in each list is a code that stands for no pixel. */
const DIFFERENCES: Readonly<Record<number, { bits: number; values: (number | undefined)[] }>> = {
  1: { bits: 2, values: [0, 1, undefined, -1] },
  2: { bits: 3, values: [0, 1, 2, 3, undefined, -3, -2, -1] },
};

/** Rows of one pixel to a byte, for as long as they are asked for. */
export function* thunderScanRows(chunks: Chunks, width: number): Generator<Uint8Array> {
  const input = new ByteReader(chunks);
  const row = allocate(Uint8Array, width);
  for (;;) {
    for (let x = 0, pixel = 0; x < width; ) {
      const byte = input.byte();
      const [kind, content] = [byte >> 6, byte & 63];
      if (kind === RUN) {
        if (x + content > width) throw damaged("a ThunderScan run passes the end of its row");
        row.fill(pixel, x, x + content);
        x += content;
      } else if (kind === LITERAL) {
        pixel = content & 15;
        row[x++] = pixel;
      } else {
        const { bits, values } = DIFFERENCES[kind];
        for (let shift = 6 - bits; shift >= 0 && x < width; shift -= bits) {
          const difference = values[(content >> shift) % values.length];
          if (difference === undefined) continue;
          pixel = (pixel + difference) & 15;
          row[x++] = pixel;
        }
      }
    }
    yield row;
  }
}
