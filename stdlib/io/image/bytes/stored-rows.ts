import { CHUNK_BYTES } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { checkInterrupt } from "../../../core/host.ts";
import { bytesAt } from "./byte-reader.ts";

/** Where uncompressed rows, or the wanted part of each, lie in a file. */
export interface RowPlaces {
  readonly first: number;
  /** From one row to the next; negative where the file stores them from the bottom up. */
  readonly stride: number;
  readonly length: number;
  readonly count: number;
}

/** Reads short rows many at a time, and of long ones only what is wanted. Do not write to a row. */
export function* storedRows(source: ByteSource, { first, stride, length, count }: RowPlaces): Generator<Buffer> {
  const rowsPerRead = Math.ceil(CHUNK_BYTES / Math.abs(stride));
  for (let done = 0; done < count; done += rowsPerRead) {
    checkInterrupt();
    const rows = Math.min(rowsPerRead, count - done);
    const span = (rows - 1) * stride;
    const position = first + done * stride;
    const lowest = Math.min(position, position + span);
    const block = bytesAt(source, lowest, Math.abs(span) + length);
    for (let row = 0, at = position - lowest; row < rows; row++, at += stride) yield block.subarray(at, at + length);
  }
}
