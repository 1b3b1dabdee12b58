// The run-length codings of 4, 8 and 24 bits. A count of 0 is followed by a command, or by a number of literal pixels.
import { allocate } from "../../../core/host.ts";
import type { ByteReader } from "../bytes/byte-reader.ts";
import { damaged } from "../codec/codec.ts";
import { type BmpHeader, rowStride } from "./header.ts";

const END_OF_ROW = 0;
const END_OF_BITMAP = 1;
const MOVE = 2;

/** Rows in the stored order, with whole bytes for each pixel. Pixels that are passed over are 0. */
export function* runLengthRows(input: ByteReader, { width, height, pixelBits }: BmpHeader): Generator<Uint8Array> {
  const pixelBytes = Math.ceil(pixelBits / 8);
  // Some programs code the padding of a row as well.
  const row = allocate(Uint8Array, Math.floor((8 * rowStride(width, pixelBits)) / pixelBits) * pixelBytes);
  const isComplete = (): boolean => y >= height || (y === height - 1 && at >= width * pixelBytes);
  let [at, y] = [0, 0];
  function* finishRows(count: number): Generator<Uint8Array> {
    for (const end = Math.min(height, y + count); y < end; y++) {
      yield row.subarray(0, width * pixelBytes);
      row.fill(0);
    }
  }
  while (!isComplete()) {
    const count = input.byte();
    const command = count === 0 ? input.byte() : undefined;
    if (command === END_OF_BITMAP) break;
    if (command === END_OF_ROW) {
      at = 0;
      yield* finishRows(1);
    } else if (command === MOVE) {
      at += input.byte() * pixelBytes;
      yield* finishRows(input.byte());
    } else {
      const end = at + (command ?? count) * pixelBytes;
      if (end > row.length) throw damaged("a run passes the end of its row");
      (command === undefined ? readRun : readLiterals)(input, pixelBits, row, at, end);
      at = end;
    }
  }
  yield* finishRows(height);
}

/** At 4 bits a run alternates between two pixels. */
function readRun(input: ByteReader, pixelBits: number, row: Uint8Array, start: number, end: number): void {
  const first = input.byte();
  let pattern = [first];
  if (pixelBits === 4) pattern = [first >> 4, first & 15];
  else if (pixelBits === 24) pattern = [first, input.byte(), input.byte()];
  for (let at = start; at < end; at++) row[at] = pattern[(at - start) % pattern.length];
}

/** They are padded to an even number of bytes. */
function readLiterals(input: ByteReader, pixelBits: number, row: Uint8Array, start: number, end: number): void {
  const before = input.position;
  for (let at = start; at < end; ) {
    const byte = input.byte();
    row[at++] = pixelBits === 4 ? byte >> 4 : byte;
    if (pixelBits === 4 && at < end) row[at++] = byte & 15;
  }
  if ((input.position - before) % 2 === 1) input.next();
}
