import type { Chunks } from "../../../core/files/chunks.ts";
import { minizlib, pump } from "../../../core/files/zlib-stream.ts";
import { damaged } from "../codec/codec.ts";

/** Higher levels take several times as long on photographs, and save a few percent. */
const DEFLATE_LEVEL = 2;

/** Decompresses a zlib stream only as far as its output is read. */
export function* inflate(input: Chunks): Generator<Uint8Array> {
  const { Inflate } = minizlib();
  yield* pump(new Inflate({}), input, false, (error) => damaged(`its deflate data is invalid (${error.message})`));
}

/** Compresses to a zlib stream. With `onlyRuns` it seeks no other repeats, which halves the time for filtered pixels. */
export function* deflate(input: Chunks, onlyRuns: boolean = false): Generator<Uint8Array> {
  const { Deflate, constants } = minizlib();
  const strategy = onlyRuns ? constants.Z_RLE : constants.Z_DEFAULT_STRATEGY;
  yield* pump(new Deflate({ level: DEFLATE_LEVEL, strategy }), input, true);
}
